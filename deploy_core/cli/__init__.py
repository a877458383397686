"""The `deploy-planner` command. Each subcommand has a file, and imports heavy libraries only when it runs."""

import argparse
import logging
import os
from collections.abc import Sequence

from deploy_core.cli import assess, brief, check, serve, solve, stress, what_if
from deploy_core.cli.common import Exit, report, say
from deploy_core.intake import InputError
from deploy_core.workspace.log import VERBOSE_VARIABLE, log_file, start_logging

log = logging.getLogger(__name__)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="deploy-planner",
        description="Plans the movement of cargo by land, sea and air. With no command, opens the dashboard.",
        epilog="Exit status: 0 for a plan, 1 for a plan that fails its check, 2 for bad input, 3 for a fault.",
        allow_abbrev=False,
    )
    serve.declare(parser)
    commands = parser.add_subparsers(title="commands", metavar="[COMMAND]")
    named = {
        "solve": solve,
        "assess": assess,
        "check": check,
        "brief": brief,
        "what-if": what_if,
        "stress": stress,
    }
    for name, command in named.items():
        about = command.__doc__
        command.declare(commands.add_parser(name, help=about, description=about, allow_abbrev=False))
    for each in parser, *commands.choices.values():
        # With no default, a command does not undo a flag that came before its name.
        each.add_argument(
            "--verbose", action="store_true", default=argparse.SUPPRESS, help="print the log as it is written"
        )
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    args = make_parser().parse_args(arguments)
    if "verbose" in args:
        os.environ[VERBOSE_VARIABLE] = "1"
    start_logging()
    log.info("Running %s", args.run.__module__.rpartition(".")[2])
    try:
        return int(args.run(args))
    except InputError as error:
        log.info("Refused its input. Problems: %d", len(error.problems))
        say(report(error.problems))
        return Exit.BAD_INPUT
    except KeyboardInterrupt:
        say("Interrupted.")
        return Exit.INTERRUPTED
    except Exception as error:
        log.exception("The command failed")
        details = f"send {log_file()}" if os.access(log_file(), os.W_OK) else "run this again with --verbose"
        say(f"Deployment Planner met a fault: {type(error).__name__}: {error}\nTo report it, {details}.")
        return Exit.FAULT
