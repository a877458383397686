"""Whether a what-if's effect is the change's own: `python -m benchmarks.effects SCENARIO...`.

The busiest port of debarkation is closed for its busiest week. Three seeds must agree with each other, and with
a long search from scratch. With --control, it also closes a port on a day when the base plan does not use it.
"""

import argparse
from collections import Counter
from typing import Any

from deploy_core import Result, Scenario, make_plan, read_scenario
from deploy_core.plan.voyages import voyages_kept
from deploy_core.scenario.changes import LimitPlace
from deploy_core.solve.effect.paired_search import what_if

SLACK_DAYS_A_TON = 0.01


def closures(base: Result) -> tuple[LimitPlace, LimitPlace]:
    landed = Counter[tuple[str, int]]()
    for shipment in base.shipments:
        if shipment.pod:
            landed[shipment.pod, shipment.unload_day or 0] += round(shipment.quantity)
    port = max(
        {pod for pod, _ in landed}, key=lambda pod: (sum(t for (p, _), t in landed.items() if p == pod), pod)
    )
    days = sorted(day for pod, day in landed if pod == port)
    first = max(days, key=lambda day: sum(landed[port, day + later] for later in range(7)))
    return LimitPlace(port, first, first + 6), LimitPlace(port, days[-1] + 20, days[-1] + 20)


def measure(scenario: Scenario, args: argparse.Namespace) -> None:
    def budget(seconds: float) -> dict[str, Any]:
        if args.moves_a_second:
            return {"iterations": round(seconds * args.moves_a_second), "time_limit": 1.0}
        return {"time_limit": seconds}

    base = make_plan(scenario, **budget(args.base_seconds))
    closure, control = closures(base)
    print(
        f"{scenario.name}: base {base.missed:,.0f} t missed, {base.value:,.0f} ton-days. {closure.sentence()}."
    )
    changed, effects = closure.apply(scenario), []
    trials = [("closure", changed, seed) for seed in range(args.seeds)]
    trials += [("control", control.apply(scenario), 0)] * args.control
    for name, other, seed in trials:
        effect = what_if(scenario, other, base, seed=seed, **budget(args.seconds))
        effects += [effect] * (name == "closure")
        kept = [voyages_kept(plan.shipments, effect.changed.shipments) for plan in (base, effect.base)]
        print(
            f"  {name}, seed {seed}: {effect.difference[0]:+,.0f} t, {effect.difference[1]:+,.0f} ton-days;"
            f" {effect.judgement.certainty}, noise {effect.judgement.noise[1]:,.0f};"
            f" {effect.base.value:,.0f} to {effect.changed.value:,.0f};"
            f" voyages kept {kept[0]:.0%} of those given, {kept[1]:.0%} of the base's; {effect.changed.seconds:.1f} s",
            flush=True,
        )
    steps, slack = [effect.difference[1] for effect in effects], SLACK_DAYS_A_TON * scenario.tons
    spread, allowed = max(steps) - min(steps), 0.2 * abs(sum(steps)) / len(steps) + slack
    print(f"  Seeds differ by {spread:,.0f}; {allowed:,.0f} is allowed.")
    if args.scratch_seconds:
        scratch = make_plan(changed, **budget(args.scratch_seconds))
        worst = max(effect.changed.value for effect in effects)
        print(
            f"  Worst {worst:,.0f}; from scratch {scratch.value:,.0f}; {1.1 * scratch.value + slack:,.0f} is allowed."
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="+")
    parser.add_argument("--base-seconds", type=float, default=30.0)
    parser.add_argument("--seconds", type=float, default=20.0)
    parser.add_argument("--scratch-seconds", type=float, default=120.0, help="0 leaves that search out")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument(
        "--moves-a-second", type=int, help="budgets of moves in place of time, for a busy machine"
    )
    parser.add_argument("--control", action="store_true")
    args = parser.parse_args()
    for source in args.scenarios:
        measure(read_scenario(source), args)


if __name__ == "__main__":
    main()
