"""What a planner asks for, and what comes of it."""

import math
import tomllib
import zlib
from dataclasses import astuple, dataclass, field
from datetime import UTC, datetime
from functools import cache, cached_property
from importlib import metadata

from deploy_core.home import HOME
from deploy_core.plan import Measures, Objective, check_plan
from deploy_core.plan.past import Unfinished
from deploy_core.report.data.cargo_pins import unmet_cargo_pins
from deploy_core.report.data.comparison import Side
from deploy_core.report.display import count
from deploy_core.report.view import PlanView
from deploy_core.scenario import Scenario
from deploy_core.solve.effect.judgement import Judgement
from deploy_core.solve.replan.pins import Pins
from deploy_core.solve.result import DEFAULT_SOLVER, Method, Result, Solver, Status
from deploy_core.workspace.changes import WhatIf
from deploy_core.workspace.saved import new_id

SECONDS_BY_SIZE = ((25, 3.0), (150, 10.0), (1500, 30.0))  # for up to so many requirements
SECONDS_FOR_LARGEST = 120.0
PINS_NAMED = 3
TIMES_FASTER_FROM_A_PLAN = 3


@dataclass(frozen=True, kw_only=True)
class Options:
    objective: Objective = Objective.LATENESS
    method: Method = Method.OPTIMIZE
    solver: Solver = DEFAULT_SOLVER
    time_limit: float | None = None  # None suits it to the scenario's size
    seed: int = 0
    iterations: int | None = None  # a budget in place of the time limit

    def seconds_for(self, scenario: Scenario) -> float:
        return usual_seconds(scenario) if self.time_limit is None else self.time_limit


def usual_seconds(scenario: Scenario) -> float:
    size = len(scenario.requirements)
    return next((seconds for most, seconds in SECONDS_BY_SIZE if size <= most), SECONDS_FOR_LARGEST)


def replanning_seconds(scenario: Scenario) -> int:
    return max(2, round(usual_seconds(scenario) / TIMES_FASTER_FROM_A_PLAN))


def what_if_seconds(scenario: Scenario) -> int:
    """For the what-if and its base together."""
    return 2 * replanning_seconds(scenario)


@cache
def product_version() -> str:
    # A checkout may have been updated since it was installed.
    if (project := HOME / "pyproject.toml").exists():
        return str(tomllib.loads(project.read_text(encoding="utf-8"))["project"]["version"])
    return metadata.version("deploy-planner")


@dataclass(frozen=True)
class RunEntry:
    """A run, as a list shows it."""

    id: str
    made: datetime
    version: str
    objective: Objective
    seed: int
    measures: Measures
    weight_unit: str

    @property
    def when(self) -> str:
        local = self.made.astimezone()
        return f"{local.day} {local:%b %H:%M:%S}"


@dataclass(frozen=True, eq=False)
class Run:
    """A result, with the inputs that it answers."""

    scenario: Scenario
    result: Result
    packed_lp: bytes | None = None  # the integer program's LP file, compressed
    id: str = field(default_factory=new_id)
    made: datetime = field(default_factory=lambda: datetime.now(UTC))
    version: str = field(default_factory=product_version)
    options: Options = field(default_factory=Options)
    what_if: WhatIf = field(default_factory=WhatIf)  # its changes are already in the scenario
    base_run: str | None = None  # the id of the run that a what-if is measured from
    judgement: Judgement | None = None  # of its difference from that run, which had the same search
    may_split_people: bool = False  # it was planned before the rule that people travel whole
    unfinished: tuple[Unfinished, ...] = ()  # cargo that set out before today, and is not in the plan
    # The id of the base's run as the planner had it, if that has since improved, and does not survive the changes.
    orders_from: str | None = None

    @property
    def entry(self) -> RunEntry:
        result = self.result
        return RunEntry(
            self.id,
            self.made,
            self.version,
            result.objective,
            result.seed,
            result.measures,
            self.view.display.weight_unit,
        )

    @property
    def sound_result(self) -> Result | None:
        """Its result, unless today's rules would judge the plan otherwise."""
        broken = self.may_split_people and not check_plan(self.scenario, self.result.shipments).valid
        return None if broken or self.figures_differ else self.result

    def as_side(self, name: str, first: "Run | None" = None, had: "Run | None" = None) -> Side:
        """For a comparison, in which differences are from `first`. `had` is the run of `orders_from`."""
        if first is None or first is self:
            return Side(name, self.view, self.result.objective)
        judgement = self.judgement if self.base_run == first.id else None
        proven = self.result.status is first.result.status is Status.OPTIMAL
        return Side(
            name,
            self.view,
            self.result.objective,
            judgement,
            not (judgement or proven),
            had.view if had and judgement else None,
        )

    def answers(self, scenario: Scenario | None, terms: WhatIf) -> bool:
        """Whether it was planned on these inputs, and within these pins."""
        pins = [(each.held_units, each.freeze_day, each.pins) for each in (self.what_if, terms)]
        return pins[0] == pins[1] and self.scenario == scenario

    @cached_property
    def view(self) -> PlanView:
        return PlanView(self.scenario, self.result.shipments, self.own_pins.past)

    @property
    def own_pins(self) -> Pins:
        """What binds any plan that goes on from this one."""
        return self.what_if.pins_on(self.result.shipments, self.unfinished)

    @property
    def figures_differ(self) -> bool:
        """Whether the stored figures are not those that its shipments measure today, beyond rounding."""
        pairs = zip(astuple(self.result.measures), astuple(self.view.measures), strict=True)
        return not all(math.isclose(stored, today, rel_tol=1e-6, abs_tol=0.05) for stored, today in pairs)

    @property
    def broken_pins(self) -> list[str]:
        view, terms = self.view, self.what_if
        return [
            *map(view.display.restate, self.result.broken_pins),
            *unmet_cargo_pins(view, terms.changes, terms.held_units, self.result.objective),
        ]

    @property
    def pins(self) -> str:
        """In a sentence, if there are any."""
        terms, broken = self.what_if, self.broken_pins
        facts = [
            *(
                [f"frozen up to {self.view.display.day(terms.freeze_day)}"]
                if terms.freeze_day is not None
                else []
            ),
            *(pin.sentence(self.view.display) for pin in terms.pins[:PINS_NAMED]),
            *([count(len(terms.pins) - PINS_NAMED, "other")] if len(terms.pins) > PINS_NAMED else []),
            *([f"{count(len(terms.held_units), 'schedule')} held"] if terms.held_units else []),
            *([f"{count(len(broken), 'pin')} broken"] if broken else []),
        ]
        return f"Pins: {'; '.join(facts)}." if facts else ""

    def lp_file(self) -> bytes:
        return zlib.decompress(self.packed_lp) if self.packed_lp else b""
