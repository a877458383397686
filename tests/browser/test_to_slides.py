"""From a planner's own workbook to slides."""

from datetime import date

from openpyxl import Workbook
from playwright.sync_api import expect
from pptx import Presentation

from tests.browser.steps import download, drawn, go_to, planned, press, upload
from tests.cases import cargo, crossing

MOST_CLICKS = 10
TO_UPLOAD = 3  # the button, the file, and Open
COUNT_CLICKS = "window.clicks = 0; addEventListener('pointerdown', () => window.clicks++, true)"
SHEETS = {
    "Pipeline": [
        ("Cyclone response",),
        ("Ref", "Agency", "What", "Pick up from", "Deliver to", "Weight (MT)", "Ready", "Needed by"),
        ("A", "Red Cross", "Tents", "Auckland", "Suva", 600, date(2027, 3, 1), date(2027, 3, 9)),
        ("B", "WFP", "Rice", "Auckland", "Suva", 600, date(2027, 3, 1), date(2027, 3, 9)),
    ],
    "Transport": [
        ("Name", "Kind", "Now at", "Payload (MT)", "Knots"),
        ("Tern", "Coaster", "Auckland", 600, 12),
    ],
}


def test_upload_to_slides_with_options_takes_at_most_ten_clicks(visit, tmp_path):
    book = Workbook(write_only=True)
    for name, rows in SHEETS.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "Cyclone.xlsx")
    page = visit()
    page.evaluate(COUNT_CLICKS)
    page.locator("input[type=file]").set_input_files(path)
    press(page, "Plan")
    planned(page)
    go_to(page, "Why")
    press(page, "Find what would fix it")
    page.get_by_role("button", name="Try as a what-if").first.wait_for()
    go_to(page, "Briefing")
    drawn(page, "Briefing")
    with download(page, "Slides").path().open("rb") as file:
        titles = [slide.shapes.title.text for slide in Presentation(file).slides]
    assert 0 < page.evaluate("clicks") <= MOST_CLICKS - TO_UPLOAD
    assert titles[0].endswith("50% of tonnes on time; 1 requirement late.")
    assert any(title.startswith("What would help most") for title in titles[:10])


def test_a_proof_goes_on_in_the_background_and_then_settles_the_verdict(visit, dashboard):
    page = visit()
    upload(page, crossing(requirements=(cargo(), cargo("R2", required_day=15))))
    page.get_by_text("Advanced").click()
    page.get_by_role("combobox", name="Method").click()
    page.get_by_role("option", name="Quick rule").click()  # it proves nothing by itself
    (hold := dashboard.folder / "hold-proof").touch()
    try:
        press(page, "Plan")
        banner = page.locator(".dp-verdict")
        expect(banner).to_contain_text("Undecided")
        expect(banner).to_contain_text("Still working on a proof.")
    finally:
        hold.unlink()
    expect(banner).to_contain_text("Not supportable")
    expect(banner).not_to_contain_text("Still working")
