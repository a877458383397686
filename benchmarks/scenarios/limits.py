"""Limits that lie just above what a planted plan uses."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import TypeVar

from deploy_core.plan import Plan
from deploy_core.plan.ground import link_tons
from deploy_core.plan.measures import berth_hours_used, throughput
from deploy_core.scenario import Scenario

HEADROOM = 1.1  # a capacity, over its busiest day in the plan

K = TypeVar("K", bound=Hashable)


def with_limits(scenario: Scenario, plan: Plan) -> Scenario:
    """On ports, berths and sites. A place that the plan leaves unused gets the lowest of the others."""
    tons, hours = _capacities(throughput(scenario, plan)), _peaks(berth_hours_used(scenario, plan))
    least = min(tons.values())
    ports = [
        replace(
            port, capacity=tons.get(port.id, least), berths=math.ceil(hours.get(port.id, 1) / port.open_hours)
        )
        for port in scenario.ports
    ]
    sites = [replace(site, capacity=tons.get(site.id, least)) for site in scenario.sites]
    return replace(scenario, ports=tuple(ports), sites=tuple(sites))


def with_road_limits(scenario: Scenario, plan: Plan) -> Scenario:
    tons = _capacities(link_tons(scenario, plan))
    ground = [
        replace(link, capacity=tons.get((min(link.start, link.end), max(link.start, link.end))))
        for link in scenario.ground
    ]
    return replace(scenario, ground=tuple(ground))


def _peaks(daily: Mapping[tuple[K, int], float]) -> dict[K, float]:
    peaks: dict[K, float] = {}
    for (key, _), amount in daily.items():
        peaks[key] = max(peaks.get(key, 0), amount)
    return peaks


def _capacities(daily: Mapping[tuple[K, int], float]) -> dict[K, int]:
    return {key: math.ceil(peak * HEADROOM / 10) * 10 for key, peak in _peaks(daily).items()}
