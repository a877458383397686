"""The catalogue's figures go into the blanks of a fleet list, each as an assumption that can be overridden."""

from deploy_core.intake.complete.cargo_classes import GENERAL, LIQUID, class_of
from deploy_core.intake.complete.catalogue import AssetType
from deploy_core.intake.complete.fleet import ESSENTIAL, TypedAsset
from deploy_core.intake.complete.type_names import is_only_a_mode, likely_types
from deploy_core.intake.notes import Assumption, Figure, Notes, Topic
from deploy_core.intake.parse.cells import Style
from deploy_core.intake.parse.numerals import POINT
from deploy_core.intake.parse.record import Record, read_cell
from deploy_core.intake.parse.vocabulary import FIGURES, TABLES
from deploy_core.intake.problems import Spot, quoted
from deploy_core.scenario.tables import PASSENGERS, TONS_PER_PASSENGER

FILL_KEY = "catalogue:figures"
FILL_IN, AS_WRITTEN = "fill in", "as written"
NO_FIGURE = ("none", "no limit", "leave blank", "any", "anything")

_COLUMNS = {column.name: column for column in TABLES["assets"].columns}
_UNITS = {"hours_per_day": "hours", "turnaround_hours": "hours", "handling_rate": "short tons a day"}
_UNITS |= {"range": "nm", "area": "sq ft"}
LABELS = {name: name.replace("_", " ") for name in (*FIGURES, "cargo_types")}
LABELS |= {"hours_per_day": "hours under way a day", "turnaround_hours": "turnaround", "area": "deck area"}
HEADINGS = {
    "speed": "Knots",
    "capacity": "Short tons",
    "hours_per_day": "Hours a day",
    "turnaround_hours": "Turnaround (h)",
    "range": "Range (nm)",
    "runway": "Runway (ft)",
    "draught": "Draught (ft)",
    "seats": "Seats",
    "area": "Deck (sq ft)",
    "handling_rate": "Tons handled a day",
}
# A ship bigger or smaller than its type has these figures in proportion to that power of its capacity.
_GROWTH = {"area": 1.0, "handling_rate": 1 / 2, "draught": 1 / 3}


def fill_figures(
    assets: list[TypedAsset],
    requirements: list[Record],
    types: tuple[AssetType, ...],
    notes: Notes,
    *,
    has_ports: bool,
) -> None:
    """Speed and capacity are always filled in. The rest are only offered to a scenario that lists its ports."""
    question = Spot().asking(FILL_KEY, (FILL_IN, AS_WRITTEN))
    fills = (notes.choice(question) or (AS_WRITTEN if has_ports else FILL_IN)) == FILL_IN
    cargo = _CargoMix(requirements, assets)
    offered: dict[str, None] = {}
    for asset in assets:
        record, kind, before = asset.record, asset.kind, len(notes.assumptions)
        _fill_essentials(asset, notes)
        figures = {c: figure for c, figure in _for_size(asset).items() if _is_blank(record, c)}
        if any(class_of(each) == PASSENGERS for each in record.values.get("cargo_types", ())):
            figures = {c: figure for c, figure in figures.items() if c != "seats" or figure[0]}
        if fills:
            for column, (figure, source) in figures.items():
                _assume(asset, column, int(figure) if column == "seats" else figure, source, notes)
            if _is_blank(record, "cargo_types") and (carried := cargo.carried_by(asset)):
                _assume(asset, "cargo_types", carried, "estimate", notes)
            _warn_if_unknown(asset, types, notes)
        elif figures and not kind.is_generic:
            offered[kind.name] = None
        if len(notes.assumptions) > before and not kind.is_generic:
            alike = (each.name for each in types if each.mode == kind.mode)
            text = f"{quoted(asset.key.removeprefix('type:'))} is taken as the catalogue's {kind.name}."
            notes.assume(Topic.FLEET, text, asset.key, sorted(alike, key=str.casefold))
    if offered:
        names = ", ".join(list(offered)[:5]) + " and others" * (len(offered) > 5)
        text = (
            "Blanks in the fleet list mean no limit. The catalogue has figures such as turnaround, range, "
            f"seats and handling rate for: {names}."
        )
        notes.offers.append(Assumption(Topic.FLEET, text, question.key, question.choices))
    elif fills and any(each.figure and each.figure.column not in ESSENTIAL for each in notes.assumptions):
        text = "Blanks in the fleet list are filled from the catalogue of planning figures."
        notes.assume(Topic.FLEET, text, question.key, question.choices)


def _is_blank(record: Record, column: str) -> bool:
    return column not in record.values and column not in record.unreadable | record.unlimited


