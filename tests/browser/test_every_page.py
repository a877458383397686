"""Hostile text stays text on every page and in the saved brief, and nothing asks for anything outside."""

import re

from playwright.sync_api import expect

from deploy_core.ui import frame
from tests.browser.steps import download, drawn, go_to, planned, press, upload
from tests.hostile import hostile

VIEWS = {
    frame.SCHEDULES: ("By the hour", "One itinerary", "Lift in use"),
    frame.PORTS: ("Berths and parking", "Origins and destinations"),
    frame.CARGO: ("All cargo", "Trace one", "By mode"),
    frame.MAP: ("Ships, day by day",),
    frame.INPUTS: ("Files, columns and cells", "Your answers"),
}


def assert_only_text(page):
    assert not page.locator("u, img[src*='invalid'], a[href*='invalid'], strong:text-is('b')").count()
    assert not page.locator("svg tspan[style*='underline']").count()
    assert "😄" not in page.locator("body").inner_text()


def test_every_page_and_the_saved_brief(visit, tmp_path):
    scenario, page = hostile(), visit()
    upload(page, scenario)
    page.get_by_label("Name, as shown on charts").fill(scenario.name)
    page.keyboard.press("Enter")
    expect(page.locator(".st-key-masthead")).to_contain_text(scenario.name)
    press(page, "Plan")
    planned(page)
    go_to(page, "Why")
    press(page, "Find what would fix it")
    page.get_by_role("button", name="Try as a what-if").first.wait_for()
    assert_only_text(page)
    page.get_by_role("button", name="Try as a what-if").first.click()
    expect(page.locator(".dp-compare")).to_be_visible()
    planned(page)
    assert_only_text(page)
    press(page, "Compare in full")
    drawn(page, "Compare")
    for each in frame.PAGES:
        go_to(page, each.title)
        for view in None, *VIEWS.get(each, ()):
            if view:
                page.get_by_text(view, exact=True).click()
                page.wait_for_timeout(300)  # for the script to start
            drawn(page, each.title)
            expect(page.locator(".dp-marking")).to_have_text(scenario.settings.marking)
            assert_only_text(page)

    go_to(page, "Briefing")
    page.set_viewport_size({"width": 1920, "height": 1080})
    drawn(page, "Briefing")
    saved = download(page, "Web page")
    assert re.fullmatch(r"[a-z0-9-]+\.html", saved.suggested_filename)
    saved.save_as(tmp_path / "brief.html")
    page.goto((tmp_path / "brief.html").as_uri())
    expect(page.locator(".gtitle")).to_have_count(page.get_by_role("figure").count())
    expect(page.locator(".dp-marking")).to_have_text(scenario.settings.marking)
    page.locator(".barlayer .point").last.hover(force=True)
    assert_only_text(page)
