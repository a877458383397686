"""Estimates missing lanes, and reroutes lanes round closed canals and straits."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import combinations, permutations

from deploy_core.intake.complete.overrides import NO_ROUTE, override
from deploy_core.intake.geography.globe import nautical_miles, point_of
from deploy_core.intake.geography.passages import PASSAGES
from deploy_core.intake.limits import MOST_PORTS_TO_JOIN
from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.problems import InputError, Spot, quoted
from deploy_core.scenario import Lane, Port, Scenario

LONG_WAY_ROUND = 1.15  # times the usual route


def pair_key(notes: Notes, kind: str, a: str, b: str) -> str:
    """An answer counts whichever way round it names the two."""
    return f"{kind}:{b}:{a}" if f"{kind}:{b}:{a}" in notes.answers else f"{kind}:{a}:{b}"


def missing_lanes(scenario: Scenario) -> list[tuple[Port, Port]]:
    """Pairs of ports of one mode that have coordinates, and no row or chain of rows between them."""
    pairs = combinations([port for port in scenario.ports if point_of(port)], 2)
    return [(a, b) for a, b in pairs if a.mode == b.mode and scenario.network.miles(a.id, b.id) is None]


def with_lanes(scenario: Scenario, notes: Notes, fuel_stops: Collection[str] = ()) -> Scenario:
    """The lanes of fuel stops are many and plain, so they are not listed among the assumptions."""
    closed = scenario.settings.closed_passages
    _warn_of_own_lanes(scenario, notes)
    missing = missing_lanes(scenario)
    if len({port.id for pair in missing for port in pair}) > MOST_PORTS_TO_JOIN:
        message = f"Lanes are estimated between at most {MOST_PORTS_TO_JOIN} ports."
        notes.problems.append(Spot().error(message, "Give a lanes table, or use fewer ports."))
        return scenario
    estimated, barred = [], []
    for a, b in missing:
        if (miles := _real_miles(a, b, closed)) is None:
            text = (
                f"{a.id} to {b.id}: there is no sea route{' with those passages closed' if closed else ''}."
            )
        else:
            way = "by sea" if a.mode == "sea" else "by great circle"
            text = f"{a.id} to {b.id}: {miles:,.0f} nautical miles {way}."
        key = pair_key(notes, "lane", a.id, b.id)
        if miles and key not in notes.answers and (a.id in fuel_stops or b.id in fuel_stops):
            estimated.append(Lane(start=a.id, end=b.id, miles=miles))
        elif (given := override(notes, Topic.LANES, text, key, Lane, "miles", miles)) is not None:
            estimated.append(Lane(start=a.id, end=b.id, miles=given))
        else:
            barred.append((a, b, key))
    # The user's chains become rows, or a shorter chain through an estimated lane would replace them.
    whole = (
        replace(scenario, lanes=(*scenario.lanes, *_chains(scenario), *estimated)) if estimated else scenario
    )
    for a, b, key in barred:
        if whole.network.miles(a.id, b.id) is not None:
            message = f"{a.id} and {b.id} are still joined by a chain of other lanes."
            notes.problems.append(Spot(column=key).warning(message, f"For {NO_ROUTE} at all, bar those too."))
    _warn_of_seaway([(a, b) for a, b in missing if a.mode == "sea"], notes)
    if cut := [(a, b) for a, b, key in barred if key not in notes.answers]:
        message = f"There is no sea route from {cut[0][0].id} to {cut[0][1].id}"
        more = f", nor for {len(cut) - 1:,} other pairs." if len(cut) > 1 else "."
        notes.problems.append(
            Spot().warning(message + more, "Check the closed passages, and where the ports are.")
        )
    return whole


def _warn_of_seaway(pairs: list[tuple[Port, Port]], notes: Notes) -> None:
    for pair in pairs:
        from deploy_core.intake.geography.sea import Waters, waters_of  # a complete scenario never needs it

        ports = {waters_of(point): port for port in pair if (point := point_of(port))}
        if ports.keys() == {Waters.OCEAN, Waters.GREAT_LAKES} and ports[Waters.GREAT_LAKES].depth is None:
            message = f"Ships reach {ports[Waters.GREAT_LAKES].id} by the locks of the St Lawrence Seaway."
            notes.problems.append(Spot().warning(message, "Check that they draw at most 26 feet."))


def with_passages_closed(scenario: Scenario, passages: Iterable[str]) -> Scenario:
    """Lanes whose real route uses one of PASSAGES grow by the detour, or go if there is none.

    Raises InputError if a passage is not known, or a seaport has no coordinates.
    """
    before = scenario.settings.closed_passages
    closed = before | frozenset(passages)
    if unknown := sorted(closed - PASSAGES.keys()):
        message = f"{quoted(unknown[0])} is not a passage that can be closed."
        raise InputError([Spot().error(message, f"Choose from: {', '.join(PASSAGES)}.")])
    seaports = {port.id: port for port in scenario.ports if port.mode == "sea"}
    if lost := [name for name, port in seaports.items() if not point_of(port)]:
        message = (
            f"A passage cannot be closed while seaports have no coordinates: {', '.join(map(quoted, lost))}."
        )
        raise InputError([Spot().error(message, "Give their latitude and longitude in the ports table.")])
    # Every pair gets its own row first, so that no chain stands in for a lane that has changed.
    old = (*scenario.lanes, *_chains(scenario))
    lanes = []
    for lane in old:
        a, b = seaports.get(lane.start), seaports.get(lane.end)
        if (miles := _rerouted(lane.miles, a, b, before, closed) if a and b else lane.miles) is not None:
            lanes.append(replace(lane, miles=miles))
    if len(lanes) < len(old):  # or a chain through an airfield could
        lanes = [lane for lane in lanes if (lane.start in seaports) == (lane.end in seaports)]
    settings = replace(scenario.settings, closed_passages=closed)
    return replace(scenario, lanes=scenario.lanes if tuple(lanes) == old else tuple(lanes), settings=settings)


def _rerouted(miles: float, a: Port, b: Port, before: frozenset[str], closed: frozenset[str]) -> float | None:
    routes = [route for shut in (frozenset[str](), before) if (route := _real_miles(a, b, shut)) is not None]
    if not routes:
        return miles
    usual, detour = min(routes, key=lambda route: abs(route - miles)), _real_miles(a, b, closed)
    if detour is None:
        return None
    goes_round_already = detour > LONG_WAY_ROUND * usual and abs(miles - detour) < 0.05 * detour
    return miles if goes_round_already or detour <= usual else miles + detour - usual


def _real_miles(a: Port, b: Port, closed: frozenset[str]) -> float | None:
    start, end = point_of(a), point_of(b)
    assert start and end
    if a.mode == "air":
        return float(max(1, round(nautical_miles(start, end))))
    from deploy_core.intake.geography.sea import sea_miles  # a complete scenario never needs it

    miles = sea_miles(start, end, closed)
    return None if miles is None else float(max(1, round(miles)))


def _chains(scenario: Scenario) -> list[Lane]:
    """A row for each pair that only a chain of rows joins."""
    rows = {frozenset((lane.start, lane.end)) for lane in scenario.lanes}
    return [
        Lane(start=a.id, end=b.id, miles=miles)
        for a, b in permutations(scenario.ports, 2)
        if a.mode == b.mode
        and frozenset((a.id, b.id)) not in rows
        and (miles := scenario.network.miles(a.id, b.id)) is not None
        and (a.id < b.id or miles != scenario.network.miles(b.id, a.id))
    ]


def _warn_of_own_lanes(scenario: Scenario, notes: Notes) -> None:
    if not (closed := scenario.settings.closed_passages):
        return
    through = []
    for lane in scenario.lanes:
        a, b = scenario.port_by_id[lane.start], scenario.port_by_id[lane.end]
        if a.mode == b.mode == "sea" and not (
            point_of(a) and point_of(b) and _rerouted(lane.miles, a, b, closed, closed) == lane.miles
        ):
            through.append(f"{a.id} to {b.id}")
    if through:
        message = f"Your lanes are kept, though {len(through):,} may use a closed passage: {through[0]}."
        notes.problems.append(Spot().warning(message, "Remove those rows to have them estimated."))
