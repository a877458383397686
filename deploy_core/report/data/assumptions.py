"""Which assumptions a plan rests on. One that touches no cargo that moves, or should move, is not among them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

from deploy_core.intake import Assumption, Reading, Topic
from deploy_core.intake.complete.figures import LABELS
from deploy_core.intake.notes import Figure
from deploy_core.plan.ground import ground_moves
from deploy_core.report.view import PlanView
from deploy_core.scenario import Asset, Requirement
from deploy_core.scenario.changes.wording import listed
from deploy_core.scenario.compatibility import may_call, may_carry

# How much harm a wrong assumption does, for the same share of the cargo: by its key's first word, else its topic.
RISK = {
    "capacity": 1.0,
    "speed": 0.8,
    **dict.fromkeys(("hours_per_day", "turnaround_hours", "handling_rate", "range"), 0.6),
    "area": 0.4,
    **dict.fromkeys(("seats", "cargo_types"), 0.15),
    **dict.fromkeys(("unit", "tons", "priority"), 0.15),
    "candidate": 0.25,  # a port that was added
    Topic.GROUND: 1.0,
    Topic.PORTS: 0.3,
    Topic.LANES: 0.1,  # they are measured on a map
    Topic.PLACES: 0.05,
}
USUAL_RISK = 0.2
PLAIN_READING = 0.02  # of a file: which table or column something is
DOUBTFUL_PLACE = 2.0  # added to its weight, so that it outranks all else
BARS_CARGO = 2.0  # likewise
LONG_HAUL = 400  # statute miles; a shorter estimated road counts for less
MOST_OF_A_TOPIC = 3
FIGURES_OF_A_TYPE = 3
LINES_BEHIND_A_PROOF = 3
PHRASES = {"hours_per_day": "{} under way a day", "seats": "{} seats", "cargo_types": "carries {}"}
TAGGED_AS = {Topic.PORTS: Topic.PLACES, Topic.FIGURES: Topic.FLEET}


def ranked_assumptions(view: PlanView, reading: Reading) -> list[Assumption]:
    """Those that the plan rests on, by the share of all cargo that each touches plus its share of the trouble."""
    every, troubled = _shares(view)
    weights = {
        each: _weight(view, each, every) + _weight(view, each, troubled) for each in reading.assumptions
    }
    doubtful = {place.key for place in reading.places if place.doubt}
    return _heaviest_first(
        {each: weight + DOUBTFUL_PLACE * (each.key in doubtful) for each, weight in weights.items()}
    )


def figures_behind_trouble(view: PlanView, reading: Reading) -> list[Assumption]:
    """The assumed figures that touch cargo which is not on time. Those that touch most of it come first."""
    troubled = _shares(view)[1]
    late = (outcome.requirement for outcome in view.outcomes if outcome.shortfall)
    stranded = [cargo for cargo in late if not any(_takes(asset, cargo) for asset in view.scenario.assets)]
    return _heaviest_first(
        {
            each: _weight(view, each, troubled) + BARS_CARGO * _bars(view, each.figure, stranded)
            for each in reading.assumptions
            if _is_limit(each)
        }
    )


def _takes(asset: Asset, cargo: Requirement) -> bool:
    return may_carry(asset, cargo) and not (cargo.passengers and asset.seats == 0)


def _bars(view: PlanView, figure: Figure | None, stranded: list[Requirement]) -> bool:
    """Whether a figure is why its asset cannot take cargo that no other can, as with a tanker's seats."""
    if figure is None or not (asset := view.scenario.asset_by_id.get(figure.asset)):
        return False
    suited = (cargo for cargo in stranded if cargo.mode in ("any", asset.mode))
    if figure.column == "seats":
        return asset.seats == 0 and any(cargo.passengers for cargo in suited)
    return figure.column == "cargo_types" and any(not may_carry(asset, cargo) for cargo in suited)


