"""The `deploy-planner` command. Each subcommand has a file, and imports heavy libraries only when it runs."""

import argparse
from collections.abc import Sequence

from deploy_core.cli import assess, brief, check, serve, solve, stress
from deploy_core.cli.common import Exit, report, say
from deploy_core.intake import InputError


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="deploy-planner",
        description="Plans the movement of cargo by land, sea and air. With no command, opens the dashboard.",
        epilog="Exit status: 0 for a plan, 1 for a plan that fails its check, 2 for bad input.",
        allow_abbrev=False,
    )
    serve.declare(parser)
    commands = parser.add_subparsers(title="commands", metavar="[COMMAND]")
    named = {"solve": solve, "assess": assess, "check": check, "brief": brief, "stress": stress}
    for name, command in named.items():
        about = command.__doc__
        command.declare(commands.add_parser(name, help=about, description=about, allow_abbrev=False))
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    args = make_parser().parse_args(arguments)
    try:
        return int(args.run(args))
    except InputError as error:
        say(report(error.problems))
        return Exit.BAD_INPUT
    except KeyboardInterrupt:
        say("Interrupted.")
        return Exit.INTERRUPTED
