"""Fills the kernel's state from a problem, an objective and a share of a plan."""

import numpy as np

from deploy_core.scenario import Scenario
from deploy_core.solve.model.arrays import DUST, NEVER, NONE, Flags, Floats, Ints, Records
from deploy_core.solve.model.bookings import Itineraries
from deploy_core.solve.model.objective_weights import Weights
from deploy_core.solve.model.problem import Problem, problem_of
from deploy_core.solve.model.routes import DIRECT, INBOUND
from deploy_core.solve.model.timing import NO_TIME, times_of
from deploy_core.solve.search.kernel.state import FETCH, RESTORE, State, Tables, empty_state
from deploy_core.solve.search.parameters import BOLD, Tuning

# A unit is also picked by these powers of its class's calls, and of its journeys at a call, which slow a move.
CALLS_POWER, JOURNEYS_POWER = 0.3, -0.9
CHANGES_IN_A_TRY = 8  # what a move takes besides its changes
PRIOR_WORK = 20_000  # changes; until a kind of move has made so many, little is known of it
LEAST_MERIT = 0.15


def tables_of(problem: Problem) -> Tables:
    routes, unhindered = problem.routes, problem.unhindered
    loads, unloads = routes["before"] + routes["onward"] < NEVER, routes["after"] < NEVER
    serves = np.zeros((*routes.shape[:2], len(problem.classes)), bool)
    has_work = np.zeros(problem.callable.shape, bool)
    for asset_class in range(len(problem.classes)):
        last_leg = unhindered.last_leg_days(asset_class)
        for role in range(routes.shape[1]):
            days = unhindered.inbound_leg_days(asset_class) if role == INBOUND else last_leg
            poes = loads[:, role] & (days < NEVER)
            serves[:, role, asset_class] = served = poes.any(axis=1)
            has_work[asset_class] |= poes.any(axis=0) | unloads[served, role].any(axis=0)
    return Tables(
        routes=routes,
        poes=_first_where(loads),
        poe_counts=loads.sum(axis=2),
        pods=_first_where(unloads[:, DIRECT]),
        pod_counts=unloads[:, DIRECT].sum(axis=1),
        carries=problem.eligibility.carries,
        serves=serves,
        connection=problem.connection,
        least_gap=np.where(
            (has_work & problem.callable)[:, None], times_of(problem.least_hours.gap), NO_TIME
        ),
        earlier_calls=problem.earlier_calls,
        today=problem.today,
        not_before=problem.not_before,
    )


def _first_where(flags: Flags) -> Ints:
    """Along the last axis, the positions of the flags that are set, and then the rest."""
    return np.ascontiguousarray(np.argsort(~flags, axis=-1, kind="stable"))


def new_state(problem: Problem, tables: Tables, journeys: int, calls: int, tuning: Tuning) -> State:
    """With room for so many journeys and calls."""
    cargo, units = problem.cargo, problem.units
    state = empty_state(problem.timing, problem.resources, tables, len(units), journeys, calls)
    for name in (
        "step",
        "least",
        "ready",
        "first_load",
        "first_unload",
        "land_days",
        "origin",
        "destination",
        "flow",
    ):
        state.cargo[name] = cargo[name]
    state.cargo["whole_items"] = cargo["item"] > 0
    state.cargo["earliest"] = np.minimum(problem.earliest, problem.days)
    quickest = (tables.routes["before"] + tables.routes["onward"]).min(axis=(1, 2), initial=NEVER)
    state.cargo["soonest"] = np.where(
        cargo["first_unload"] > 0, cargo["ready"] + quickest[cargo["flow"]], state.cargo["earliest"]
    )
    if len(problem.hubs):
        state.cargo["by_hub"] = by_hub = tables.poe_counts[cargo["flow"], INBOUND] > 0
        state.cargo["soonest"][by_hub] = (cargo["ready"] + quickest[cargo["flow"]])[by_hub]
    for name in "capacity", "rate", "start", "ready", "asset_class", "timed", "held":
        state.units[name] = units[name]
    state.parameters[:] = tuning.parameters.as_record()
    adapt_move_odds(state, tuning)
    state.prices["min_room"] = cargo["least"].min(initial=1) - DUST
    state.prices["cost_first"] = problem.scenario.has_costs
    return state


def adapt_move_odds(state: State, tuning: Tuning) -> None:
    """Of the moves on itineraries, those that have gained most for their work are tried more often."""
    weights, statistics = np.array(tuning.move_weights, float), state.statistics[FETCH:RESTORE]
    weights[RESTORE] *= len(state.tables.earlier_calls) > 0
    work = statistics["changes"] + CHANGES_IN_A_TRY * statistics["tried"]
    if (usual := statistics["gain"].sum() / max(1.0, work.sum())) > 0:
        merit = (statistics["gain"] / usual + PRIOR_WORK) / (work + PRIOR_WORK)
        adapted = weights[FETCH:RESTORE] * merit.clip(LEAST_MERIT, None) ** tuning.adapting
        weights[FETCH:RESTORE] = adapted * weights[FETCH:RESTORE].sum() / adapted.sum()
    state.move_odds[:] = np.cumsum(weights) / np.cumsum(weights)[-1]


def set_task(
    state: State, problem: Problem, weights: Weights, tons: Floats, units: Flags, most_units: int
) -> None:
    """The objective, and the tons and units that this thread may plan."""
    cargo = state.cargo
    cargo["tons"], cargo["due"], cargo["weight"], cargo["deadline"] = (
        tons,
        weights.due,
        weights.weight,
        weights.deadline,
    )
    cargo["floor"] = weights.weight * np.maximum(0, problem.earliest - weights.due)
    in_play = np.flatnonzero((problem.earliest <= weights.deadline) & (tons > 0))
    in_play = in_play[np.argsort(cargo["ready"][in_play], kind="stable")]
    state.by_ready[: len(in_play)], state.counts["cargo"] = in_play, len(in_play)
    state.ready_by[:] = np.searchsorted(cargo["ready"][in_play], np.arange(problem.days), side="right")
    state.units["scale"] = weights.scale * units
    state.units["activation_cost"], state.units["daily_cost"] = weights.activation_cost, weights.daily_cost
    state.units["stability_bonus"] = weights.stability_bonus * weights.scale
    state.tolls[:] = weights.tolls
    tolled = np.flatnonzero(state.tolls)
    state.tolled[: len(tolled)], state.counts["tolled"] = tolled, len(tolled)
    prices = state.prices[0]
    for name in "miss", "leg", "odd", "ton_mile", "count_units":
        prices[name] = getattr(weights, name)
    prices["most_saving"] = (weights.activation_cost + 10 * weights.daily_cost).max(initial=0)
    prices["most_units"] = most_units


def set_unit_odds(state: State, bookings: Records, calls: Itineraries, load_power: float) -> None:
    asset_class, legs = state.units["asset_class"], bookings["unit"][bookings["unit"] != NONE]
    units = np.bincount(asset_class)
    made, carried = (np.bincount(asset_class[x], minlength=len(units)) + units for x in (calls.unit, legs))
    by_class = (made / units) ** CALLS_POWER * (1 + carried / made) ** JOURNEYS_POWER
    odds = np.cumsum(state.units["scale"] ** load_power * by_class[asset_class])
    state.units["odds"] = odds / max(odds[-1], 1e-9) if len(odds) else 0


def example_state() -> State:
    """Gives the compiler the types of a state's arrays."""
    problem = problem_of(Scenario())
    return new_state(problem, tables_of(problem), 1, 1, BOLD)