def rests_on(view: PlanView, reading: Reading) -> str:
    """A sentence to follow "not supportable", or nothing if the cargo in trouble meets no assumed figure."""
    if not (lines := leading_lines(view, figures_behind_trouble(view, reading), LINES_BEHIND_A_PROOF)):
        return ""
    return " ".join(["The proof may rest on assumed figures, above all these.", *(text for _, text in lines)])


def _heaviest_first(weights: dict[Assumption, float]) -> list[Assumption]:
    return sorted((each for each in weights if weights[each]), key=lambda each: -weights[each])


def leading_lines(view: PlanView, ranked: Iterable[Assumption], most: int) -> list[tuple[str, str]]:
    """A topic and a sentence for the first few. A type's figures share a line, and no topic crowds out the rest."""
    groups: dict[object, list[Assumption]] = defaultdict(list)
    for each in ranked:
        groups[each.figure.kind if each.figure else each].append(each)
    topics, lines = Counter[Topic](), []
    for first, *others in groups.values():
        topic = Topic.FIGURES if first.figure else first.topic
        topics[topic] += 1
        if topics[topic] <= MOST_OF_A_TOPIC:
            figures = [each.figure for each in (first, *others) if each.figure]
            lines.append(
                (topic.value, _figures_line(view, figures) if figures else in_own_names(view, first))
            )
    return lines[:most]


def _figures_line(view: PlanView, figures: list[Figure]) -> str:
    """The weightiest figures of the weightiest asset, and the others of its type that have the same."""
    phrases: dict[str, list[str]] = defaultdict(list)
    for figure in figures:
        form = PHRASES.get(figure.column, f"{LABELS[figure.column]} {{}}")
        phrases[figure.asset].append(form.format(view.display.restate(figure.amount)))
    shown = phrases[figures[0].asset][:FIGURES_OF_A_TYPE]
    assets = [asset for asset, own in phrases.items() if set(shown) <= set(own)]
    kind = "" if figures[0].kind in assets else f" ({figures[0].kind})"
    return f"{listed(assets)}{kind}: {', '.join(shown)}."


def in_own_names(view: PlanView, assumption: Assumption) -> str:
    """Its sentence, with the names of the places that it gives by their ids."""
    ids = {part for part in assumption.key.split(":")[1:] if _is_place(view, part)}
    if not ids or assumption.key.startswith("place:"):
        return assumption.text
    pattern = "|".join(map(re.escape, sorted(ids, key=len, reverse=True)))

    def named(found: re.Match[str]) -> str:
        return found[0] if (name := view.place_name(found[0])) in assumption.text else name

    return re.sub(rf"(?<!\w)(?:{pattern})(?!\w)", named, assumption.text)


def _is_place(view: PlanView, name: str) -> bool:
    return name in view.scenario.port_by_id or name in view.scenario.site_by_id


def _is_limit(assumption: Assumption) -> bool:
    """Whether a better figure could turn "not supportable". A port assumed to be unlimited cannot."""
    generous = assumption.key.startswith(("throughput:", "equipment:", "transfer_days:"))
    return assumption.topic not in (Topic.PLACES, Topic.FILES) and not generous


def _weight(view: PlanView, assumption: Assumption, shares: dict[str, float]) -> float:
    word, _, subject = assumption.key.partition(":")
    risk = RISK.get(word) or RISK.get(assumption.topic, USUAL_RISK)
    if assumption.topic is Topic.FILES:
        # A reading that the user can reverse, such as the unit of weight, touches everything.
        return RISK.get(word, PLAIN_READING) * bool(assumption.choices) * shares.get("", 0.0)
    weight = risk * shares.get(_tag(assumption.topic, subject), 0.0)
    if assumption.topic is Topic.PORTS and word in ("runway", "depth") and not _keeps_out(view, subject):
        return 0.0
    if weight and assumption.figure and assumption.figure.column in _idle_figures(view):
        return 0.0
    if weight and assumption.topic is Topic.GROUND:
        start, _, end = subject.partition(":")
        if (miles := view.scenario.network.ground_miles(start, end)) is not None:
            weight *= min(1.0, miles / LONG_HAUL)
    return weight


