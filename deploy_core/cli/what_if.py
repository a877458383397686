"""Measure the effect of a change: search a scenario and a changed one alike, from one plan."""

import argparse
import time

from deploy_core.cli import solve
from deploy_core.cli.brief import say_faults
from deploy_core.cli.common import Exit, answer, load, say
from deploy_core.cli.watch import Watch
from deploy_core.plan import check_plan
from deploy_core.plan.files import read_plan
from deploy_core.report.summary import LACKED_SEARCH
from deploy_core.system.folders import make_writable


def declare(parser: argparse.ArgumentParser) -> None:
    solve.declare(parser)
    parser.add_argument(
        "--changed",
        nargs="+",
        required=True,
        metavar="SCENARIO",
        help="the whole changed scenario: such as the first one, followed by the tables that differ",
    )
    parser.add_argument("--plan", required=True, metavar="FILE", help="the first scenario's shipments.csv")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> Exit:
    from deploy_core.report.export.effect import (
        BASE_FOLDER,
        EFFECT_FILE,
        WHAT_IF_FOLDER,
        effect_sentences,
        write_effect,
    )

    began = time.monotonic()
    if solve.lacks_solver(args):
        return Exit.BAD_INPUT
    scenario, reading = load(args)
    say("The changed scenario:")
    changed, changed_reading = load(argparse.Namespace(**vars(args) | {"scenario": args.changed}))
    plan = read_plan(args.plan)
    if faults := check_plan(scenario, plan).faults:
        say_faults(faults, "nothing was planned")
        return Exit.PLAN_FAILS
    for written, folder in (scenario, BASE_FOLDER), (changed, WHAT_IF_FOLDER):
        solve.spare_the_inputs([*args.scenario, *args.changed], args.out / folder, written)
    with solve.writing(args.out):  # now, rather than lose a long search
        make_writable(args.out)
    with Watch(began) as watch:
        from deploy_core.solve.effect.paired_search import what_if

        effect = what_if(scenario, changed, plan, args.objective, **solve.search_options(args, watch))
        with solve.writing(args.out):
            write_effect(effect, args.out, reading.assumptions, changed_reading.assumptions)
    answer(effect_sentences(effect))
    if effect.base.lacked_search or effect.changed.lacked_search:
        from deploy_core.solve.search.kernel.cache import advice

        say(f"This plan {LACKED_SEARCH} {advice('Run it again')}")
    say(f"Wrote {args.out / BASE_FOLDER}, {args.out / WHAT_IF_FOLDER} and {args.out / EFFECT_FILE}.")
    return Exit.OK
