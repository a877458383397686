"""What all changes share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, replace

from deploy_core.scenario.changes.wording import PLAIN, Wording
from deploy_core.scenario.scenario import Scenario


class ChangeError(ValueError):
    """A change does not fit a scenario. The message is for the planner."""


@dataclass(frozen=True)
class Change(ABC):
    def apply(self, scenario: Scenario) -> Scenario:
        """A changed copy. A default horizon may move later with the cargo, but never earlier."""
        try:
            changed = self._changed(scenario)
        except ChangeError as error:
            raise ChangeError(f"“{self.sentence()}” cannot be applied: {error}.") from None
        if changed.horizon < scenario.horizon:
            return replace(changed, settings=replace(changed.settings, horizon=scenario.horizon))
        return changed

    @abstractmethod
    def sentence(self, wording: Wording = PLAIN) -> str:
        """An order in plain text, with no full stop."""

    @abstractmethod
    def _changed(self, scenario: Scenario) -> Scenario: ...


def apply_changes(scenario: Scenario, changes: Iterable[Change]) -> Scenario:
    for change in changes:
        scenario = change.apply(scenario)
    return scenario


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise ChangeError(otherwise)
