"""A browser's saved scenarios: rename, duplicate, delete, export and import. Each may raise StoreError."""

from dataclasses import replace

from deploy_core.intake import Upload, scenario_files
from deploy_core.plan import check_plan
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.run import Run
from deploy_core.workspace.saved import Inputs, Saved
from deploy_core.workspace.storage.archive import Archive, add_archive, archive_of, read_archive
from deploy_core.workspace.storage.stored import StoreError, pack

AS_OF = ", as of "


def rename(state: BrowserState, saved_id: str, name: str) -> None:
    if name.strip():
        with state.editing():
            state.save(replace(state.store.scenario(saved_id), name=name.strip(), named=True))


def duplicate(state: BrowserState, saved_id: str) -> None:
    """With its what-ifs and runs. This is also how another browser's scenario is opened."""
    _add(state, archive_of(state.store, saved_id))


def delete(state: BrowserState, saved_id: str) -> None:
    doomed = {saved_id, *(entry.id for entry in state.store.entries() if entry.base == saved_id)}
    state.store.delete_scenario(state.key, saved_id)
    state.jobs.stop(doomed)
    if state.base and state.base.id in doomed:
        state.close()
    elif state.base and state.what_if and state.what_if.id in doomed:
        state.open(state.base.id)
    state.compare(state.compared)


def delete_run(state: BrowserState, saved_id: str, run_id: str) -> None:
    state.store.delete_run(state.key, run_id)
    state.jobs.forget(saved_id)
    state.compare(state.compared)


def open_run(state: BrowserState, saved_id: str, run_id: str) -> None:
    state.store.show_run(run_id)
    state.jobs.forget(saved_id)
    state.open(saved_id)


def restore_inputs(state: BrowserState, run_id: str) -> None:
    """Make a scenario of the completed tables that a run was planned on."""
    if run := state.store.run(run_id):
        saved = _on_tables_of(run, state.unused_name(run.scenario.name))
        state.store.keep_scenario(state.key, saved)
        state.open(saved.id)


def make_base(state: BrowserState, run: Run) -> None:
    """A what-if's result becomes a scenario of its own, such as the next day's base."""
    terms, today = run.what_if.as_base(), run.what_if.today
    family = state.base.name.split(AS_OF)[0] if state.base else run.scenario.name
    name = run.scenario.name if today is None else f"{family}{AS_OF}{run.view.display.day(today)}"
    saved = replace(_on_tables_of(run, state.unused_name(name)), what_if=terms)
    scenario = saved.inputs.read().scenario
    if scenario is None or not (check := check_plan(scenario, run.result.shipments)).valid:
        raise StoreError("This what-if's tables do not read back as a scenario that its plan fits.")
    result = replace(run.result, measures=check.measures, broken_pins=())
    copy = Run(
        replace(scenario, name=saved.name),
        result,
        run.packed_lp,
        options=run.options,
        what_if=terms,
        unfinished=run.unfinished,
    )
    with state.store.together():
        state.store.keep_scenario(state.key, saved)
        state.store.keep_run(saved.id, copy)
    state.open(saved.id)


def _on_tables_of(run: Run, name: str) -> Saved:
    uploads = tuple(Upload(file, data) for file, data in scenario_files(run.scenario).items())
    return Saved(name=name, named=True, inputs=Inputs(uploads=uploads))


def export(state: BrowserState, saved_id: str) -> bytes:
    """A what-if means nothing without its base, so the whole family goes."""
    return pack(archive_of(state.store, state.store.scenario(saved_id).base or saved_id))


def import_file(state: BrowserState, file: Upload) -> None:
    _add(state, read_archive(file.name, file.data))


def _add(state: BrowserState, archive: Archive) -> None:
    first = archive.members[0].scenario
    name = state.unused_name(first.name, Saved(base=first.base))
    state.open(add_archive(state.store, state.key, archive, name))
