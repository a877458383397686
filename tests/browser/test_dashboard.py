import struct
from dataclasses import replace

from playwright.sync_api import expect

from deploy_core.plan import check_plan
from deploy_core.plan.files import read_plan
from deploy_core.scenario import Port
from tests.browser.steps import MARKUP, download, go_to, press, upload
from tests.cases import cargo, crossing, ship

SERVER = {"by_streamlit": True}


def test_upload_plan_and_read_every_page(visit, tmp_path):
    scenario = crossing(
        requirements=(cargo(), cargo("R2", required_day=15)),
        assets=(ship(MARKUP),),
        ports=(Port(id="HOME", mode="sea", capacity=1000.0), Port(id="AWAY", mode="sea", capacity=2000.0)),
    )
    page = visit("/ports")
    press(page, "Load a sample or your own tables")
    upload(page, scenario)
    page.get_by_label("Name, as shown on charts").fill(MARKUP)
    page.keyboard.press("Enter")
    expect(page.locator(".st-key-masthead")).to_contain_text(MARKUP)
    press(page, "Plan")
    expect(page.locator("h1")).to_have_text("Closes on day 18. 50% of tons on time; 1 requirement late.")

    go_to(page, "Model")
    assert download(page, "Download the LP file").path().read_text().rstrip().endswith("end")
    expect(page.locator(".katex").first).to_be_visible()
    expect(page.locator(".katex-error")).to_have_count(0)

    go_to(page, "Schedules")
    laden = page.locator(".barlayer .point", has_text="1,000 tons")
    expect(laden).to_have_count(2)
    expect(page.locator(".ytick")).to_have_text([MARKUP])
    laden.last.hover(force=True)
    expect(page.locator(".hovertext")).to_contain_text("R2: 1,000 tons, 3 days late")
    picture = download(page, "Download plot as a PNG")
    assert picture.suggested_filename == "i-x-i-y-smile-ship-schedules.png"
    assert struct.unpack(">II", picture.path().read_bytes()[16:24]) == (1920, 1080)

    page.goto("/ports")
    expect(page.locator(".heatmaplayer image")).to_be_visible()
    cells = page.locator(".js-plotly-plot").evaluate("plot => plot.data[0].z")
    assert [[share for share in row if share] for row in cells] == [[100, 100], [50, 50]]

    go_to(page, "Cargo")
    download(page, "Download all shipments").save_as(tmp_path / "shipments.csv")
    check = check_plan(scenario, read_plan(tmp_path / "shipments.csv"))
    assert check.valid and check.measures.lateness == 3000

    go_to(page, "Plan")
    press(page, "Change scenario")
    upload(page, replace(scenario, requirements=(cargo(),)))
    expect(page.get_by_role("alert")).to_contain_text(f"older inputs ({MARKUP})")


def test_a_newcomer_has_a_plan_in_two_clicks(visit):
    page = visit()
    press(page, "The 1989 report's example")
    press(page, "Plan")
    expect(page.locator("h1")).to_contain_text("of tons on time")


def test_a_job_outlasts_a_reload_is_not_shared_and_can_be_stopped(visit):
    page = visit()
    press(page, "Surge to northern Europe")
    page.get_by_text("Advanced").click()
    page.get_by_label("Time limit, in seconds").fill("3000")
    page.keyboard.press("Enter")
    press(page, "Plan")
    expect(page.get_by_text("Best so far")).to_be_visible()
    page.reload()
    expect(page.get_by_text("s of about 3000")).to_be_visible()
    expect(visit("/schedules").locator("h1")).to_have_text("There is no plan yet")
    go_to(page, "Ports")
    expect(page.locator(".heatmaplayer image").first).to_be_visible()
    press(page, "Stop and keep the best plan")
    # Streamlit drops a click if the page is left before the server has acted on it.
    expect(page.locator(".st-key-progress")).to_have_count(0)
    go_to(page, "Plan")
    expect(page.get_by_text("before you stopped the search")).to_be_visible()
