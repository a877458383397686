"""The time from a cold start to the first sample plan, and the server's memory over many solves.

python -m benchmarks.server [--solves N]
"""

import argparse
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.serving import browsing, serving
from deploy_core.intake.samples import SAMPLES


def press(page: Page, name: str) -> None:
    page.get_by_role("button", name=name, exact=True).click()


def cold_start(page: Page, sample: str) -> tuple[float, float]:
    """With an empty workspace and, on Linux, no compiled search. Gives when the first plan shows, and the last."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        began = time.perf_counter()
        with serving(Path(folder), XDG_CACHE_HOME=folder) as (address, _):
            page.goto(address)
            press(page, sample)
            press(page, "Plan")
            page.locator(".dp-figures").wait_for()
            first = time.perf_counter() - began
            page.locator(".st-key-progress").wait_for(state="detached")
            return first, time.perf_counter() - began


def memory(page: Page, solves: int) -> None:
    """Each solve is of the surge sample, by the heuristic, and is drawn and saved."""
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        serving(Path(folder)) as (address, server),
    ):
        page.goto(address)
        press(page, SAMPLES[1].title)
        page.get_by_text("Advanced").click()
        page.get_by_role("combobox", name="Method").click()
        page.get_by_role("option", name="Quick rule").click()
        for done in range(1, solves + 1):
            press(page, "Plan")
            page.locator(".st-key-progress").wait_for()
            page.locator(".st-key-progress").wait_for(state="detached")
            if done == 1 or done % 10 == 0:
                megabytes, workers = server.memory_info().rss / 1e6, len(server.children())
                print(f"After {done} solves: {megabytes:.0f} MB, {workers} workers", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solves", type=int, default=50)
    args = parser.parse_args()
    with browsing() as page:
        for sample in SAMPLES:
            first, last = cold_start(page, sample.title)
            print(
                f"{sample.title}: the first plan after {first:.1f} s, the last after {last:.1f} s", flush=True
            )
        memory(page, args.solves)


if __name__ == "__main__":
    main()
