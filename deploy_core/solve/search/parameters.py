"""The numbers that steer the search's moves. They are read at run time, so trying others needs no compiling."""

from dataclasses import astuple, dataclass, fields
from typing import NamedTuple

import numpy as np

from deploy_core.solve.model.arrays import Records


class MoveWeights(NamedTuple):
    """How often each kind of move is tried, in the order of the kinds in `kernel.state`."""

    displace: float = 24
    reassign: float = 5
    fetch: float = 10
    exchange: float = 2.8
    change_port: float = 16
    shift: float = 26
    lengthen_stay: float = 4
    drop_calls: float = 17
    add_call: float = 1.2
    swap_stays: float = 1
    exchange_stays: float = 0.5
    retire: float = 0.3
    restore: float = 8  # only in a replan


@dataclass(frozen=True)
class Parameters:
    """Each is a probability, unless it says otherwise. Those of one choice leave the rest to a last option."""

    # Accepting a move.
    journey_heat: float = 0.03  # the energy of one more journey, as a share of the temperature
    # the share of its old penalty that unassigned cargo is expected to get again
    penalty_returning: float = 0.8
    cargo_move_heat: float = 0.1  # the temperature of a move of cargo alone, as a share of its unit's

    # Choosing what to change.
    needier_of_two: float = 0.6
    fetch_needy: float = 0.8
    aim_at_late_cargo: float = 0.24
    late_journey: float = 0.6
    late_cargo_loading: float = 0.5
    before_late_cargo: float = 0.45
    days_before_late_cargo: float = 30  # at most
    aim_at_toll: float = 0.5
    toll_changes_port: float = 0.5
    window_before: float = 12  # calls of a long itinerary that a move may change, before the one it aims at
    window: float = 40  # and in all

    # Moves on an itinerary.
    pull_this_voyage: float = 0.5  # how far a change of timing carries; otherwise to the end
    pull_some_calls: float = 0.25
    change_part_of_stay: float = 0.25
    change_port_keeps_later_days: float = 0.2
    change_port_pulls_stay: float = 0.6
    shift_voyage: float = 0.4  # otherwise a stay
    shift_rest_of_voyage: float = 0.15
    shift_call: float = 0.15
    shift_one_day: float = 0.6
    shift_sooner: float = 0.6
    drop_call: float = 0.55  # otherwise a stay
    drop_voyage: float = 0.12
    drop_pulls: float = 0.85
    fetch_near_ready_day: float = 0.8
    fetch_replaces_voyage: float = 0.3  # otherwise it joins a voyage
    fetch_after_voyage: float = 0.1
    fetch_before_voyage: float = 0.25
    fetch_waits: float = 0.3
    fetch_pulls: float = 0.3
    exchange_tails: float = 0.55  # otherwise two voyages
    exchange_hands_over: float = 0.15
    exchange_keeps_first_day: float = 0.7
    voyages_days_apart: float = 4  # at most, between two that are exchanged
    stays_days_apart: float = 2
    one_more_stay: float = 0.3  # to those that are swapped or exchanged
    stays_exchange_tails: float = 0.1
    stays_handed_over: float = 0.45
    stays_keep_first_day: float = 0.3
    restore_to_the_end: float = 0.4  # otherwise one voyage

    # Giving a changed itinerary its times.
    ignore_congestion: float = 0.14
    refit_stays: float = 0.6
    rebook_ousted: float = 0.8
    move_neighbour: float = 0.14
    follow_calls: float = 0.28
    follow_if_later: float = 0.4

    least_room: float = 0.05  # a moved call waits for a day with room for a share of its tons, from this
    most_room: float = 0.75  # to this
    day_more_for: float = 0.4  # a stay grows if it would leave behind this share of a day's room
    day_less_for: float = 0.9  # and drops a call if its other days can take this share of the tons

    # Ruin: which cargo is unassigned.
    least_cleared: float = 0.25  # of a call's journeys, to make room
    most_cleared: float = 0.85
    least_attracted: float = 0.2  # of a load, to a new call
    most_attracted: float = 0.7
    most_days_late: float = 12  # for a voyage on which room is made
    fewest_days_back: float = 8  # in looking for cargo that became ready before a day
    most_days_back: float = 32
    whole_requirement: float = 0.3
    one_journey: float = 0.5
    displace_less_pressing: float = 0.75
    displace_both_legs: float = 0.75
    clear_ground: float = 0.4
    clear_port: float = 0.5
    clear_neighbour_share: float = 0.7
    offer_vacancy: float = 0.4
    clear_crowded_calls: float = 0.4
    attract_for_unloading: float = 0.25  # cargo that the call before a new one could load
    attract_any_cargo: float = 0.15
    most_journeys: float = 30  # unassigned at once from one requirement, or from a call that stays

    # Recreate: who chooses first, and how. The last order is that of unassigning.
    order_by_due: float = 0.25
    order_by_urgency: float = 0.2
    order_by_slack: float = 0.15
    order_by_choices: float = 0.18
    order_by_density: float = 0.12
    order_noise_days: float = 4
    order_noise_places: float = 3.3
    days_for_urgency: float = 2  # a requirement chooses as if due so much sooner, for each step of urgency
    days_for_a_port: float = 2  # or so much later, for each port that it can use
    days_for_first_key: float = 28  # for each step of what an order goes by first
    urgency_for_area: float = 0.1  # given up for each square foot a ton
    latest_first: float = 0.5
    scrap_share: float = 0.3  # an offer of less than this share of a load, or of what is to place, comes last
    all_feeders: float = 0.4  # otherwise only the first few legs to a hub are listed
    feeder_size_merit: float = 3.0  # for a feeder that fills its onward leg
    feeder_day_merit: float = 0.3  # the most, for each day later that it comes
    merit_noise: float = 1.0  # the most, in shares of the tons to place
    new_voyages: float = 0.07
    direct_before_hub: float = 0.5
    inbound_with_feeders_left: float = 0.4
    units_tried: float = 12  # for a new voyage
    settle_for_one_day: float = 0.3  # at each end of a new voyage that has no time for longer stays
    least_haul_first: float = 0.6  # when haul has a price
    fill_to_the_brim: float = 0.03  # in place of round figures

    def as_record(self) -> Records:
        return np.array([astuple(self)], [(field.name, "f8") for field in fields(self)])


