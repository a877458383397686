"""What a planner does at a page."""

from playwright.sync_api import expect

from deploy_core.intake import scenario_files

MARKUP = "<i>x</i> **y** :smile:"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def go_to(page, title):
    page.locator(".st-key-masthead").get_by_role("link", name=title, exact=True).click()


def upload(page, scenario):
    files = scenario_files(scenario).items()
    page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "text/csv", "buffer": data} for name, data in files]
    )


def download(page, label):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    return started.value


def drawn(page, title):
    """Wait until the page is whole. It must show no error."""
    expect(page.locator(".st-key-here")).to_have_text(title)
    expect(page.locator("[data-test-script-state=notRunning]")).to_have_count(1)
    expect(page.locator("[data-stale=true], [data-testid=stSkeleton]")).to_have_count(0)
    for chart in page.get_by_test_id("stPlotlyChart").all():
        expect(chart.locator(".gtitle")).to_have_count(1)
    assert not page.get_by_test_id("stException").count()


def verdict_settled(page):
    expect(page.locator(".dp-verdict:not(.dp-pending)")).to_be_visible()
    expect(page.locator(".dp-verdict")).not_to_contain_text("Still working")


def planned(page):
    expect(page.locator(".dp-figures, .dp-compare")).to_be_visible()
    expect(page.locator(".st-key-progress")).to_have_count(0)
