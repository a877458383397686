"""All that one search thread knows: the problem, the plan in hand, and scratch space.

A *call* is one unit at one port from one time; a *stay* is calls in a row at one port. A *journey* is some tons
of one requirement. It has a *stop* at each call where it is loaded or unloaded. Tons on no journey are *unplaced*.

Calls and journeys come from pools, and are linked in lists, so memory follows the size of the plan.
"""

from typing import NamedTuple

import numpy as np

from deploy_core.solve.model.arrays import Flags, Floats, Ints, Records
from deploy_core.solve.model.bookings import BOOKING
from deploy_core.solve.model.resources import SPACES, Resources
from deploy_core.solve.model.timing import Timing
from deploy_core.solve.model.uses import Uses
from deploy_core.solve.search.parameters import MoveWeights, Parameters

MOST_OFFERS = 256
LONGEST_DRAFT = 400  # calls

# Kinds of move. The first two change cargo alone.
DISPLACE, REASSIGN, FETCH, EXCHANGE, CHANGE_PORT, SHIFT = range(6)
LENGTHEN, DROP, ADD_CALL, SWAP_STAYS, EXCHANGE_STAYS, RETIRE, RESTORE = range(6, 13)
# Kinds of change in the log.
OPENED, CLOSED, RETIMED, BOOKED, UNASSIGNED = range(5)
# Tallies: of the plan now, before this move, and of the best plan.
NOW, BEFORE, BEST = range(3)


def _record(floats: str, integers: str) -> np.dtype[np.void]:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i4") for name in integers.split()]
    return np.dtype(fields, align=True)


CARGO = _record(
    "tons unplaced step least "
    "weight "  # the penalty for a ton-day after `due`
    "floor "  # the least penalty that a ton can have
    "penalty "
    "worst "  # none of its journeys has a higher penalty for each ton
    "penalty_before",  # as it was when this move first unassigned any of it
    "ready due deadline earliest first_load first_unload land_days origin destination flow whole_items "
    "soonest "  # `earliest` if nothing but its own readiness held it back
    "by_hub "  # whether it could change asset
    "journeys "  # the first in its list
    "queued "
    "needy",  # its position in `needy`, or NONE
)
UNIT = _record(
    "capacity rate activation_cost daily_cost "
    "stability_bonus "  # the energy gained by a call that the earlier plan had too
    "scale "  # what the heat is multiplied by in its moves; 0 if this thread may not move it
    "odds",  # the cumulative chance of being picked
    "start ready asset_class timed held first calls",
)
CALL = _record(
    "handled",  # tons on and off
    "port day time unit asset_class before after spaces handling is_open "
    "stops "  # the first in its list, or NONE if it is idle
    "pinned "  # how many of those belong to pinned journeys
    "list list_before list_after "  # in `calls_at`
    "kept "  # by the draft in hand
    "successor",  # the call that replaces it, or NONE
)
JOURNEY = _record("tons penalty miles", "cargo depart arrive pinned odd before after")
STOP = _record("", "call before after")  # a journey's four are numbered from four times its own number
# One change to the plan, with enough to take it back. `number` is that of the call or journey.
CHANGE = _record("tons", "kind number time cargo depart arrive load unload next_load next_unload")
OFFER = _record("merit tons", "role load unload arrive")
# A call in an itinerary being redrawn. It was the call `source`, came after `wait` idle days, and worked `tons`.
DRAFT_CALL = _record("tons", "port day time source wait most_wait")
# A draft holds the calls of a unit between two that stay as they are. Either of those may be NONE.
DRAFT = _record("", "unit size before after")
TALLY = _record(
    "penalty missed cost ton_miles",
    "units calls journeys transfers "
    "odd "  # journeys that are not in round figures
    "broken",  # calls that cannot be reached in time
)
PRICES = _record(
    "miss leg odd ton_mile "  # the energy of each
    "most_saving "  # about the most that closing idle calls saves
    "min_room",  # less room than this is of no use
    "count_units "  # in judging the best plan, units come before cost
    "cost_first "  # and cost before ground haul
    "most_units",
)
# How much of each array is in use, and the first free entry of each pool.
COUNTS = _record("", "changes queue offers feeders needy cargo tolled free_journey free_call free_handling")
# How this move places cargo.
STYLE = _record(
    "noise haul_bias feeder_day_merit",
    "latest_first all_feeders to_the_brim "
    "units_tried "  # for new voyages that are on time
    "any_load",  # a new voyage is worth it for however few tons
)
STATISTICS = _record("gain changes", "tried kept")  # the changes logged stand for the time taken