class Tuning(NamedTuple):
    parameters: Parameters
    move_weights: MoveWeights
    load_power: float = 0.55  # a unit is picked in proportion to this power of its load
    adapting: float = 0.0  # a kind of move is tried in proportion to this power of its gain for its work
    scale_power: float = 1.0  # below 1, large units get less heat for each ton than small ones


# The defaults suit lateness and closure on a large case, which has few moves for each call.
ECONOMICAL = Tuning(Parameters(), MoveWeights())
# A small case has time for bolder moves, and the objectives that carry no late cargo need them.
BOLD = Tuning(
    Parameters(
        penalty_returning=0.6,
        aim_at_late_cargo=0.11,
        before_late_cargo=0.3,
        ignore_congestion=0.22,
        move_neighbour=0.22,
        follow_calls=0.35,
        displace_less_pressing=0.3,
        attract_for_unloading=0.3,
        scrap_share=0.1,
        new_voyages=0.18,
    ),
    MoveWeights(
        displace=12,
        fetch=21,
        exchange=6,
        change_port=11,
        shift=15,
        add_call=2,
        swap_stays=2,
        exchange_stays=5,
    ),
    load_power=0.3,
    adapting=1.0,
)
# Where much cargo changes asset, a ship's call holds hundreds of journeys, and most is gained by moving cargo.
THROUGH_HUBS = Tuning(
    Parameters(
        latest_first=0.92,
        new_voyages=0.45,
        all_feeders=0.8,
        displace_less_pressing=0.92,
        displace_both_legs=0.85,
        follow_calls=0.7,
        clear_ground=0.6,
        offer_vacancy=0.2,
        feeder_size_merit=4.0,
    ),
    MoveWeights(
        displace=80, fetch=7, exchange=1.5, change_port=6, shift=11, lengthen_stay=0.6, drop_calls=14
    ),
    scale_power=0.4,
)
