from playwright.sync_api import expect

from tests.browser.steps import download, go_to, planned, press, upload
from tests.cases import cargo, crossing

SERVER = {"password": "an access password"}


def log_in(page):
    page.get_by_label("Access password").fill(SERVER["password"])
    press(page, "Log in")
    return page


def test_five_browsers_log_in_plan_at_once_and_get_their_own_results(visit, dashboard):
    pages = {tons: log_in(visit("/schedules")) for tons in (110, 220, 330, 440, 550)}
    for tons, page in pages.items():
        expect(page.locator(".st-key-here")).to_have_text("Schedules")
        press(page, "Load a sample or your own tables")
        upload(page, crossing(requirements=(cargo(quantity=float(tons)),)))
    for page in pages.values():
        press(page, "Plan")
    for tons, page in pages.items():
        planned(page)
        expect(page.locator(".dp-figures")).to_contain_text(f"of {tons} tons")
    go_to(page, "Cargo")
    saved = download(page, "Download all shipments")
    assert "R1,550," in saved.path().read_text()
    assert dashboard.ask(saved.url.removeprefix(dashboard.url))[0] == 401