class Tables(NamedTuple):
    """What the threads share, besides timing and resources."""

    routes: Records  # [flow, role, port]
    poes: Ints  # [flow, role, k]: the ports where such a leg can be loaded
    poe_counts: Ints  # [flow, role]
    pods: Ints  # [flow, k]: the ports where a journey can end
    pod_counts: Ints  # [flow]
    carries: Flags  # [flow, class]
    serves: Flags  # [flow, role, class]: whether the class could sail such a leg
    connection: Ints  # [hub, port]
    least_gap: Ints  # [class, port, port]: NO_TIME if the class has no work at the second
    earlier_calls: Ints
    today: int
    not_before: Ints  # [unit, port]


class State(NamedTuple):
    timing: Timing
    resources: Resources
    tables: Tables
    parameters: Records
    move_odds: Floats  # the cumulative chance of each kind
    prices: Records
    tolls: Floats  # [port, day]: the energy of a call there, times its unit's scale
    tolled: Ints  # port × days + day, of those that have a toll
    cargo: Records
    by_ready: Ints  # the requirements in play, in order of ready day
    ready_by: Ints  # [day]: how many of them are ready by then
    needy: Ints  # those that could do better
    units: Records
    calls: Records
    calls_at: Ints  # [(port × days + day) × 2 + full]: the first call in each list
    journeys: Records
    stops: Records
    spare: Floats  # [resource]: the daily ones, each call's spaces, then the pool for handling
    free_handling: Ints
    tally: Records
    counts: Records
    style: Records
    rng: Ints
    uses: Uses
    changes: Records
    queue: Ints  # requirements with tons to place in this move
    keys: Floats
    offers: Records  # legs that end a journey
    feeders: Records  # legs to a hub
    drafts: Records
    draft_calls: Records  # [draft, position]
    statistics: Records  # [kind of move]
    best: Records
    last: Records


def empty_state(
    timing: Timing, resources: Resources, tables: Tables, units: int, journeys: int, calls: int
) -> State:
    requirements, port_days = len(resources.flow), timing.ports * timing.days
    longest_uses = SPACES * calls + 3 * len(resources.move_resources) + 8
    return State(
        timing=timing,
        resources=resources,
        tables=tables,
        parameters=Parameters().as_record(),
        move_odds=np.zeros(len(MoveWeights._fields)),
        prices=np.zeros(1, PRICES),
        tolls=np.zeros((timing.ports, timing.days)),
        tolled=np.zeros(port_days, np.int64),
        cargo=np.zeros(requirements, CARGO),
        by_ready=np.zeros(requirements, np.int64),
        ready_by=np.zeros(timing.days, np.int64),
        needy=np.zeros(requirements, np.int64),
        units=np.zeros(units, UNIT),
        calls=np.zeros(calls, CALL),
        calls_at=np.zeros(2 * port_days, np.int64),
        journeys=np.zeros(journeys, JOURNEY),
        stops=np.zeros(4 * journeys, STOP),
        spare=np.zeros(len(resources.limits) + (SPACES + 1) * calls),
        free_handling=np.zeros(calls, np.int64),
        tally=np.zeros(3, TALLY),
        counts=np.zeros(1, COUNTS),
        style=np.zeros(1, STYLE),
        rng=np.zeros(1, np.int64),
        uses=Uses(np.zeros(longest_uses, np.int64), np.zeros(longest_uses)),
        changes=np.zeros(4 * (journeys + calls), CHANGE),
        queue=np.zeros(requirements, np.int64),
        keys=np.zeros(requirements),
        offers=np.zeros(MOST_OFFERS, OFFER),
        feeders=np.zeros(MOST_OFFERS, OFFER),
        drafts=np.zeros(2, DRAFT),
        draft_calls=np.zeros((2, LONGEST_DRAFT), DRAFT_CALL),
        statistics=np.zeros(len(MoveWeights._fields), STATISTICS),
        best=np.zeros(journeys, BOOKING),
        last=np.zeros(journeys, BOOKING),
    )
