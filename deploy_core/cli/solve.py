"""Make a plan, and write it with its completed scenario. Ctrl-C ends the search and keeps the best plan."""

import argparse
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from deploy_core.cli.common import Exit, add_scenario, answer, bounded, load, say
from deploy_core.cli.watch import Watch, score
from deploy_core.intake import scenario_files
from deploy_core.intake.formats.sources import refusal
from deploy_core.plan import Objective
from deploy_core.plan.files import PLAN_FILE
from deploy_core.report.display import Display, unlimited_ports
from deploy_core.report.summary import LACKED_SEARCH
from deploy_core.scenario import Scenario
from deploy_core.solve.files import SCENARIO_FOLDER, SUMMARY_FILE, write_result
from deploy_core.solve.mip.backends import SolverMissingError, require_solver
from deploy_core.solve.result import DEFAULT_SOLVER, Method, Result, Status, StopReason
from deploy_core.system.folders import make_writable
from deploy_core.workspace.log import log_result


def declare(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    for flag, default, meaning in (
        ("--objective", Objective.LATENESS, "what to minimise, after the tons missed"),
        ("--method", Method.OPTIMIZE, "how to plan"),
        ("--solver", DEFAULT_SOLVER, "the solver of the integer program"),
    ):
        choices = [choice.value for choice in type(default)]
        parser.add_argument(flag, choices=choices, default=default, help=f"{meaning} (default: {default})")
    parser.add_argument(
        "--time-limit",
        type=bounded(float, 0),
        default=30.0,
        metavar="SECONDS",
        help="counted from the start of the command (default: 30)",
    )
    parser.add_argument(
        "--iterations",
        type=bounded(int, 0),
        metavar="N",
        help="a budget in place of the time limit, so that the same seed gives the same plan",
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="for the search (default: 0)")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder to write to")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> Exit:
    began = time.monotonic()
    if lacks_solver(args):
        return Exit.BAD_INPUT
    scenario, reading = load(args)
    spare_the_inputs(args.scenario, args.out, scenario)
    with writing(args.out):  # now, rather than lose a long search
        make_writable(args.out)
    display = Display.of(scenario)
    own_unit = f" ({display.tons(scenario.tons)})" if display.weight_unit != Display.weight_unit else ""
    say(f"Requirements: {len(scenario.requirements):,}, of {scenario.tons:,.0f} tons{own_unit}.")
    with Watch(began) as watch:
        from deploy_core.solve.planner import make_plan

        try:
            result = make_plan(scenario, args.objective, **search_options(args, watch))
        except KeyboardInterrupt:
            if watch.best is None:
                raise
            result = replace(watch.best, stop_reason=StopReason.STOPPED)
        log_result(result)
        with writing(args.out):
            write_result(scenario, replace(result, seconds=watch.seconds), args.out, reading.assumptions)
    answer(f"{_verdict(result)} {reading.dropped_sentence}".strip())
    if result.lacked_search:
        from deploy_core.solve.search.kernel.cache import advice

        say(f"This plan {LACKED_SEARCH} {advice('Solve again')}")
    if display.day_zero and result.shipments:
        say(f"The last arrival is on {display.day(result.measures.closure)}.")
    if caution := unlimited_ports(scenario, result.shipments):
        say(caution)
    say(f"Wrote {args.out / PLAN_FILE}, {args.out / SUMMARY_FILE} and {args.out / SCENARIO_FOLDER}.")
    return Exit.OK


def lacks_solver(args: argparse.Namespace) -> bool:
    """If so, it says how to get it."""
    try:
        require_solver(args.solver)
    except SolverMissingError as error:
        say(str(error))
        return True
    return False


def search_options(args: argparse.Namespace, watch: Watch) -> dict[str, Any]:
    return {
        "method": args.method,
        "solver": args.solver,
        "time_limit": max(0.0, args.time_limit - watch.seconds),
        "seed": args.seed,
        "iterations": args.iterations,
        "on_progress": watch.report,
        "should_stop": lambda: watch.interrupted,
    }


def spare_the_inputs(sources: list[str], out: Path, scenario: Scenario) -> None:
    """An earlier result's scenario may be planned again in place, since it is written back as it was."""
    target = (out / SCENARIO_FOLDER).resolve()
    if any(Path(source).resolve().is_relative_to(target) for source in sources):
        for name, data in scenario_files(scenario).items():
            if not (target / name).is_file() or (target / name).read_bytes() != data:
                message = "The completed scenario would be written over these inputs."
                raise refusal(str(target), message, "Give --out another folder.")


@contextmanager
def writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        message = f"The plan cannot be written there: {error.strerror}."
        raise refusal(str(folder), message, "Give --out a folder that can be written.") from error


def _verdict(result: Result) -> str:
    if result.status is Status.OPTIMAL:
        return f"Optimal: {score(result)}."
    bound = f" None that misses as few tons is below {result.bound:,.0f}." if result.bound else ""
    return f"Best found: {score(result)}. A better plan may exist.{bound}"
