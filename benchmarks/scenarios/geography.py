"""A theatre as a scenario that has places and distances, but no cargo, lift or limits yet."""

import math
from itertools import combinations, pairwise

from benchmarks.scenarios.theatres import HOME, Place, Theatre
from deploy_core.scenario import GroundLink, Lane, Port, Scenario, Site

EARTH_RADIUS = 3440.1  # nautical miles
ROAD_MILES_PER_NAUTICAL_MILE = 1.45  # statute miles, and roads wind
SEA_DETOUR = 1.03  # for channels and traffic schemes
LONGEST_DRIVE = 450  # beyond it, cargo goes by rail
EQUIPMENT = frozenset({"crane", "ramp"})


def great_circle(a: Place, b: Place) -> float:
    lat_a, lat_b, across = map(math.radians, (a.latitude, b.latitude, b.longitude - a.longitude))
    half = math.sin((lat_b - lat_a) / 2) ** 2 + math.cos(lat_a) * math.cos(lat_b) * math.sin(across / 2) ** 2
    return 2 * EARTH_RADIUS * math.asin(math.sqrt(half))


def cut_down(theatre: Theatre, places_a_side: int) -> Theatre:
    """The first few places of each kind, at home and abroad, on one foreign land."""
    abroad = next(site.land for site in theatre.sites if site.land != HOME)

    def first(places: tuple[Place, ...]) -> tuple[Place, ...]:
        sides = ([place for place in places if place.land == land] for land in (HOME, abroad))
        return tuple(place for side in sides for place in side[:places_a_side])

    seaports = first(theatre.seaports)
    passed_by = tuple(port for port in theatre.seaports if port not in seaports)
    headlands = theatre.headlands + passed_by
    return Theatre(first(theatre.sites), seaports, first(theatre.airfields), headlands, theatre.seaways)


def empty_scenario(theatre: Theatre) -> Scenario:
    ports = [
        Port(id=p.id, name=p.name, mode=mode, latitude=p.latitude, longitude=p.longitude, equipment=equipment)
        for places, mode, equipment in (
            (theatre.seaports, "sea", EQUIPMENT),
            (theatre.airfields, "air", frozenset[str]()),
        )
        for p in places
    ]
    sites = [Site(id=p.id, name=p.name, latitude=p.latitude, longitude=p.longitude) for p in theatre.sites]
    ground = [
        _ground_link(site, port)
        for site in theatre.sites
        for port in theatre.seaports + theatre.airfields
        if site.land == port.land
    ]
    flights = [
        Lane(start=a.id, end=b.id, miles=round(great_circle(a, b)))
        for a, b in combinations(theatre.airfields, 2)
    ]
    lanes = _sea_lanes(theatre) + flights
    return Scenario(ports=tuple(ports), sites=tuple(sites), ground=tuple(ground), lanes=tuple(lanes))


def _ground_link(site: Place, port: Place) -> GroundLink:
    miles = round(great_circle(site, port) * ROAD_MILES_PER_NAUTICAL_MILE)
    return GroundLink(
        start=site.id, end=port.id, mode="truck" if miles <= LONGEST_DRIVE else "rail", miles=miles
    )


def _sea_lanes(theatre: Theatre) -> list[Lane]:
    named = {place.name: place for place in theatre.seaports + theatre.headlands}
    legs = [
        Lane(start=a, end=b, miles=great_circle(named[a], named[b]))
        for seaway in theatre.seaways
        for a, b in pairwise(seaway.split(" - "))
    ]
    chart = Scenario(lanes=tuple(legs)).network
    return [
        Lane(start=a.id, end=b.id, miles=round(miles * SEA_DETOUR))
        for a, b in combinations(theatre.seaports, 2)
        if (miles := chart.miles(a.name, b.name)) is not None
    ]
