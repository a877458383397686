"""Closes the busiest POD for its busiest ten days, and sets a short replan beside a long solve from scratch.

python -m benchmarks.replanning [SCENARIO...] [--seeds N]; without a scenario, a usual surge is generated.
"""

import argparse
import subprocess
import sys
from collections import Counter
from dataclasses import replace

from benchmarks.generate import generate
from deploy_core import Scenario, make_plan, read_scenario
from deploy_core.plan import Plan
from deploy_core.plan.voyages import voyages_kept
from deploy_core.scenario import Outage
from deploy_core.solve.replan.replanning import replan

DAYS, SCRATCH_SECONDS, REPLAN_SECONDS = 10, 30, 10


def worst_closure(plan: Plan) -> Outage:
    tons: Counter[tuple[str, int]] = Counter()
    for x in plan:
        if x.pod is not None and x.unload_day is not None:
            tons.update({(x.pod, x.unload_day - back): round(x.quantity) for back in range(DAYS)})
    (port, first), _ = tons.most_common(1)[0]
    return Outage(place=port, first_day=first, last_day=first + DAYS - 1, capacity=0.0)


def table_row(scenario: Scenario, seed: int) -> str:
    base = make_plan(scenario, time_limit=SCRATCH_SECONDS, seed=seed)
    outage = worst_closure(base.shipments)
    changed = replace(scenario, outages=(*scenario.outages, outage))
    scratch = make_plan(changed, time_limit=SCRATCH_SECONDS, seed=seed)
    again = replan(changed, base.shipments, time_limit=REPLAN_SECONDS, seed=seed)
    cells = [
        f"`{scenario.name}`",
        f"{outage.place}, days {outage.first_day} to {outage.last_day}",
        *(
            f"{result.value:,.0f}" + (f", {result.missed:,.0f} t missed" if result.missed else "")
            for result in (base, scratch, again)
        ),
        f"{again.value / scratch.value:.2f}" if scratch.value else "",
        f"{again.seconds:.1f}",
        *(f"{voyages_kept(base.shipments, result.shipments):.0%}" for result in (again, scratch)),
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*")
    parser.add_argument("--seeds", type=int, default=1)
    args = parser.parse_args()
    subprocess.run([sys.executable, "-m", "deploy_core.solve.search.kernel"], check=True)
    print(
        "| Case | Closed | Base | From scratch | Replan | Ratio | Replan s | Voyages kept | Kept from scratch |"
    )
    print("|---|---|--:|--:|--:|--:|--:|--:|--:|")
    for scenario in [*map(read_scenario, args.scenarios)] or [generate("surge", "usual", seed=1).scenario]:
        for seed in range(args.seeds):
            print(table_row(scenario, seed), flush=True)


if __name__ == "__main__":
    main()