def _fill_essentials(asset: TypedAsset, notes: Notes) -> None:
    values, kind = asset.record.values, asset.kind
    takes_both = kind.carries and kind.figures.get("seats") and "capacity" not in values
    if (seats := values.get("seats")) and not values.get("capacity") and not takes_both:
        values["capacity"] = round(seats * TONS_PER_PASSENGER, 6)
        values.setdefault("cargo_types", frozenset({PASSENGERS}))
    if "capacity" not in values and not kind.carries and not kind.is_generic:
        values.setdefault("cargo_types", frozenset({PASSENGERS}))
    for column in ESSENTIAL:
        if column not in values and column not in asset.record.unreadable:
            _assume(asset, column, kind.figures[column], kind.sources[column], notes)


def _for_size(asset: TypedAsset) -> dict[str, tuple[float, str]]:
    """The type's figures and their sources, by column."""
    kind, capacity = asset.kind, asset.record.values.get("capacity")
    figures = {
        c: (kind.figures[c], kind.sources[c]) for c in FIGURES if c in kind.figures and c not in ESSENTIAL
    }
    usual = kind.figures["capacity"]
    if kind.mode == "sea" and capacity and usual and abs(capacity / usual - 1) > 0.1:
        for column in _GROWTH.keys() & figures.keys():
            scaled = figures[column][0] * (capacity / usual) ** _GROWTH[column]
            figures[column] = float(f"{scaled:.2g}"), "estimate, scaled to its capacity"
    return figures


def _assume(
    asset: TypedAsset, column: str, figure: float | frozenset[str], source: str, notes: Notes
) -> None:
    record, name = asset.record, asset.record.values.get("id", "")
    if answer := notes.answer(key := f"{column}:{name}"):
        if column in ESSENTIAL:
            record.values[column] = figure  # in case the answer is unreadable or blank
        if answer.casefold() not in NO_FIGURE or (column, answer.casefold()) == ("seats", "none"):
            read_cell(
                record, _COLUMNS[column], answer, Style(POINT), notes, Spot(column=key, value=answer, key=key)
            )
        return
    record.values[column] = figure
    if isinstance(figure, frozenset):
        amount = "; ".join(sorted(figure)[:8]) + " and more" * (len(figure) > 8)
    else:
        amount = f"{figure:,g} {_UNITS.get(column, _COLUMNS[column].unit)}".strip()
    text = f"{name}: {LABELS[column]} {amount}, a planning figure ({asset.kind.name}). Source: {source}."
    topic = Topic.FLEET if column in ESSENTIAL else Topic.FIGURES
    notes.assumptions[
        Assumption(topic, text, key, figure=Figure(name, column, amount, source, asset.kind.name))
    ] = None


def _warn_if_unknown(asset: TypedAsset, types: tuple[AssetType, ...], notes: Notes) -> None:
    stated, record = asset.record.values.get("type", ""), asset.record
    if asset.kind.is_generic and stated and not is_only_a_mode(stated) and asset.key not in notes.answers:
        limits = ("range", "runway", "seats") if asset.kind.mode == "air" else ("draught", "seats")
        if blanks := [column for column in limits if _is_blank(record, column)]:
            where = record.cell("type", stated).asking(
                asset.key, likely_types(stated, types, asset.kind.mode)
            )
            message = f"The type {quoted(stated)} is not in the catalogue, so it has no limit on: {', '.join(blanks)}."
            notes.problems.append(
                where.warning(message, "Say which type is most like it, or give those figures.")
            )


class _CargoMix:
    """The scenario's cargo types, which are the user's own words, and the classes that they belong to."""

    def __init__(self, requirements: list[Record], assets: list[TypedAsset]) -> None:
        stated = {record.values.get("cargo_type") for record in requirements}
        self.classes = {name: class_of(name) for name in stated if name}
        if None in stated:
            self.classes.setdefault(GENERAL, None)  # nobody said what it is
        rows = [(r.values.get("cargo_type", GENERAL), r.values.get("passengers")) for r in requirements]
        self.counted = {name for name, people in rows if people}  # seats decide where these go
        self.uncounted = {name for name, people in rows if not people}
        ships = [asset.kind for asset in assets if asset.kind.mode == "sea"]
        self.has_tanker = any(kind.carries == {LIQUID} for kind in ships)
        self.has_dry_ship = any(GENERAL in kind.carries or kind.is_generic for kind in ships)

    def carried_by(self, asset: TypedAsset) -> frozenset[str] | None:
        """None if it can take everything."""
        kind = asset.kind
        if kind.is_generic:
            return None
        classes: set[str | None] = {*kind.carries}
        if asset.record.values.get("seats") != 0:
            classes.add(PASSENGERS)
        if GENERAL in kind.carries and not self.has_tanker:
            classes.add(LIQUID)  # in drums and tank containers
        if GENERAL in kind.carries or (LIQUID in kind.carries and not self.has_dry_ship):
            classes.add(None)
        carried = {name for name, of in self.classes.items() if of in classes}
        if PASSENGERS in classes:
            carried |= self.counted - self.uncounted
        if carried | (self.counted - self.uncounted) >= self.classes.keys():
            return None  # if people are barred, it is for want of seats, which is the clearer reason
        return frozenset(carried or kind.carries or {PASSENGERS})
