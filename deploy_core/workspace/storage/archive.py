"""A scenario with its what-ifs and runs, as one value: what is exported, imported and duplicated."""

from dataclasses import dataclass, replace

from deploy_core.plan import check_plan
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes import ChangeError
from deploy_core.workspace.changes import flaws
from deploy_core.workspace.run import Run
from deploy_core.workspace.saved import Saved, new_id
from deploy_core.workspace.storage.store import Store
from deploy_core.workspace.storage.stored import StoreError, unpack

SUFFIX = "deployplan"


@dataclass(frozen=True)
class Member:
    scenario: Saved
    runs: tuple[Run, ...]  # the one to show comes last


@dataclass(frozen=True)
class Archive:
    members: tuple[Member, ...]  # a base comes before its what-ifs


def archive_of(store: Store, saved_id: str) -> Archive:
    def member(member_id: str) -> Member:
        runs = (store.run(entry.id) for entry in reversed(store.run_entries(member_id)))
        return Member(store.scenario(member_id), tuple(filter(None, runs)))

    what_ifs = [entry.id for entry in reversed(store.entries()) if entry.base == saved_id]
    return Archive(tuple(map(member, [saved_id, *what_ifs])))


def add_archive(store: Store, owner: str, archive: Archive, name: str) -> str:
    """All of it or none, under new ids, so that nothing is overwritten. Gives the first member's id."""
    ids: dict[str | None, str] = {member.scenario.id: new_id() for member in archive.members}
    ids |= {run.id: new_id() for member in archive.members for run in member.runs}
    with store.together():
        for member in archive.members:
            old = member.scenario
            saved = replace(old, id=ids[old.id], base=ids.get(old.base, old.base))
            store.keep_scenario(
                owner, replace(saved, name=name, named=True) if member is archive.members[0] else saved
            )
            for run in member.runs:
                store.keep_run(
                    saved.id,
                    replace(
                        run,
                        id=ids[run.id],
                        base_run=ids.get(run.base_run, run.base_run),
                        orders_from=ids.get(run.orders_from),
                    ),
                )
    return ids[archive.members[0].scenario.id]


def read_archive(name: str, data: bytes) -> Archive:
    """Every plan in it must pass the checker. Its figures are kept as they were stored. Raises StoreError."""
    archive = unpack(data, Archive, name)
    if flaw := _flaw(archive):
        raise StoreError(f"{name} cannot be imported: {flaw.rstrip('.')}. Ask for it to be exported again.")
    return archive


def _flaw(archive: Archive) -> str:
    saved = [member.scenario for member in archive.members]
    if not saved or [each.base for each in saved] != [None] + [saved[0].id] * (len(saved) - 1):
        return "it does not hold one scenario and its what-ifs"
    runs = [run for member in archive.members for run in member.runs]
    if len({each.id for each in saved} | {run.id for run in runs}) < len(saved) + len(runs):
        return "two things in it have the same id"
    try:
        for what_if in [each.what_if for each in saved] + [run.what_if for run in runs]:
            _ = what_if.changes
    except ChangeError as error:
        return str(error)
    for run in runs:
        if flaw := next(flaws(run.scenario), ""):
            return flaw
        if faults := check_plan(_as_checked(run), run.result.shipments).faults:
            return f"a plan in it breaks a rule. {faults[0].message}"
    return ""


def _as_checked(run: Run) -> Scenario:
    """Its scenario, under the rules that held when it was planned."""
    if not run.may_split_people:
        return run.scenario
    return replace(
        run.scenario, requirements=tuple(replace(row, passengers=0) for row in run.scenario.requirements)
    )
