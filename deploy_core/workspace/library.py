"""A desk's saved scenarios: rename, duplicate, delete, export and import. Each may raise StoreError."""

from dataclasses import replace
from itertools import count

from deploy_core.intake import Upload, scenario_files
from deploy_core.workspace.archive import Archive, add_archive, archive_of, read_archive
from deploy_core.workspace.desk import Desk
from deploy_core.workspace.saved import Inputs, Saved
from deploy_core.workspace.stored import pack


def rename(desk: Desk, saved_id: str, name: str) -> None:
    if name.strip():
        desk.save(replace(desk.store.scenario(saved_id), name=name.strip(), named=True))


def duplicate(desk: Desk, saved_id: str) -> None:
    """With its what-ifs and runs. This is also how another browser's scenario is opened."""
    _add(desk, archive_of(desk.store, saved_id))


def delete(desk: Desk, saved_id: str) -> None:
    doomed = {saved_id, *(entry.id for entry in desk.store.entries() if entry.base == saved_id)}
    desk.store.delete_scenario(desk.key, saved_id)
    desk.jobs.stop(doomed)
    if desk.base and desk.base.id in doomed:
        desk.close()
    elif desk.base and desk.what_if and desk.what_if.id in doomed:
        desk.open(desk.base.id)
    desk.compare(desk.compared)


def delete_run(desk: Desk, saved_id: str, run_id: str) -> None:
    desk.store.delete_run(desk.key, run_id)
    desk.jobs.forget(saved_id)
    desk.compare(desk.compared)


def open_run(desk: Desk, saved_id: str, run_id: str) -> None:
    desk.store.show_run(run_id)
    desk.jobs.forget(saved_id)
    desk.open(saved_id)


def restore_inputs(desk: Desk, run_id: str) -> None:
    """Make a scenario of the completed tables that a run was planned on."""
    if run := desk.store.run(run_id):
        uploads = tuple(Upload(name, data) for name, data in scenario_files(run.scenario).items())
        saved = Saved(name=_unused(desk, run.scenario.name), named=True, inputs=Inputs(uploads=uploads))
        desk.store.keep_scenario(desk.key, saved)
        desk.open(saved.id)


def export(desk: Desk, saved_id: str) -> bytes:
    """A what-if means nothing without its base, so the whole family goes."""
    return pack(archive_of(desk.store, desk.store.scenario(saved_id).base or saved_id))


def import_file(desk: Desk, file: Upload) -> None:
    _add(desk, read_archive(file.name, file.data))


def _add(desk: Desk, archive: Archive) -> None:
    name = _unused(desk, archive.members[0].scenario.name)
    desk.open(add_archive(desk.store, desk.key, archive, name))


def _unused(desk: Desk, name: str) -> str:
    used = {entry.name for entry in desk.entries()}
    return next(new for n in count(1) if (new := name if n == 1 else f"{name} ({n})") not in used)
