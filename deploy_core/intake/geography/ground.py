"""Estimates the ground links that no table covers, where a planner would drive."""

from itertools import product

from deploy_core.intake.complete.overrides import override
from deploy_core.intake.geography.access import DAYS_DRIVE, FARTHEST_PORT, Drives
from deploy_core.intake.geography.globe import STATUTE_PER_NAUTICAL, nautical_miles, point_of
from deploy_core.intake.geography.land import WINDING, drive_miles, may_drive
from deploy_core.intake.geography.lanes import pair_key
from deploy_core.intake.geography.moves import carriers, distinct_assets
from deploy_core.intake.notes import Notes, Topic
from deploy_core.scenario import GroundLink, Requirement, Scenario

# Statute miles.
USUAL_HAUL = 500.0  # cargo that could also sail or fly is trucked no farther
FARTHEST_BY_LAND = 4_000.0  # in a straight line, for cargo that must go by land or through a named port
ACROSS_TOWN = 30.0
FEW_HOURS = 0.3  # of a day's drive; so much costs no day
PORT_HAULS = 0.5  # lift is of use if the hauls to its ports are at most this share of the whole road

Pair = tuple[str, str]


def ground_links(
    scenario: Scenario, moves: list[Requirement], access: dict[Pair, Drives], unlinked: set[str], notes: Notes
) -> list[GroundLink]:
    """`access` has the ports chosen for each place and mode. Only `unlinked` places may get links."""
    roads: dict[Pair, float | None] = {
        (place, port): miles for (place, _), drives in access.items() for port, miles in drives.items()
    }
    ships, aircraft = distinct_assets(scenario, "sea"), distinct_assets(scenario, "air")
    places = {place.id for place in scenario.places}

    def is_open(a: str, b: str) -> bool:
        return bool(unlinked & {a, b}) and scenario.network.ground_days(a, b) is None

    def has_lift(cargo: Requirement, road: float) -> bool:
        def haul(mode: str) -> float:
            ends = cargo.origin, cargo.destination
            return sum(min(access.get((end, mode), {end: 0.0}).values(), default=road) for end in ends)

        fleets = ("sea", ships), ("air", aircraft)
        return any(carriers(assets, cargo) and haul(mode) <= PORT_HAULS * road for mode, assets in fleets)

    declined: dict[Pair, float] = {}
    for cargo in moves:
        for end, port in (cargo.origin, cargo.poe), (cargo.destination, cargo.pod):
            if port and is_open(end, port):
                roads[end, port] = _road(scenario, end, port, FARTHEST_BY_LAND)
        pair = cargo.origin, cargo.destination
        if cargo.mode in ("land", "any") and not (cargo.poe or cargo.pod) and is_open(*pair):
            must_drive = cargo.mode == "land" or not scenario.assets
            least = _straight(scenario, *pair, FARTHEST_BY_LAND if must_drive else FARTHEST_PORT)
            if least is None:
                continue
            is_far = least * WINDING > USUAL_HAUL and not must_drive and has_lift(cargo, least * WINDING)
            miles = least * WINDING if is_far else _road(scenario, *pair, FARTHEST_BY_LAND)
            if miles and miles > USUAL_HAUL and not must_drive and has_lift(cargo, miles):
                declined[pair] = miles
            else:
                roads[pair] = miles
    for kind, *ends in (key.split(":") for key in notes.answers):
        if kind == "ground" and len(ends) == 2 and places >= set(ends) and is_open(*ends):
            roads.setdefault((ends[0], ends[1]), 0.0)

    lengths: dict[Pair, float] = {}
    tried: set[frozenset[str]] = set()
    for (a, b), estimate in roads.items():
        if is_open(a, b) and frozenset((a, b)) not in tried:
            key = pair_key(notes, "ground", a, b)
            if estimate or notes.answers.get(key, "").strip():
                tried.add(frozenset((a, b)))
                if (given := _given(notes, key, estimate)) is not None:
                    lengths[a, b] = given
    links = _timed(lengths, FEW_HOURS * scenario.settings.truck_miles_per_day)
    _list(links, {pair: miles for pair, miles in declined.items() if frozenset(pair) not in tried}, notes)
    return links


def _given(notes: Notes, key: str, estimate: float | None) -> float | None:
    if not notes.answer(key):
        return estimate
    miles: float | None = override(notes, Topic.GROUND, "", key, GroundLink, "miles", estimate)
    return miles


def _straight(scenario: Scenario, a: str, b: str, reach: float) -> float | None:
    """Statute miles, if the two are within reach and on one land mass."""
    start, end = point_of(scenario.place(a)), point_of(scenario.place(b))
    if not start or not end or not may_drive(start, end):
        return None
    miles = nautical_miles(start, end) * STATUTE_PER_NAUTICAL
    return miles if miles <= reach else None


def _road(scenario: Scenario, a: str, b: str, reach: float) -> float | None:
    start, end = point_of(scenario.place(a)), point_of(scenario.place(b))
    return drive_miles(start, end) if start and end and _straight(scenario, a, b, reach) is not None else None


def _timed(lengths: dict[Pair, float], few_hours: float) -> list[GroundLink]:
    """Short links take 0 days, shortest first, so long as no chain of them would make a long drive free."""
    free: dict[str, dict[str, float]] = {}  # the miles from a place to those that it reaches in no time
    same_day = set()
    for (a, b), miles in sorted(lengths.items(), key=lambda item: item[1]):
        here, there = free.setdefault(a, {a: 0.0}), free.setdefault(b, {b: 0.0})
        longest = max(here.values()) + miles + max(there.values())
        if miles <= few_hours and (
            b in here or longest <= few_hours + 2 * ACROSS_TOWN or miles <= ACROSS_TOWN
        ):
            same_day.add((a, b))
            for (start, before), (end, after) in (
                product(here.items(), there.items()) if b not in here else ()
            ):
                free[start][end] = free[end][start] = before + miles + after
    return [
        GroundLink(start=a, end=b, mode="truck", miles=miles, days=0.0 if (a, b) in same_day else None)
        for (a, b), miles in lengths.items()
    ]


def _list(links: list[GroundLink], declined: dict[Pair, float], notes: Notes) -> None:
    """The long hauls come first, since they are the likeliest to be wrong."""
    for link in sorted(links, key=lambda link: (link.miles or 0) <= DAYS_DRIVE):
        if not notes.answers.get(key := pair_key(notes, "ground", link.start, link.end), "").strip():
            text = f"{link.start} to {link.end}: {link.miles:,.0f} statute mile{'s' * (link.miles != 1)} by truck"
            if (link.miles or 0) > DAYS_DRIVE:
                text += ". This is a long haul, with no limit on trucks: check that the road is open"
            notes.assume(Topic.GROUND, f"{text}{', within the day' * (link.days == 0)}.", key)
    for (a, b), miles in declined.items():
        text = f"{a} to {b} is not trucked: it is about {round(miles, -1):,.0f} statute miles. Give miles to allow it."
        notes.assume(Topic.GROUND, text, f"ground:{a}:{b}")
