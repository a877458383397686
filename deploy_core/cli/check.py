"""Check any plan against a scenario, and print its measures and faults as JSON."""

import argparse
import json
from dataclasses import asdict

from deploy_core.cli.common import Exit, add_scenario, answer, load_scenario
from deploy_core.plan import check_plan
from deploy_core.plan.files import read_plan


def declare(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("--plan", required=True, metavar="FILE", help="the plan's shipments.csv")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> Exit:
    check = check_plan(load_scenario(args), read_plan(args.plan))
    faults = [fault.message for fault in check.faults]
    answer(json.dumps({"valid": check.valid, **asdict(check.measures), "faults": faults}, indent=2))
    return Exit.OK if check.valid else Exit.PLAN_FAILS
