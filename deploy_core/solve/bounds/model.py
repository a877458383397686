"""The flow model at one level of detail, and the questions that it answers.

At its finest it counts every rule but three: cargo may be split anywhere (though whole items limit a full hold),
a unit's calls need not be whole where it is timed, and a fuel stop that is ever open is always open.
"""

import numpy as np

from deploy_core.plan import Objective
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.bounds.cargo_flow import CargoFlow
from deploy_core.solve.bounds.detail import Detail
from deploy_core.solve.bounds.earliest_arrival import lots_of
from deploy_core.solve.bounds.fleet_flow import FleetFlow
from deploy_core.solve.bounds.ground_flow import GroundFlow
from deploy_core.solve.bounds.highs_program import HighsProgram
from deploy_core.solve.bounds.lagrangian import LagrangianProgram
from deploy_core.solve.bounds.matrix import Matrix
from deploy_core.solve.bounds.program import Clock, FlowProgram
from deploy_core.solve.model.arrays import Flags, Floats
from deploy_core.solve.model.problem import Problem


class FlowModel:
    """Lots that it leaves out are taken to arrive on their earliest days, and to use nothing."""

    def __init__(self, problem: Problem, detail: Detail) -> None:
        self.problem, self.detail = problem, detail
        matrix = Matrix()
        ground = GroundFlow(matrix, problem, detail.last_day, detail.sites, detail.late)
        fleet = FleetFlow(matrix, problem, detail.zones, detail.last_day, whole=detail.most_nodes > 0)
        for number, commodity in enumerate(detail.commodities):
            if pools := ground.add(number, commodity):
                CargoFlow(fleet, number, commodity, pools, detail.by_call, detail.linked).add()
        fleet.add_units()
        self.parts = ground.records()
        load = float(min(problem.units["capacity"].max(initial=1.0), problem.cargo["tons"].max(initial=1.0)))
        self.program: FlowProgram | None = None
        if len(self.parts) and detail.rounds:
            self.program = LagrangianProgram(matrix, load, detail.rounds)
        elif len(self.parts):
            self.program = HighsProgram(matrix, load, detail.most_nodes)

    def least_missed(
        self, on_time_only: bool, last_arrival: int, clock: Clock, enough: float = np.inf
    ) -> float:
        """The fewest tons that cannot arrive by that day and, if so asked, on time. It may stop at `enough`."""
        lost = self._lost(on_time_only, last_arrival)
        tons = float(lots_of(self.problem)["tons"][lost].sum())
        if self.program is None or tons >= enough:
            return tons
        costs = np.zeros(len(self.program.variables))
        costs[self.parts["missed"]] = ~lost[self.parts["lot"]]
        limits = self._limits(on_time_only, last_arrival)
        return tons + max(0.0, self.program.least(costs, *limits, np.inf, clock, enough - tons))

    def least_value(self, objective: Objective, missed: float, clock: Clock) -> float:
        """The lowest lateness, assets or cost of any plan that misses at most these tons."""
        if self.program is None:
            return 0.0
        lots, parts, horizon = lots_of(self.problem), self.parts, self.problem.days - 1
        lost = self._lost(objective.on_time_only, horizon)
        outside = np.ones(len(lots), bool)
        outside[parts["lot"]] = False
        spare = missed - lots["tons"][lost].sum()
        spare = spare + TOLERANCE / 2 if spare > TOLERANCE / 2 else 0.0  # a plan's figure is rounded
        costs, fixed = self.program.variables[objective.value].copy(), 0.0
        if objective is Objective.LATENESS:
            cargo = self.problem.cargo[lots["cargo"]]
            alone = np.where(lost, 0.0, cargo["urgency"] * np.maximum(0, lots["earliest"] - cargo["due"]))
            inside = cargo[parts["lot"]]
            later = inside["urgency"] * np.maximum(0, parts["after"] - inside["due"])
            costs[parts["missed"]] = -alone[parts["lot"]]
            costs[parts["beyond"]] = np.maximum(0.0, later - alone[parts["lot"]])
            # Lots outside the model may be the ones missed, without drawing on the allowance of those inside.
            fixed = alone @ lots["tons"] - min(
                spare * alone[outside].max(initial=0), (alone * lots["tons"])[outside].sum()
            )
        allowance = spare + lots["tons"][lost & ~outside].sum() * (1 + 1e-12)
        return fixed + self.program.least(
            costs, *self._limits(objective.on_time_only, horizon), allowance, clock, np.inf
        )

    def _lost(self, on_time_only: bool, last_arrival: int) -> Flags:
        lots = lots_of(self.problem)
        lost: Flags = (
            lots["earliest"] > np.minimum(self.problem.deadlines(on_time_only), last_arrival)[lots["cargo"]]
        )
        return lost

    def _limits(self, on_time_only: bool, last_arrival: int) -> tuple[Floats, Floats]:
        assert self.program is not None and (on_time_only or self.detail.late)
        variables, parts = self.program.variables, self.parts
        lots, lost = lots_of(self.problem)[parts["lot"]], self._lost(on_time_only, last_arrival)[parts["lot"]]
        barred = (variables["arrives"] > last_arrival) | (variables["overdue"] & on_time_only)
        deadlines = np.minimum(self.problem.deadlines(on_time_only), last_arrival)[lots["cargo"]]
        barred[parts["beyond"]] = lost | (parts["after"] > deadlines)
        least = np.zeros(len(variables))
        least[parts["missed"]] = lots["tons"] * lost
        return least, np.where(barred, 0.0, variables["most"])