@lru_cache(maxsize=4)
def _idle_figures(view: PlanView) -> set[str]:
    """An asset's figures that nothing in the scenario is measured against."""
    cargo, ports = view.scenario.requirements, view.scenario.ports
    used = {
        "area": any(each.area for each in cargo),
        "seats": any(each.passengers for each in cargo),
        "draught": any(port.depth is not None for port in ports),
        "runway": any(port.runway is not None for port in ports),
    }
    return {column for column in used if not used[column]}


def _keeps_out(view: PlanView, port_id: str) -> bool:
    port = view.scenario.port_by_id.get(port_id)
    return port is not None and any(
        a.mode == port.mode and not may_call(a, port) for a in view.scenario.assets
    )


def _tag(topic: Topic, subject: str) -> str:
    return f"{TAGGED_AS.get(topic, topic)}:{subject.casefold()}"


@lru_cache(maxsize=4)
def _shares(view: PlanView) -> tuple[dict[str, float], dict[str, float]]:
    """By tag, the share of all the tons that it touches, and of those not on time. The empty tag touches all."""
    tons: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))  # by requirement, then tag
    for requirement, tags, amount in _touches(view):
        for tag in tags:
            tons[requirement][tag] += amount
    every: dict[str, float] = defaultdict(float, {"": 1.0})
    troubled: dict[str, float] = defaultdict(float)
    for outcome in view.outcomes:
        cargo = outcome.requirement
        if not cargo.quantity:
            continue
        ends = {
            _tag(Topic.PLACES, name)
            for end in (cargo.origin, cargo.destination)
            for name in _names(view, end)
        }
        touched = tons[cargo.id] | dict.fromkeys(ends, cargo.quantity)
        share = view.prominence(cargo, cargo.quantity)
        for tag, amount in touched.items():
            every[tag] += share * amount / cargo.quantity
        if outcome.shortfall and view.measures.shortfall:
            # An asset that could have carried it matters too, though less than one that did.
            able = (_tag(Topic.FLEET, asset.id) for asset in view.scenario.assets if may_carry(asset, cargo))
            for tag, amount in (dict.fromkeys(able, cargo.quantity / 4) | touched).items():
                troubled[tag] += amount / cargo.quantity * outcome.shortfall / view.measures.shortfall
            # So does a road between its ends that was assumed not to be driven.
            if view.scenario.network.ground_days(cargo.origin, cargo.destination) is None:
                for pair in f"{cargo.origin}:{cargo.destination}", f"{cargo.destination}:{cargo.origin}":
                    troubled[_tag(Topic.GROUND, pair)] += outcome.shortfall / view.measures.shortfall
    return dict(every), dict(troubled)


def _names(view: PlanView, place: str) -> set[str]:
    return {place, view.scenario.place(place).name or place}


def _touches(view: PlanView) -> Iterator[tuple[str, set[str], float]]:
    """For journeys that are alike: their requirement, the tags of what they use, and their tons."""
    alike = defaultdict(list)
    for journey in view.journeys:
        alike[journey.requirement, tuple((leg.asset, leg.poe, leg.pod) for leg in journey.legs)].append(
            journey
        )
    for (requirement, legs), journeys in alike.items():
        tags = set()
        for asset, poe, pod in legs:
            if asset and poe and pod:
                tags |= {
                    _tag(Topic.FLEET, asset),
                    _tag(Topic.LANES, f"{poe}:{pod}"),
                    _tag(Topic.LANES, f"{pod}:{poe}"),
                }
                ports = poe, pod, view.scenario.asset_by_id[asset].location
                tags |= {_tag(Topic.PLACES, name) for port in ports for name in _names(view, port)}
        for move in ground_moves(view.scenario, journeys[0]):
            for start, end in view.scenario.network.ground_links(move.start, move.end):
                tags |= {_tag(Topic.GROUND, f"{start}:{end}"), _tag(Topic.GROUND, f"{end}:{start}")}
        yield requirement, tags, sum(journey.quantity for journey in journeys)
