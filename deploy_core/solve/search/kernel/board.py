"""All that one search thread knows: the problem, the plan in hand, and scratch space.

A *call* is one unit at one port on one day; a *stay* is calls in a row at one port; a *piece* is some tons
of one requirement, loaded at one call and unloaded at a later one. Tons on no piece are *loose*.
"""

from typing import NamedTuple

import numpy as np

from deploy_core.solve.model.bookings import BOOKING
from deploy_core.solve.model.problem import Flags, Floats, Ints, Records

NONE = -1
MOST_OFFERS = 256


def _record(floats: str, integers: str) -> np.dtype[np.void]:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i4") for name in integers.split()]
    return np.dtype(fields, align=True)


# penalty_before: as it was when this move first lifted any of it.
# weight: penalty for a ton-day after `due`. floor: the least penalty a ton can have. step: tons split in these.
CARGO = _record(
    "tons loose penalty penalty_before area_per_ton weight floor step least",
    "ready due deadline earliest origin destination land_days poes pods pieces queued needy",
)
# Ground days to and from a port, and the fewest days from loading there to the destination.
ROUTE = _record("", "to_poe from_pod onward")
# habit: the energy gained by a call at the usual port and day.
# scale: what the heat is multiplied by in this unit's moves. odds: cumulative chance of being picked.
UNIT = _record(
    "capacity area rate activation_cost daily_cost habit scale odds", "start ready lift first calls pieces"
)
# rate, room and deck are what is still free: to handle that day, and aboard at its end.
CALL = _record("handled rate room deck", "port before after pieces usual kept new_unit new_day")
PIECE = _record(
    "tons penalty", "cargo unit depart load unload arrive cargo_before cargo_after unit_before unit_after"
)
# One change to the plan, with enough to take it back. For a call, `load` is its day and `cargo` its port.
CHANGE = _record("tons", "kind piece cargo unit depart load unload arrive")
OFFER = _record("merit", "unit load unload arrive")
# A call in an itinerary being redrawn. It came from `unit` on day `was`, after `wait` idle days, to work `tons`.
DRAFT = _record("tons", "port day unit was wait most_wait")
# broken: legs that cannot be sailed in the days between their calls.
TALLY = _record("penalty missed cost", "units pieces broken")
# miss, piece: the energy of a loose ton, and of a piece. hope: about the most that closing idle calls saves.
# crumb: less room than this is of no use. count_units: in judging the best plan, units come before cost.
PRICES = _record("miss piece hope crumb", "count_units most_units")
# How much of each scratch array is in use, and the style in which this move places cargo.
# scraping: a charter is worth it for however few tons.
CURSOR = _record(
    "noise",
    "changes queue carried offers needy cargo free_piece best_size late_first charters scraping tolled",
)

OPENED, CLOSED, BOOKED, LIFTED = range(4)


class Board(NamedTuple):
    cargo: Records
    routes: Records  # [requirement, port]
    poes: Ints  # [requirement, k]: the ports where it can be loaded
    carries: Flags  # [requirement, lift]
    carriers: Ints  # [requirement, word]: a bit for each unit that may carry it
    by_ready: Ints  # the requirements in play, in order of ready day
    ready_by: Ints  # [day]: how many of them are ready by then
    needy: Ints  # those that could do better
    units: Records
    travel: Ints  # [lift, port, port]
    calls: Records  # [unit, day]
    capacity: Floats  # [place, day]
    spare: Floats
    berths: Ints  # [port, day]: still free
    tolls: Floats  # [port, day]: the energy of a call there, times its unit's scale
    tolled: Ints  # port × days + day, of those that have a toll
    moored: Ints  # [port, day, word]: a bit for each unit that calls
    loadable: Ints  # the same, for those that could load more
    pieces: Records
    changes: Records
    queue: Ints  # requirements with loose tons to place in this move
    keys: Floats
    carried: Records  # pieces that will try to follow their calls to new days
    offers: Records
    drafts: Records  # [0 or 1, position]
    draft_sizes: Ints
    tally: Records  # [NOW, BEFORE this move, or of the BEST plan]
    prices: Records
    cursor: Records
    dice: Ints
    odds: Floats  # cumulative chance of each kind of move
    best: Records


NOW, BEFORE, BEST = range(3)


def empty_board(
    requirements: int, units: int, lifts: int, ports: int, places: int, days: int, pieces: int
) -> Board:
    words = units // 63 + 1
    return Board(
        cargo=np.zeros(requirements, CARGO),
        routes=np.zeros((requirements, ports), ROUTE),
        poes=np.zeros((requirements, ports), np.int64),
        carries=np.zeros((requirements, lifts), bool),
        carriers=np.zeros((requirements, words), np.int64),
        by_ready=np.zeros(requirements, np.int64),
        ready_by=np.zeros(days, np.int64),
        needy=np.zeros(requirements, np.int64),
        units=np.zeros(units, UNIT),
        travel=np.zeros((lifts, ports, ports), np.int64),
        calls=np.zeros((units, days), CALL),
        capacity=np.zeros((places, days)),
        spare=np.zeros((places, days)),
        berths=np.zeros((ports, days), np.int64),
        tolls=np.zeros((ports, days)),
        tolled=np.zeros(ports * days, np.int64),
        moored=np.zeros((ports, days, words), np.int64),
        loadable=np.zeros((ports, days, words), np.int64),
        pieces=np.zeros(pieces, PIECE),
        changes=np.zeros(8 * pieces + 64 * days, CHANGE),
        queue=np.zeros(requirements, np.int64),
        keys=np.zeros(requirements),
        carried=np.zeros(pieces, CHANGE),
        offers=np.zeros(MOST_OFFERS, OFFER),
        drafts=np.zeros((2, 3 * days + 8), DRAFT),
        draft_sizes=np.zeros(2, np.int64),
        tally=np.zeros(3, TALLY),
        prices=np.zeros(1, PRICES),
        cursor=np.zeros(1, CURSOR),
        dice=np.zeros(1, np.int64),
        odds=np.zeros(16),
        best=np.zeros(pieces, BOOKING),
    )
