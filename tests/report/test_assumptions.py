from dataclasses import replace

from deploy_core.intake import Assumption, Reading, Topic
from deploy_core.intake.notes import Figure, FoundPlace
from deploy_core.report.brief import Brief
from deploy_core.report.data.assumptions import in_own_names, ranked_assumptions, rests_on
from deploy_core.scenario import GroundLink, Port
from tests.cases import ship
from tests.report.plans import relay, two_trips

HAUL = Assumption(Topic.GROUND, "FORT to HOME: 400 statute miles by truck.", "ground:FORT:HOME")
LANE = Assumption(Topic.LANES, "AWAY to HOME: 1,200 nautical miles by sea.", "lane:AWAY:HOME")
UNUSED = [Assumption(Topic.LANES, f"HOME to P{n}: 9 nautical miles.", f"lane:HOME:P{n}") for n in range(1500)]
OBVIOUS = Assumption(Topic.FLEET, "SHIP goes by sea.", "cell:fleet.csv:2:mode", ("sea", "air"))


def figure(asset, column, amount, topic=Topic.FIGURES, kind="RoRo"):
    return Assumption(topic, "", f"{column}:{asset}", figure=Figure(asset, column, amount, "estimate", kind))


def reading(*assumptions):
    return Reading(None, (), assumptions)


def test_only_what_the_plan_uses_is_ranked_and_a_long_haul_outranks_a_lane():
    assert ranked_assumptions(two_trips(), reading(*UNUSED, OBVIOUS, LANE, HAUL)) == [HAUL, LANE]


def test_a_short_drive_matters_less_than_a_lane():
    ground = (
        GroundLink(start="FORT", end="HOME", mode="truck", miles=5),
        GroundLink(start="AWAY", end="CAMP", mode="truck", days=1),
    )
    assert ranked_assumptions(two_trips(ground=ground), reading(HAUL, LANE)) == [LANE, HAUL]


def test_what_carries_late_cargo_outranks_what_does_not():
    boat, helo = figure("BOAT", "speed", "10 knots"), figure("HELO", "speed", "100 knots", kind="Helicopter")
    assert ranked_assumptions(relay(), reading(helo, boat)) == [boat, helo]


def test_a_brief_leads_with_seven_at_most_and_keeps_the_rest():
    ships = [ship(), *(ship(f"S{n}") for n in range(9))]
    figures = [figure(each.id, "speed", "10 knots", kind=each.id) for each in ships]
    brief = Brief(two_trips(assets=tuple(ships)), reading=reading(*UNUSED, OBVIOUS, *figures, LANE, HAUL))
    leading = [text for _, text in brief.leading_assumptions]
    assert len(leading) == 7 and {HAUL.text, LANE.text, "SHIP: speed 10 knots."} <= set(leading)
    assert OBVIOUS.text not in leading
    assert (OBVIOUS.topic, OBVIOUS.text, False) in brief.every_assumption
    assert len(brief.every_assumption) > len(UNUSED)


def test_a_proof_names_the_figures_that_late_cargo_meets():
    figures = (
        figure("SHIP", "draught", "30 feet"),  # no port has a depth
        figure("SHIP", "speed", "10 knots"),
        figure("SHIP", "capacity", "1,000 short tons", Topic.FLEET),
    )
    generous = Assumption(Topic.PORTS, "HOME has no limit.", "throughput:HOME")
    assert rests_on(two_trips(), reading(*figures, generous)).endswith(
        "these. SHIP (RoRo): capacity 1,000 tons, speed 10 knots."
    )
    assert rests_on(two_trips(), reading(generous, OBVIOUS)) == ""


def test_ids_give_way_to_names():
    view = two_trips(ports=(Port(id="HOME", name="Oakland", mode="sea"), Port(id="AWAY", mode="sea")))
    assert in_own_names(view, replace(LANE, text="AWAY to HOME, HOMEWARD.")) == "AWAY to Oakland, HOMEWARD."


def test_a_doubtful_place_comes_first():
    camp = Assumption(Topic.PLACES, "CAMP is in Spain.", "place:CAMP")
    found = FoundPlace("CAMP", camp.key, "city", "Camp, Spain", "Camp [43, -2]", (43.0, -2.0))
    for doubt, first in ("", HAUL), ("It is far from the rest.", camp):
        read = replace(reading(HAUL, camp), places=(replace(found, doubt=doubt),))
        assert ranked_assumptions(two_trips(), read)[0] == first


def test_a_road_not_driven_matters_to_late_cargo_between_its_ends():
    declined = Assumption(Topic.GROUND, "CAMP to FORT is not trucked.", "ground:CAMP:FORT")
    assert rests_on(two_trips(), reading(declined)).endswith(declined.text)


def test_ships_of_one_type_share_a_line_only_if_their_figures_agree():
    rates = {"SHIP": "900", "TWIN": "900", "SMALL": "400"}
    figures = [figure(name, "handling_rate", rate) for name, rate in rates.items()]
    view = two_trips(assets=tuple(map(ship, rates)))
    assert rests_on(view, reading(*figures)).endswith("SHIP and TWIN (RoRo): handling rate 900.")


def test_a_depth_matters_only_if_it_keeps_a_ship_out():
    depth = Assumption(Topic.PORTS, "AWAY: depth 30 feet.", "depth:AWAY")
    ports = Port(id="HOME", mode="sea"), Port(id="AWAY", mode="sea", depth=30.0)
    for draught, ranked in (25.0, []), (35.0, [depth]):
        view = two_trips(ports=ports, assets=(ship(), ship("BIG", draught=draught)))
        assert ranked_assumptions(view, reading(depth)) == ranked
