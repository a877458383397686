"""Replan for the loss of each port or asset class, or for other sizes of fleet. Run it again to resume."""

import argparse
from contextlib import nullcontext
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from deploy_core.cli.common import Exit, add_scenario, answer, bounded, load_scenario, say, write_whole
from deploy_core.cli.watch import score
from deploy_core.intake import scenario_files
from deploy_core.intake.formats.sources import refusal
from deploy_core.report.data.stress import StressKind, stress_csv
from deploy_core.scenario import Scenario
from deploy_core.solve.files import SCENARIO_FOLDER
from deploy_core.solve.result import Method

if TYPE_CHECKING:
    from deploy_core.workspace.stress.local import Pool
    from deploy_core.workspace.stress.trial import Journal

TABLE_FILE, JOURNAL_FILE = "stress.csv", "stress-journal.json.gz"
IF_UNWRITABLE = "Close it if it is open elsewhere, or give --out another folder."
FIRST_PLAN_TIMES = 3  # as long as a case, since it starts from nothing


def declare(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument("--lose", choices=["ports", "assets"], help="each port, or each asset class, in turn")
    what.add_argument("--vary", choices=["fleet"], help="from half the fleet to twice the fleet")
    parser.add_argument(
        "--time-limit",
        type=bounded(float, 0),
        default=10.0,
        metavar="SECONDS",
        help=f"for each case; the first plan gets {FIRST_PLAN_TIMES} times as long (default: 10)",
    )
    methods = [method.value for method in Method]
    parser.add_argument("--method", choices=methods, default=Method.OPTIMIZE, help="as for solve")
    parser.add_argument("--iterations", type=bounded(int, 0), metavar="N", help="as for solve, for each case")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="as for solve")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="of a Dask cluster (default: local processes)")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder to write to")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> Exit:
    from deploy_core.workspace.storage.stored import pack
    from deploy_core.workspace.stress.cluster import cluster
    from deploy_core.workspace.stress.local import on_this_computer
    from deploy_core.workspace.stress.trial import StressTest

    def keep(journal: "Journal") -> None:
        write_whole(args.out / JOURNAL_FILE, pack(journal), IF_UNWRITABLE)
        write_whole(args.out / TABLE_FILE, stress_csv(test.report()), IF_UNWRITABLE)

    def tell(name: str) -> None:
        done = test.journal.finished
        say(f"[{len(done)} of {len(test.cases)}] {name}: {test.troubles.get(name) or score(done[name])}")

    scenario = load_scenario(args)
    with cluster(args.scheduler, say) if args.scheduler else nullcontext(on_this_computer) as pool:
        if (journal := _journal(args, scenario, pool)) is None:
            return Exit.PLAN_FAILS
        test = StressTest(journal, keep)
        keep(journal)
        say(f"Cases to run: {len(test.left):,} of {len(test.cases):,}.")
        try:
            test.run(pool, tell)
        finally:
            if test.left:
                say(f"Cases unfinished: {len(test.left):,}. The same command will run only those.")
    answer(
        f"Wrote {args.out / TABLE_FILE}, with {len(test.journal.finished):,} of {len(test.cases):,} cases."
    )
    return Exit.PLAN_FAILS if test.left else Exit.OK


def _stated(scenario: Scenario) -> Scenario:
    """With its horizon spelt out, as its completed tables have it."""
    return replace(scenario, settings=replace(scenario.settings, horizon=scenario.horizon))


def _set_aside(out: Path, scenario: Scenario) -> None:
    """With its completed tables, since a later release may read the same files as another scenario."""
    aside = next(folder for number in count(1) if not (folder := out / f"earlier-{number}").exists())
    files = {f"{SCENARIO_FOLDER}/{name}": data for name, data in scenario_files(scenario).items()}
    files |= {
        name: (out / name).read_bytes() for name in (TABLE_FILE, JOURNAL_FILE) if (out / name).is_file()
    }
    for name, data in files.items():
        write_whole(aside / name, data, IF_UNWRITABLE)
    say(
        f"{out} holds a test of other inputs or options. It is kept in {aside}. To go on with it, "
        f"give {aside / SCENARIO_FOLDER} as the scenario, its own options, and --out {aside}."
    )


def _journal(args: argparse.Namespace, scenario: Scenario, pool: "Pool") -> "Journal | None":
    """That of the same test if it was begun before, or else a new one with its first plan."""
    import threading

    from deploy_core.workspace.jobs.messages import Planning
    from deploy_core.workspace.run import Options
    from deploy_core.workspace.storage.stored import StoreError, unpack
    from deploy_core.workspace.stress.trial import Journal

    kind, path = StressKind(args.lose or args.vary), args.out / JOURNAL_FILE
    options = Options(
        method=Method(args.method), time_limit=args.time_limit, seed=args.seed, iterations=args.iterations
    )
    try:
        earlier = unpack(path.read_bytes(), Journal, "It")
        if (_stated(earlier.scenario), earlier.kind, earlier.options) == (_stated(scenario), kind, options):
            return earlier
        _set_aside(args.out, earlier.scenario)
    except StoreError as error:
        raise refusal(str(path), str(error), "Or delete it, or give --out another folder.") from error
    except OSError:
        write_whole(args.out / TABLE_FILE, None, IF_UNWRITABLE)  # now, rather than lose a long search
    say("Making the plan that each case starts from.")
    first = Planning(scenario, replace(options, time_limit=FIRST_PLAN_TIMES * args.time_limit))
    [(_, ending)] = pool({"first": first}, threading.Event())
    if isinstance(ending, str):
        say(ending)
        return None
    return Journal(scenario=scenario, kind=kind, options=options, start=ending.shipments)
