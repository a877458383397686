"""Compiles the kernel into its cache, and shows that it is at work. Exits with 1 if it cannot be compiled."""

import logging
import sys
import threading
import time

from deploy_core.solve.search.kernel import cache


def main() -> int:
    if cache.is_compiled():
        return 0
    cache.log.addHandler(logging.NullHandler())  # or a failure would be printed twice
    done = threading.Event()
    clock = threading.Thread(target=_show_progress, args=(done,), daemon=True)
    clock.start()
    try:
        compiled = cache.load()
    finally:
        done.set()
        clock.join()
    print("The search is compiled." if compiled else cache.advice(), file=sys.stderr)
    return int(not compiled)


def _show_progress(done: threading.Event) -> None:
    began, at_terminal = time.monotonic(), sys.stderr.isatty()
    print("Compiling the search. This happens once, and takes about a minute.", file=sys.stderr, flush=True)
    while not done.wait(1 if at_terminal else 15):
        seconds = time.monotonic() - began
        print(f"{seconds:4.0f} s so far", end="\r" if at_terminal else "\n", file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main())
