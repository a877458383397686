"""A browser's saved runs, named so that they can be told apart, and the comparison of some of them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from deploy_core.report.data.comparison import Comparison
from deploy_core.report.summary import OBJECTIVE_LABELS
from deploy_core.workspace.run import Run, RunEntry
from deploy_core.workspace.storage.store import Store

MOST_COMPARED = 4  # by choice; all five objectives may be compared too


@dataclass(frozen=True)
class Choice:
    scenario: str  # its name
    run: RunEntry
    saved_id: str

    @property
    def label(self) -> str:
        return f"{self.scenario} · {OBJECTIVE_LABELS[self.run.objective].label} · {self.run.when}"


def choices(store: Store, owner: str) -> dict[str, Choice]:
    """By the run's id. Raises StoreError."""
    return {
        run.id: Choice(entry.name, run, entry.id)
        for entry in store.entries()
        if entry.owner == owner
        for run in sorted(store.run_entries(entry.id), key=lambda run: run.made, reverse=True)
    }


def _name(store: Store, choice: Choice, run: Run) -> str:
    """A what-if's name follows its changes, and an earlier run may be of others."""
    saved = store.scenario(choice.saved_id)
    if saved.base is None or saved.named or run.scenario.name.endswith(saved.name):
        return choice.scenario
    return run.scenario.name.removeprefix(f"{store.scenario(saved.base).name}: ")


def comparison_of(store: Store, owner: str, run_ids: Sequence[str]) -> Comparison | None:
    """Of those that exist, if two do. Each name says only what tells the runs apart. Raises StoreError."""
    known = choices(store, owner) if run_ids else {}
    found = [(known[key], run) for key in run_ids if key in known and (run := store.run(key))]
    if len(found) < 2:
        return None
    parts = [
        (_name(store, choice, run), OBJECTIVE_LABELS[choice.run.objective].label) for choice, run in found
    ]
    telling = [at for at in (0, 1) if len({part[at] for part in parts}) > 1] or [0]
    names = [" · ".join(part[at] for at in telling) for part in parts]
    uses = Counter(names)
    return Comparison(
        tuple(
            run.as_side(
                name if uses[name] == 1 else f"{name} ({at})",
                found[0][1],
                store.run(run.orders_from) if run.orders_from else None,
            )
            for at, (name, (_, run)) in enumerate(zip(names, found, strict=True), start=1)
        )
    )
