"""Start the dashboard."""

import argparse
import os

from deploy_core.cli.common import Exit, bounded, say
from deploy_core.server.access import LOOPBACK, PASSWORD_VARIABLE, Access


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        type=bounded(int, 1, 65535),
        metavar="N",
        help="the dashboard's port (default: the first that is free from 8501)",
    )
    parser.add_argument(
        "--host",
        default=LOOPBACK,
        metavar="ADDRESS",
        help=f"where to listen (default: {LOOPBACK}); any other needs {PASSWORD_VARIABLE} or --behind-proxy",
    )
    parser.add_argument("--behind-proxy", action="store_true", help="state that a proxy does the log-in")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> Exit:
    # Taken out of the environment, so that workers do not inherit it.
    access = Access(args.host, os.environ.pop(PASSWORD_VARIABLE, ""), args.behind_proxy)
    if access.fault:
        say(access.fault)
        return Exit.BAD_INPUT
    from deploy_core.server.app import serve
    from deploy_core.workspace.jobs.precompile import precompile

    precompile()
    try:
        serve(access, args.port)
    except KeyboardInterrupt:
        pass
    except OSError as error:
        say(
            f"The dashboard cannot listen on {access.host}: {error.strerror}. Give --host an address of this computer."
        )
        return Exit.BAD_INPUT
    return Exit.OK
