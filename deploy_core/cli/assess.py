"""Say in seconds whether everything can arrive on time, and what no plan can beat."""

import argparse
import json
import time

from deploy_core.cli.common import Exit, add_scenario, answer, bounded, load
from deploy_core.plan import Objective


def declare(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("--json", action="store_true", help="write the answer as JSON")
    parser.add_argument(
        "--time-limit",
        type=bounded(float, 0),
        metavar="SECONDS",
        help="more can tighten the bounds and settle the verdict (default: 2.2; 25 over 1,500 requirements)",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> Exit:
    began = time.monotonic()
    scenario, reading = load(args)
    from deploy_core.explain.assess import assess, usual_seconds
    from deploy_core.explain.assessment import Verdict
    from deploy_core.report.data.assumptions import rests_on
    from deploy_core.report.view import PlanView

    seconds = usual_seconds(scenario) if args.time_limit is None else args.time_limit
    assessment = assess(scenario, time_limit=max(0.0, seconds - (time.monotonic() - began)))
    if args.json:
        answer(json.dumps(assessment.to_json(), indent=2, allow_nan=False))
    else:
        bounds = (f"  {objective:<10}{assessment.bound_sentence(objective)}" for objective in Objective)
        verdict = f"{assessment.verdict.capitalize()}. {assessment.sentence()} {reading.dropped_sentence}"
        proven = assessment.verdict is Verdict.NOT_SUPPORTABLE
        figures = rests_on(PlanView(scenario, assessment.plan), reading) if proven else ""
        answer("\n".join([verdict.strip(), *[figures] * bool(figures), "", *bounds]))
    return Exit.OK
