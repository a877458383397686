"""The steps of docs/walk-through.md. With PICTURES set to a folder, a screenshot of each is saved there."""

import os
from pathlib import Path

from playwright.sync_api import expect
from pptx import Presentation

from deploy_core.home import HOME
from tests.browser.steps import download, drawn, go_to, planned, press, verdict_settled

LISTS = sorted((HOME / "sample_data" / "two-lists").glob("*.csv"))


def test_the_first_hour(visit):
    def look(title, name):
        drawn(page, title)
        if folder := os.environ.get("PICTURES"):
            if page.locator(".dp-verdict").count():
                verdict_settled(page)
                drawn(page, title)
            page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
            page.mouse.move(0, 0)
            page.wait_for_timeout(700)  # for fades
            page.screenshot(path=Path(folder) / f"{name}.png")

    page = visit()
    page.locator("input[type=file]").set_input_files(LISTS)
    page.get_by_label("Name, as shown on charts").fill("Flood response")
    page.keyboard.press("Enter")
    expect(page.locator(".st-key-masthead")).to_contain_text("Flood response")
    if os.environ.get("PICTURES"):  # so that a busy machine shows the plan that others get
        page.get_by_text("Advanced").click()
        page.get_by_label("Time limit, in seconds").fill("10")
        page.keyboard.press("Enter")
        page.get_by_text("Advanced").click()
    press(page, "Plan")
    planned(page)
    expect(page.locator(".dp-verdict:not(.dp-pending)")).to_be_visible()
    look("Plan", "plan")

    go_to(page, "Why")
    press(page, "Find what would fix it")
    best_remedy = page.get_by_role("button", name="Try as a what-if").first
    best_remedy.wait_for()
    look("Why", "why")
    best_remedy.click()
    planned(page)
    expect(page.locator("h1")).to_contain_text("falls")

    page.get_by_role("combobox", name="Port or site").click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("Beira")
    page.get_by_role("option", name="Beira").first.click()
    press(page, "Add and replan")
    expect(page.get_by_role("button", name="Undo")).to_have_count(2)
    expect(page.get_by_text("older inputs")).to_have_count(0)
    planned(page)
    look("What-if", "what-if")
    press(page, "Compare in full")
    expect(page.get_by_text("What changed in the inputs")).to_be_visible()
    look("Compare", "compare")

    page.set_viewport_size({"width": 1920, "height": 1080})
    go_to(page, "Briefing")
    expect(page.locator(".dp-verdict:not(.dp-pending)")).to_be_visible()
    look("Briefing", "briefing")
    saved = download(page, "Slides")
    if folder := os.environ.get("PICTURES"):
        saved.save_as(Path(folder) / "brief.pptx")
    with saved.path().open("rb") as file:
        words = " ".join(
            s.text for slide in Presentation(file).slides for s in slide.shapes if s.has_text_frame
        )
    assert "Comparison, with differences from Flood response" in words
