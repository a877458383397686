"""Write a plan's brief: slides, a web page or a workbook."""

import argparse
import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from deploy_core.cli.common import Exit, add_scenario, load, say, write_whole
from deploy_core.intake.formats.sources import refusal
from deploy_core.plan import Objective, check_plan
from deploy_core.plan.checker import Fault
from deploy_core.plan.files import PLAN_FILE, read_plan
from deploy_core.solve.effect.sharing import as_result
from deploy_core.solve.files import SUMMARY_FILE

if TYPE_CHECKING:
    from deploy_core.explain.assessment import Assessment
    from deploy_core.explain.remedy import Remedy
    from deploy_core.report.view import PlanView

MOST_FAULTS = 10
NO_REMEDY = "No single change was found to help, so the brief has no options."


def declare(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("--plan", required=True, metavar="FILE", help="the plan's shipments.csv")
    parser.add_argument(
        "--out", required=True, type=Path, metavar="FILE", help="a .pptx, .html or .xlsx file"
    )
    parser.add_argument(
        "--options", action="store_true", help="if cargo is late, also find and measure what would fix it"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> Exit:
    from deploy_core.report.brief import Brief
    from deploy_core.report.export import EXPORTS
    from deploy_core.report.view import PlanView

    out: Path = args.out
    if (export := EXPORTS.get(out.suffix.lower())) is None:
        raise refusal(
            str(out),
            "A brief cannot be written in this form.",
            f"End the name with one of: {', '.join(EXPORTS)}.",
        )
    if out.resolve() in (Path(source).resolve() for source in (*args.scenario, args.plan)):
        raise refusal(
            str(out), "The brief would overwrite one of its own inputs.", "Give --out another name."
        )
    (scenario, reading), plan = load(args), read_plan(args.plan)
    if faults := check_plan(scenario, plan).faults:
        say_faults(faults, "no brief was written")
        return Exit.PLAN_FAILS
    view = PlanView(scenario, plan)
    brief = Brief(
        view,
        lacked_search=_lacked_search(Path(args.plan)),
        assessment=_assessment(view),
        reading=reading,
        remedies=_remedies(view) if args.options else (),
    )
    write_whole(out, export.write(brief), "Close it if it is open, or give --out another place.")
    say(f"Wrote {out}.")
    if view.measures.shortfall and not brief.remedies:
        say(NO_REMEDY if args.options else "To add what would fix the lateness, run it again with --options.")
    return Exit.OK


def say_faults(faults: Sequence[Fault], outcome: str) -> None:
    say("\n".join(fault.message for fault in faults[:MOST_FAULTS]))
    say(f"The plan breaks the rules of this scenario, so {outcome}. `check` lists every fault.")


def _lacked_search(plan: Path) -> bool:
    """As the summary that `solve` wrote beside the plan says, if there is one."""
    folder = plan.parent if plan.name == PLAN_FILE else plan
    try:
        return json.loads((folder / SUMMARY_FILE).read_bytes())["lacked_search"] is True
    except (OSError, ValueError, LookupError, TypeError):
        return False


def _remedies(view: "PlanView") -> "tuple[Remedy, ...]":
    if not view.measures.shortfall:
        return ()
    from deploy_core.explain.remedies import find_remedies
    from deploy_core.workspace.study import seconds_for_trial

    say("Trying the likeliest changes.")
    return find_remedies(view.scenario, view.plan, seconds_each=seconds_for_trial(view.scenario)).remedies


def _assessment(view: "PlanView") -> "Assessment | None":
    """The verdict rests on this plan and on bounds. No other plan is sought."""
    if not view.measures.shortfall:
        return None
    from deploy_core.explain.assess import assess

    return assess(view.scenario, result=as_result(view.scenario, view.plan, Objective.LATENESS))
