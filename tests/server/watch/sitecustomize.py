"""Loaded by a test server and its workers. It refuses any use of the network beyond loopback, and notes it."""

import os
import sys
from pathlib import Path

LOCAL = (None, "localhost", "127.0.0.1", "::1")


def watch(event, arguments):
    if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    if host not in LOCAL:
        with Path(os.environ["OUTSIDE_LOG"]).open("a", encoding="utf-8") as log:
            print(host, file=log)
        raise OSError("Tests allow only loopback.")


Path(os.environ["OUTSIDE_LOG"]).touch()
sys.addaudithook(watch)

HOLD = Path(os.environ["OUTSIDE_LOG"]).with_name("hold-proof")
if HOLD.exists() and sys.orig_argv[-1].endswith(".worker"):
    from held_proof import hold_while_there_is

    hold_while_there_is(HOLD)
