"""How long each page takes to draw in Chromium, and each export to write, for a saved plan.

python -m benchmarks.pages SCENARIO --plan shipments.csv [--pictures FOLDER]

A page is timed from the click on its link until its charts are drawn: on the first visit, then on a second.
The CPU seconds of the first visit, in the server and in the browser, hold on a busy machine too.
"""

import argparse
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import psutil
from playwright.sync_api import Locator, Page

from benchmarks.serving import browsing, serving
from deploy_core import read_plan, read_scenario
from deploy_core.intake import Upload, scenario_files
from deploy_core.plan import Objective
from deploy_core.report.export import EXPORTS
from deploy_core.server.cookie import COOKIE
from deploy_core.solve.effect.sharing import as_result
from deploy_core.solve.result import StopReason
from deploy_core.ui import frame
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.run import Run
from deploy_core.workspace.storage.store import FILE_NAME, Store

KEY = "0" * 32
SCREENS = ((1920, 1080), (1366, 768))
VIEWS = {  # within a page; the last is the one that it opens with
    frame.SCHEDULES: ("By the hour", "One itinerary", "Lift in use", "All schedules"),
    frame.CARGO: ("All cargo", "Trace one", "By mode", "Closure"),
    frame.PORTS: ("Berths and parking", "Weight handled", "All limits"),
    frame.MAP: ("Ships, day by day", "Routes"),
}
WATCH = """() => {
  const app = document.querySelector("[data-testid=stApp]");
  window.ran = false;
  const observer = new MutationObserver(() => { window.ran = true; observer.disconnect(); });
  observer.observe(app, {attributeFilter: ["data-test-script-state"]});
  // A short script can start and end between two frames, so that its state never shows.
  observer.observe(app.querySelector("[data-testid=stMain]"), {childList: true, subtree: true});
}"""
DRAWN = """() => window.ran !== false && document.querySelector(".st-key-masthead")
  && document.querySelector("[data-test-script-state=notRunning]")
  && !document.querySelector("[data-stale=true], [data-testid=stSkeleton]")
  && [...document.querySelectorAll("[data-testid=stPlotlyChart]")].every(chart => chart.querySelector(".gtitle"))"""


class PageTimes(NamedTuple):
    wall: float
    server: float
    browser: float


def clocks(server: psutil.Process) -> PageTimes:
    browser = (each for each in psutil.Process().children(recursive=True) if "chrom" in each.name())
    cpu = [sum(each.cpu_times()[:2]) for each in (server, *browser)]
    return PageTimes(time.perf_counter(), cpu[0], sum(cpu[1:]))


def save_run(folder: Path, scenario: Path, plan: Path, marking: str) -> None:
    state, read = BrowserState(KEY, Store(folder / FILE_NAME)), read_scenario(scenario)
    state.add_files(Upload(name, data) for name, data in scenario_files(read).items())
    state.rename(read.name)
    state.answer({"setting:marking": marking})
    assert state.scenario and state.base
    result = as_result(state.scenario, read_plan(plan), Objective.LATENESS)
    assert result, "The plan breaks a rule."
    state.store.keep_run(
        state.base.id, Run(state.scenario, replace(result, stop_reason=StopReason.TIME_LIMIT))
    )


def seconds_to_draw(page: Page, title: str, link: Locator, server: psutil.Process) -> PageTimes:
    page.evaluate(WATCH)
    began = clocks(server)
    link.click()
    page.locator(".st-key-here").filter(has_text=title).wait_for()
    page.wait_for_function(DRAWN)
    seconds = PageTimes(*(now - then for now, then in zip(clocks(server), began, strict=True)))
    if page.get_by_test_id("stException").count():
        raise SystemExit(page.get_by_test_id("stException").inner_text())
    return seconds


def tour(
    page: Page, server: psutil.Process, pages: list[frame.Page], pictures: Path | None
) -> dict[str, PageTimes]:
    times = {}
    for each in pages:
        links = {
            each.title: page.locator(".st-key-masthead").get_by_role("link", name=each.title, exact=True)
        }
        links |= {f"{each.title}: {view}": page.get_by_text(view, exact=True) for view in VIEWS.get(each, ())}
        for name, link in links.items():
            if not link.count():  # as with ships' positions, in an airlift
                continue
            times[name] = seconds_to_draw(page, each.title, link, server)
            if pictures and page.viewport_size:
                page.wait_for_timeout(300)  # for fades
                page.screenshot(path=pictures / f"{page.viewport_size['width']} {name.replace(':', '')}.png")
    return times


def measure(address: str, server: psutil.Process, pages: list[frame.Page], pictures: Path | None) -> None:
    with browsing() as page:
        page.context.add_cookies([{"name": COOKIE, "value": KEY, "url": address}])
        page.goto(address)
        # The verdict's search and the loading of Plotly happen once, on the first page, and are not timed.
        page.locator(".dp-verdict:not(.dp-pending)").wait_for()
        page.get_by_text("Still working").wait_for(state="detached", timeout=300_000)
        page.wait_for_function(DRAWN)
        tours = []
        for width, height in SCREENS:
            page.set_viewport_size({"width": width, "height": height})
            tours.append(tour(page, server, pages, pictures))
        print(f"{'seconds':32}  first second server browser")
        for name, first in tours[0].items():
            print(
                f"{name:32}{first.wall:7.2f}{tours[1][name].wall:7.2f}{first.server:7.2f}{first.browser:8.2f}"
            )
        for export in EXPORTS.values() if pages[-1] is frame.BRIEFING else ():
            began = time.perf_counter()
            with page.expect_download() as started:
                page.get_by_role("button", name=export.label).click()
            size = started.value.path().stat().st_size
            print(f"{export.label:32}{time.perf_counter() - began:7.2f}  ({size / 1e6:.1f} MB)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", type=Path)
    parser.add_argument("--plan", type=Path, required=True)
    parser.add_argument("--pictures", type=Path, metavar="FOLDER", help="also save a screenshot of each view")
    parser.add_argument("--pages", nargs="+", metavar="TITLE", help="only these")
    parser.add_argument("--marking", default="")
    args = parser.parse_args()
    order = sorted(frame.PAGES, key=lambda page: (page is frame.BRIEFING, page is frame.PLAN))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        save_run(Path(folder), args.scenario, args.plan, args.marking)
        with serving(Path(folder)) as (address, server):
            measure(
                address,
                server,
                [page for page in order if not args.pages or page.title in args.pages],
                args.pictures,
            )


if __name__ == "__main__":
    main()
