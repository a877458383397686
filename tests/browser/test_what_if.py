import re

from playwright.sync_api import expect

from deploy_core.scenario import Port
from tests.browser.steps import MARKUP, download, go_to, planned, press, upload
from tests.cases import crossing

FINDING = "cargo not on time rises by 1,000 tons; lateness rises by 3,000 ton-days."


def test_plan_close_a_port_replan_compare_restart_and_find_it_all_again(visit, dashboard):
    page = visit()
    upload(page, crossing())
    page.get_by_label("Name, as shown on charts").fill(MARKUP)
    page.keyboard.press("Enter")
    expect(page.locator(".st-key-masthead")).to_contain_text(MARKUP)
    press(page, "Plan")
    expect(page.locator("h1")).to_contain_text("Closes on day 8.")
    expect(page.locator(".st-key-progress")).to_have_count(0)

    go_to(page, "What-if")
    page.get_by_role("combobox", name="Port or site").click()
    page.get_by_role("option", name="AWAY").click()
    page.get_by_label("Through", exact=True).fill("11")
    page.keyboard.press("Tab")
    press(page, "Add change")
    expect(page.get_by_role("status")).to_have_text("Close AWAY, days 1 to 11")
    press(page, "Replan")
    expect(page.locator("h1")).to_have_text(f"What-if: {FINDING}")
    press(page, "Compare in full")
    expect(page.get_by_text("New: AWAY closed, days 1 to 11")).to_be_visible()

    page.goto("about:blank")
    dashboard.kill()
    dashboard.start()
    page.goto("/compare")
    expect(page.locator("h1")).to_have_text(f"Close AWAY, days 1 to 11: {FINDING}")
    expect(page.locator(".dp-compare thead th")).to_have_text(["", MARKUP, "Close AWAY, days 1 to 11"])
    expect(page.locator(".scatterlayer .trace")).to_have_count(3)
    go_to(page, "What-if")
    expect(page.get_by_role("button", name="Undo")).to_be_visible()
    expect(page.locator("h1")).to_have_text(f"What-if: {FINDING}")
    go_to(page, "Workspace")
    exported = download(page, "Export").path()

    colleague = visit("/workspace")
    expect(colleague.get_by_text("Nothing is saved from this browser yet")).to_be_visible()
    press(colleague, "Import")
    colleague.locator("input[type=file]").set_input_files(exported)
    expect(colleague.get_by_role("heading", name="↳ Close AWAY, days 1 to 11")).to_be_visible()
    colleague.get_by_role("button", name="Delete").first.click()
    expect(colleague.get_by_role("alert")).to_contain_text("with 1 run and 1 what-if?")
    press(colleague, "Yes, delete")
    expect(colleague.get_by_text("Nothing is saved from this browser yet")).to_be_visible()
    page.reload()
    expect(page.get_by_role("heading", name="↳ Close AWAY, days 1 to 11")).to_be_visible()


def test_people_for_a_new_place_give_orders_and_the_what_if_stays_open(visit):
    def type_in(label, words):
        page.get_by_role("combobox", name=label).click()
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.type(words)
        page.get_by_role("option", name=words).first.click()

    page = visit()
    piraeus = Port(id="HOME", mode="sea", latitude=37.94, longitude=23.63)
    jeddah = Port(id="AWAY", mode="sea", latitude=21.48, longitude=39.17)
    upload(page, crossing(ports=(piraeus, jeddah)))
    press(page, "Plan")
    planned(page)
    go_to(page, "What-if")
    type_in("What if we", "Add people")
    page.get_by_label("Name", exact=True).fill("Medics")
    type_in(re.compile(r"\bTo$"), "Taif, Saudi Arabia")
    press(page, "Add and replan")
    expect(page.locator("h1")).to_have_text("What-if: no effect on lateness.")
    expect(page.get_by_role("status").first).to_contain_text("Add Medics: 100 people from HOME to")
    expect(page.get_by_role("row", name="SHIP Add")).to_be_visible()
    page.get_by_text("Cargo that moves").click()
    expect(page.get_by_role("row", name="Medics 100 people")).to_be_visible()
    assert "Medics" in download(page, "Download as CSV").path().read_text(encoding="utf-8")
    expect(page.locator(".st-key-masthead")).to_contain_text("Add Medics")


def test_a_delay_at_sea_is_made_the_base_and_then_cargo_is_pinned_and_the_ship_lost(visit):
    page = visit()
    upload(page, crossing())
    press(page, "Plan")
    planned(page)
    go_to(page, "What-if")
    page.get_by_text("The operation has begun").click()
    page.get_by_label("Today", exact=True).fill("4")
    page.keyboard.press("Enter")
    expect(page.locator(".st-key-masthead")).to_contain_text("From day 4")
    press(page, "Add and replan")
    expect(page.locator("h1")).to_contain_text("lateness rises by 1,000 ton-days")
    press(page, "Make this the new base")
    expect(page.locator(".st-key-masthead")).to_contain_text("as of day 4")
    go_to(page, "Schedules")
    expect(page.locator(".legendtext", has_text="Today, day 4")).to_be_visible()

    def choose(label, name):
        page.get_by_role("combobox", name=label).click()
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.type(name)
        page.get_by_role("option", name=name).first.click()

    go_to(page, "What-if")
    choose("What if we", "Keep cargo off")
    choose("Cargo", "R1")
    page.keyboard.press("Escape")
    press(page, "Add and replan")
    expect(
        page.get_by_text("R1 is kept off SHIP, but 1,000 tons of it were loaded before today.")
    ).to_be_visible()
    planned(page)
    press(page, "Undo")
    choose("What if we", "Report a unit lost")
    expect(page.get_by_role("combobox", name="Ship or aircraft")).to_be_visible()
    press(page, "Add and replan")
    expect(page.locator("h1")).to_have_text("What-if: 1,000 tons lost.")
    go_to(page, "Schedules")
    expect(page.locator(".legendtext", has_text="Lost")).to_be_visible()
