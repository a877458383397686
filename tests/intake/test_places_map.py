from deploy_core.intake import Upload
from deploy_core.ui import frame
from deploy_core.workspace.browser_state import BrowserState
from tests.ui.test_pages import show, words  # noqa: F401

CARGO = "id,from,to,stons\n" + "".join(f"{to},Piraeus,{to},10\n" for to in ("Beirut", "Tripoli", "Zahle"))


def first_page(show):  # noqa: F811
    state = BrowserState()
    state.add_files(
        [Upload("cargo.csv", CARGO.encode()), Upload("fleet.csv", b"id,type,location\nS,roro,GRPIR\n")]
    )
    return state, show(frame.PLAN, state)


def test_a_doubtful_place_is_shown_before_the_first_plan_and_can_be_confirmed(show):  # noqa: F811
    state, app = first_page(show)
    before = state.scenario
    assert "Tripoli is taken as Tripoli, Lebanon" in words(app) and app.get("plotly_chart")
    next(button for button in app.button if button.label == "Confirm").click().run()
    assert "is taken as" not in words(app) and state.scenario.ports == before.ports


def test_any_place_can_be_mended_at_the_map(show):  # noqa: F811
    state, app = first_page(show)
    app.selectbox(key="place-in-view").select("place:Zahle").run()
    assert "Zahle is taken as Zahl" in words(app)
    next(field for field in app.text_input if field.label == "Your answer").input("34.0, 36.2").run()
    assert state.scenario.place("Zahle").longitude == 36.2 and not app.exception
