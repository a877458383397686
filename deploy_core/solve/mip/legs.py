"""The ways that cargo can ride on fixed itineraries, and the limits aboard that it meets."""

from typing import Any, NamedTuple

import numpy as np

from deploy_core.solve.model.bookings import BOOKING, BY_LAND, calls_in
from deploy_core.solve.model.problem import NEVER, Floats, Ints, Problem, Records

FURTHEST_CALL = 14


class Options(NamedTuple):
    """Each pairs a requirement with a leg that it could take. A leg of BY_LAND is the ground route."""

    row: Ints  # position among the requirements in play
    leg: Ints
    leave_by: Ints
    arrive_from: Ints


class Legs:
    """Limits aboard are numbered: handling at each call, then the hold after each, then the deck."""

    def __init__(self, problem: Problem, bookings: Records, rows: Ints, deadline: Ints, days: range) -> None:
        self.problem, self.rows = problem, rows
        self.calls = calls = calls_in(problem, bookings)
        self.on, self.off = self._pairs(days)
        self.options = self._options(deadline[rows], days)
        # The hold is fullest where loading is followed by unloading, so only those calls need a limit.
        loads, unloads = np.zeros((2, len(calls.day) + 1), bool)
        legs = np.unique(self.options.leg[self.options.leg != BY_LAND])
        booked_on, booked_off = self._ends(bookings[bookings["unit"] != BY_LAND])
        loads[self.on[legs]] = loads[booked_on] = unloads[self.off[legs]] = unloads[booked_off] = True
        self.peaks = np.flatnonzero(loads[:-1] & unloads[1:])

    def _pairs(self, days: range) -> tuple[Ints, Ints]:
        calls = self.calls
        first = np.flatnonzero((calls.day >= days.start) & (calls.day < days.stop))
        ons, offs = [first[:0]], [first[:0]]
        for ahead in range(1, FURTHEST_CALL + 1):
            first = first[first + ahead < len(calls.day)]
            port, later = calls.port[first], first + ahead
            came_back = (calls.port[later] == port) & (calls.port[later - 1] != port)
            first = first[(calls.unit[later] == calls.unit[first]) & ~came_back]
            ons.append(first[calls.port[first + ahead] != calls.port[first]])
            offs.append(ons[-1] + ahead)
        return np.concatenate(ons), np.concatenate(offs)

    def _options(self, deadline: Ints, days: range) -> Options:
        problem, calls, rows = self.problem, self.calls, self.rows
        ready, land_days = problem.cargo["ready"][rows], problem.cargo["land_days"][rows]
        day = np.arange(days.start, min(days.stop, problem.days))
        row, column = np.nonzero((day >= ready[:, None]) & (day + land_days[:, None] <= deadline[:, None]))
        found = [(row, np.full(len(row), BY_LAND), day[column], day[column] + land_days[row])]
        lift, poe, pod = problem.units["lift"][calls.unit[self.on]], calls.port[self.on], calls.port[self.off]
        lanes = (lift * problem.ports + poe) * problem.ports + pod
        order = np.argsort(lanes, kind="stable")
        for legs in np.split(order, np.flatnonzero(np.diff(lanes[order])) + 1) if len(order) else ():
            to_poe, from_pod = problem.to_poe[rows, poe[legs[0]]], problem.from_pod[rows, pod[legs[0]]]
            fit = np.flatnonzero(problem.carries[rows, lift[legs[0]]] & (to_poe + from_pod < NEVER))
            leave_by = calls.day[self.on[legs]] - to_poe[fit, None]
            arrive_from = calls.day[self.off[legs]] + from_pod[fit, None]
            row, column = np.nonzero((leave_by >= ready[fit, None]) & (arrive_from <= deadline[fit, None]))
            found.append((fit[row], legs[column], leave_by[row, column], arrive_from[row, column]))
        return Options(*map(np.concatenate, zip(*found, strict=True)))

    def _ends(self, lifted: Records) -> tuple[Ints, Ints]:
        slots, units = (
            self.calls.unit * self.problem.days + self.calls.day,
            lifted["unit"] * self.problem.days,
        )
        return np.searchsorted(slots, units + lifted["load"]), np.searchsorted(
            slots, units + lifted["unload"]
        )

    def usage(self, lifted: Records) -> list[tuple[Ints, Ints, Any]]:
        """For each ton of these bookings, as (booking, limit, amount)."""
        (on, off), count, each = self._ends(lifted), len(self.calls.day), np.arange(len(lifted))
        first, end = np.searchsorted(self.peaks, on), np.searchsorted(self.peaks, off)
        booking = np.repeat(each, end - first)
        peak = self.peaks[np.arange(len(booking)) - np.searchsorted(booking, booking) + first[booking]]
        area = self.problem.cargo["area_per_ton"][lifted["cargo"][booking]]
        return [
            (each, on, 1.0),
            (each, off, 1.0),
            (booking, count + peak, 1.0),
            (booking, 2 * count + peak, area),
        ]

    def spare(self, fixed: Records) -> Floats:
        units, lifted = self.problem.units[self.calls.unit], fixed[fixed["unit"] != BY_LAND]
        spare: Floats = np.concatenate([units["rate"], units["capacity"], units["area"]])
        for booking, limit, amount in self.usage(lifted):
            spare -= np.bincount(limit, lifted["tons"][booking] * amount, len(spare))
        return spare

    def prices(self, place_price: Floats, limit_price: Floats) -> Floats:
        """[option]: the price of a ton at its two ports and aboard."""
        handling, hold, deck = limit_price.reshape(3, -1)
        worked = handling + place_price[self.calls.port, self.calls.day]
        held, decked = (np.concatenate([[0.0], np.cumsum(price)]) for price in (hold, deck))
        per_ton = np.append(worked[self.on] + worked[self.off] + held[self.off] - held[self.on], 0.0)
        per_foot = np.append(decked[self.off] - decked[self.on], 0.0)
        area = self.problem.cargo["area_per_ton"][self.rows]
        prices: Floats = per_ton[self.options.leg] + area[self.options.row] * per_foot[self.options.leg]
        return prices

    def journeys(self, options: Ints) -> Records:
        """As bookings, with no tons and no days at the sites."""
        journeys, leg = np.full(len(options), BY_LAND, BOOKING), self.options.leg[options]
        journeys["cargo"] = self.rows[self.options.row[options]]
        lifted = leg != BY_LAND
        on, off = self.on[leg[lifted]], self.off[leg[lifted]]
        journeys["unit"][lifted] = self.calls.unit[on]
        journeys["poe"][lifted], journeys["load"][lifted] = self.calls.port[on], self.calls.day[on]
        journeys["pod"][lifted], journeys["unload"][lifted] = self.calls.port[off], self.calls.day[off]
        return journeys
