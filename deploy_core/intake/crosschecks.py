"""Stage 5: errors between cells, rows and tables."""

from collections.abc import Iterator

from deploy_core.intake.problems import Problem, nearest, quoted
from deploy_core.intake.rows import Record
from deploy_core.scenario.columns import columns_of
from deploy_core.scenario.tables import ROW_TYPES

Records = dict[str, list[Record]]  # by table; every table has a key


def conflicts(records: Records) -> Iterator[Problem]:
    for tables in ("requirements",), ("assets",), ("ports", "sites"):
        yield from _repeated_ids([record for table in tables for record in records[table]])
    for link in records["ground"]:
        if not {"miles", "days"} & (link.values.keys() | link.unreadable):
            yield link.cell("miles").error("The link has neither miles nor days.", "Give one of the two.")
    for outage in records["outages"]:
        first, last = outage.values.get("first_day"), outage.values.get("last_day")
        if first is not None and last is not None and last < first:
            message = f"The outage ends on day {last}, before it starts on day {first}."
            yield outage.cell("last_day", last).error(message, "Mend one of the two days.")


def _repeated_ids(records: list[Record]) -> Iterator[Problem]:
    first_use: dict[str, Record] = {}
    for record in records:
        if (name := record.values.get("id")) and (first := first_use.setdefault(name, record)) is not record:
            message = f"The id {quoted(name)} is already used in {first.spot}."
            yield record.cell("id", name).error(message, "Give each its own id.")


def unknown_places(records: Records) -> Iterator[Problem]:
    ports, sites = (frozenset(r.values.get("id", "") for r in records[table]) for table in ("ports", "sites"))
    known = {"port": ports, "place": ports | sites}
    for table, row_type in ROW_TYPES.items():
        for column in (column for column in columns_of(row_type) if column.refers_to):
            allowed = known[column.refers_to]
            wanted = "ports" if column.refers_to == "port" else "sites or ports"
            for record in records[table]:
                value = record.values.get(column.attribute, ())
                for name in [value] if isinstance(value, str) else sorted(value):
                    if name not in allowed:
                        yield _unknown(record, column.name, name, wanted, allowed, is_site=name in sites)


def _unknown(
    record: Record, column: str, name: str, wanted: str, allowed: frozenset[str], *, is_site: bool
) -> Problem:
    where = record.cell(column, name)
    if is_site:
        return where.error(f"{quoted(name)} is a site, but a port is needed here.", "Name a port.")
    meant = nearest(name, allowed)
    remedy = f"Did you mean {quoted(meant)}? If not, add it there." if meant else "Add it there, or mend it."
    return where.error(f"{quoted(name)} is not in the {wanted} table.", remedy)
