"""Reasons that hold in every plan, for a requirement that has a way but could not be on time even alone."""

from deploy_core.explain.cuts import Cut
from deploy_core.explain.limits import blocker_of, limit_name, reopening, when_used, widening
from deploy_core.explain.reason import Blocker, Cause, Finding
from deploy_core.explain.ways import Passage, Way, Ways
from deploy_core.explain.words import amount, opening, places
from deploy_core.scenario import Asset
from deploy_core.scenario.changes import Change, DelayLift, ExtendHorizon, MoveDueDates
from deploy_core.scenario.changes.wording import Wording, counted, listed
from deploy_core.solve.model.resources import Family, Row


def too_soon(ways: Ways, way: Way, wording: Wording) -> Finding:
    """Its quickest way, as steps that add up."""
    problem, cargo = ways.problem, ways.cargo
    story, arrival = _Timeline(ways, wording), way.arrive + problem.first_day
    story.follow(way)
    fix: Change
    if way.arrive >= problem.days:
        fix = ExtendHorizon(way.arrive - problem.days + 1)
        limit = f"The horizon is {wording.day(problem.scenario.horizon)}, but it"
    else:
        assert cargo.required_day is not None
        fix = MoveDueDates((cargo.id,), arrival - cargo.required_day)
        limit = f"It is due on {wording.day(cargo.required_day)}, but"
    steps = f", then {', '.join(story.steps)}" if story.steps else ""
    text = f"{limit} cannot arrive before {wording.day(arrival)}: ready on {wording.day(cargo.available_day)}"
    return Finding(Cause.TOO_SOON, f"{text}{steps}.", tuple(story.blockers), (*story.fixes, fix))


class _Timeline:
    def __init__(self, ways: Ways, wording: Wording) -> None:
        self.ways, self.problem, self.scenario, self.wording = (
            ways,
            ways.problem,
            ways.problem.scenario,
            wording,
        )
        self.day = int(ways.record["ready"])
        self.steps: list[str] = []
        self.blockers: list[Blocker] = []
        self.fixes: list[Change] = []

    def follow(self, way: Way) -> None:
        cargo, ids, record = self.ways.cargo, self.problem.place_ids, self.ways.record
        self._closed(here := cargo.origin, way.depart)
        for leg in way.legs:
            if leg is not way.legs[0]:
                days = self.scenario.port_by_id[here].transfer_days or 0
                self._until(self.day + days, "to change there")
            self._overland(here, ids[leg.poe])
            if leg is way.legs[0]:
                self._until(record["first_load"], "until its earliest day of loading")
            self._carry(leg)
            if leg is way.legs[-1]:
                self._until(record["first_unload"], "until its earliest day of unloading")
            self._closed(here := ids[leg.pod], leg.unload)
        self._overland(here, cargo.destination)
        self._closed(cargo.destination, way.arrive)

    def _until(self, day: int, text: str) -> None:
        if day > self.day:
            self.steps.append(f"{counted(int(day) - self.day, 'day')} {text}")
            self.day = int(day)

    def _overland(self, start: str, end: str) -> None:
        days = self.scenario.network.ground_days(start, end) or 0
        self._until(self.day + days, f"overland to {self.wording.place(end)}")

    def _closed(self, place: str, until: int) -> None:
        if until > self.day:
            days = range(self.day + self.problem.first_day, until + self.problem.first_day)
            row = Row(Family.PORT if place in self.scenario.port_by_id else Family.SITE, (place,))
            self.blockers.append(blocker_of(self.scenario, row, days, self.wording))
            self.fixes += reopening(self.scenario, place)
            is_shut = all(self.scenario.capacity(place, day) == 0 for day in days)
            state = "is closed" if is_shut else "cannot pass a whole item"
            self._until(until, f"while {self.wording.place(place)} {state}")

    def _carry(self, leg: Passage) -> None:
        problem = self.problem
        poe, pod, asset = problem.place_ids[leg.poe], problem.place_ids[leg.pod], self._first_there(leg)
        if (there := int(problem.first_calls(leg.asset_class)[leg.poe])) > self.day:
            self.fixes.append(DelayLift(asset.id, self.day - there))
            self._until(there, f"until {asset.id} can be at {self.wording.place(poe)}")
        self._closed(poe, leg.load)
        route = self.scenario.network.route(asset, poe, pod)
        stops = f" (with fuel at {places(route.stops, self.wording)})" if route and route.stops else ""
        text = f"by {asset.mode} to {self.wording.place(pod)}{stops}"
        if leg.reached == self.day:
            self.steps.append(f"the same day {text}")
        self._until(leg.reached, text)

    def _first_there(self, leg: Passage) -> Asset:
        problem = self.problem
        units = problem.units[problem.units["asset_class"] == leg.asset_class]
        days = units["ready"] + problem.quickest[leg.asset_class, units["start"], leg.poe]
        return self.scenario.asset_by_id[problem.asset_ids[units["asset"][days.argmin()]]]


def too_big(ways: Ways, cut: Cut, room: float, wording: Wording) -> Finding:
    """`room` is the most that the cut could pass with no other cargo."""
    problem, cargo, zero = ways.problem, ways.cargo, ways.problem.first_day
    rows = [problem.rows[window.row] for window in cut]
    blockers = tuple(
        blocker_of(problem.scenario, row, (day + zero for day in window.days), wording)
        for row, window in zip(rows, cut, strict=True)
    )
    names = opening(listed([limit_name(problem.scenario, row, wording) for row in rows]))
    when = when_used(problem, cut, wording)
    part, whole = amount(cargo, room, wording), amount(cargo, cargo.quantity, wording)
    part = part.partition(" ")[0] if cargo.pieces else part  # "2 of its 5 items"
    text = f"{names} can pass only {part} of its {whole} in time, {when}."
    return Finding(Cause.TOO_BIG, text, blockers, widening(problem, cut, cargo.quantity - room))
