"""Puts a requirement's unplaced tons back on the plan, wherever they arrive with the least penalty."""

from deploy_core.solve.model.arrays import DUST
from deploy_core.solve.model.routes import DIRECT, INBOUND, ONWARD
from deploy_core.solve.search.kernel.booking import book_by_land
from deploy_core.solve.search.kernel.jit import kernel
from deploy_core.solve.search.kernel.new_voyage import add_legs
from deploy_core.solve.search.kernel.offers import gather, take_offers
from deploy_core.solve.search.kernel.rng import chance
from deploy_core.solve.search.kernel.state import State


@kernel
def _gather_last_legs(s: State, row: int, arrival: int, good_until: int) -> float:
    tons = gather(s, row, DIRECT, arrival, good_until)
    return tons + gather(s, row, ONWARD, arrival, good_until) if s.counts[0].feeders else tons


@kernel
def _ride_existing_calls(s: State, row: int, latest: int) -> None:
    """Days are searched from one end, and only until enough room has been offered."""
    cargo, style = s.cargo[row], s.style[0]
    s.counts[0].offers, offered = 0, 0.0
    for step in range(latest - cargo.soonest + 1):
        if cargo.unplaced <= DUST:
            return
        offered += _gather_last_legs(
            s, row, latest - step if style.latest_first else cargo.soonest + step, latest
        )
        if offered >= cargo.unplaced and not style.haul_bias:
            take_offers(s, row, latest)
            offered = 0.0
    take_offers(s, row, latest)


@kernel
def _add_voyages(s: State, row: int, latest: int, units_tried: int) -> None:
    cargo, parameters = s.cargo[row], s.parameters[0]
    direct_first = not cargo.by_hub or chance(s, parameters.direct_before_hub)
    if direct_first:
        add_legs(s, row, DIRECT, latest, units_tried)
    if not cargo.by_hub:
        return
    if cargo.unplaced > DUST and s.counts[0].feeders:
        add_legs(s, row, ONWARD, latest, units_tried)
    wanted = s.counts[0].feeders == 0 or chance(s, parameters.inbound_with_feeders_left)
    if cargo.unplaced > DUST and wanted and add_legs(s, row, INBOUND, latest, units_tried):
        _ride_existing_calls(s, row, latest)
        if cargo.unplaced > DUST and s.counts[0].feeders:
            add_legs(s, row, ONWARD, latest, units_tried)
    if cargo.unplaced > DUST and not direct_first:
        add_legs(s, row, DIRECT, latest, units_tried)


@kernel
def _send_by_land(s: State, row: int, first: int, last: int) -> None:
    cargo = s.cargo[row]
    for day in range(max(first, cargo.ready + cargo.land_days), last + 1):
        if cargo.unplaced > DUST:
            book_by_land(s, row, day)


@kernel
def place(s: State, row: int, budget: float) -> bool:
    """Returns False, with the work half done, as soon as the penalty is sure to pass the budget."""
    cargo, counts, style = s.cargo[row], s.counts[0], s.style[0]
    budget += cargo.penalty
    good_until = min(max(cargo.due, cargo.earliest), cargo.deadline)
    if not style.haul_bias:
        _send_by_land(s, row, 0, good_until)
    counts.feeders, fed = 0, 0.0
    for day in range(cargo.soonest, good_until + 1 if cargo.by_hub and cargo.unplaced > DUST else 0):
        fed += gather(s, row, INBOUND, day, good_until)
        if fed > 2 * cargo.unplaced and not style.all_feeders:
            break
    _ride_existing_calls(s, row, good_until)
    if style.units_tried and cargo.unplaced > DUST:
        _add_voyages(s, row, good_until, style.units_tried)
    if style.haul_bias:
        _send_by_land(s, row, 0, good_until)
    affordable = good_until
    for day in range(good_until + 1, cargo.deadline + 1):
        if (
            cargo.unplaced <= DUST
            or cargo.penalty + cargo.unplaced * cargo.weight * (day - cargo.due) > budget
        ):
            break
        affordable = day
        _send_by_land(s, row, day, day)
        if cargo.by_hub:
            gather(s, row, INBOUND, day, day)
        if cargo.unplaced > DUST:
            _gather_last_legs(s, row, day, day)
            if counts.offers:
                take_offers(s, row, day)
    if cargo.unplaced > DUST and affordable > good_until:
        _add_voyages(s, row, affordable, max(style.units_tried, int(s.parameters[0].units_tried)))
    return bool(cargo.penalty + cargo.unplaced * s.prices[0].miss <= budget)
