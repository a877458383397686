"""Start the dashboard, on loopback only."""

import argparse

from deploy_core.cli.common import Exit, bounded
from deploy_core.home import HOME

# config.toml says the same, but only flags outrank STREAMLIT_ variables in the user's environment.
PRIVATE = ("--server.address=127.0.0.1", "--browser.gatherUsageStats=false", "--server.showEmailPrompt=false")


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        type=bounded(int, 1, 65535),
        metavar="N",
        help="the dashboard's port (default: the first that is free from 8501)",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> Exit:
    from streamlit import net_util
    from streamlit.web.cli import main as streamlit

    from deploy_core.workspace.warming import warm_up

    warm_up()
    # To judge a WebSocket from an unknown origin, Streamlit asks an outside service for this machine's
    # address. No setting turns that off, and on loopback the answer could not matter.
    for lookup in "get_external_ip", "get_internal_ip":
        setattr(net_util, lookup, lambda: None)
    port = [f"--server.port={args.port}"] if args.port else []
    # Streamlit reads the .streamlit folder beside the script, whatever the working directory.
    streamlit(["run", str(HOME / "dashboard.py"), *PRIVATE, *port], "streamlit", standalone_mode=False)
    return Exit.OK
