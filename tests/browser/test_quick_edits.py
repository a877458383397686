"""Edits made one straight after another, while the page is still being drawn for the one before."""

from playwright.sync_api import expect

from tests.browser.steps import drawn, go_to, upload
from tests.cases import cargo, crossing


def answers(page):
    drawn(page, "Inputs")
    page.get_by_role("tab", name="Your answers").click()
    return page.get_by_role("tabpanel").get_by_role("status")


def inputs(visit):
    page = visit()
    upload(page, crossing(requirements=(cargo(), cargo("R2"), cargo("R3"))))
    expect(page.get_by_label("Name, as shown on charts")).to_be_visible()
    go_to(page, "Inputs")
    drawn(page, "Inputs")
    return page


def test_a_setting_begun_before_the_last_is_read_is_kept_and_no_other_is_recorded(visit):
    page = inputs(visit)
    page.get_by_label("Horizon", exact=True).fill("45")
    page.get_by_label("Date of day 0").click()
    page.keyboard.type("2027-03-01", delay=200)
    expect(page.get_by_label("Date of day 0")).to_have_value("2027-03-01", timeout=5000)
    page.keyboard.press("Enter")
    # The old field lingers for a moment beside the one that replaces it.
    expect(page.get_by_label("Horizon", exact=True).first).to_have_value("2027-04-15")
    expect(answers(page)).to_have_text(["setting · horizon: 45", "setting · day_zero: 2027-03-01"])


def test_an_answer_being_typed_outlasts_the_question_above_it(visit):
    page = visit("/inputs")
    lists = {
        "cargo.csv": "id,origin,destination,quantity\nA,Mombasa,Djibouti,tbc\nB,Mombasa,Djibouti,tbd\n",
        "fleet.csv": "id,mode,location,speed,capacity\nS,sea,Mombasa,15,9000\n",
    }
    page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "text/csv", "buffer": text.encode()} for name, text in lists.items()]
    )
    expect(page.locator("h1")).to_have_text("2 things to mend before planning")
    drawn(page, "Inputs")
    first, second = page.get_by_placeholder("The right value").element_handles()
    first.fill("10")
    second.click()
    page.keyboard.type("1234.5678", delay=200)
    expect(page.locator("h1")).to_have_text("1 thing to mend before planning")
    expect(page.get_by_placeholder("The right value")).to_have_value("1234.5678", timeout=5000)


def test_cells_edited_one_after_another_are_all_kept(visit):
    page = inputs(visit)
    page.get_by_role("tab", name="Files, columns and cells").click()
    expect(page.get_by_text("Cells, in the file's own units")).to_be_visible()
    drawn(page, "Inputs")
    table = page.get_by_test_id("stDataFrame").last
    table.scroll_into_view_if_needed()
    table.click(position={"x": 130, "y": 50})
    for name in "ALPHA", "BRAVO", "DELTA":
        page.keyboard.press("Enter")
        expect(page.locator(".gdg-input")).to_be_focused(timeout=5000)
        page.keyboard.type(name, delay=150)
        page.keyboard.press("Enter")
        expect(page.locator(".gdg-input")).to_have_count(0)
        page.wait_for_timeout(200)  # the table moves to the next row on a timer
    expect(answers(page)).to_contain_text(["ALPHA", "BRAVO", "DELTA"], timeout=20000)
