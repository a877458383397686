"""A scenario in which every name would do harm if it were taken for anything but text."""

from deploy_core.scenario import GroundLink, Lane, Port, Settings, Site
from tests.cases import cargo, crossing, ship

TAIL = "<img src=//x.invalid/a><u>u</u> ![i](//x.invalid/b) **b** :smile: $x$ ../..\\z</script>"
FORMULA = '=HYPERLINK("//x.invalid")'


def hostile():
    """The first requirement is on time, and the second must wait for the only ship."""
    home, away, fort, camp = (f"<u>{name}</u> **b** {TAIL}" for name in "HAFC")
    route = {"origin": fort, "destination": camp, "group": f"G{TAIL}"}
    return crossing(
        requirements=(cargo(FORMULA, **route), cargo(f"<u>R</u>{TAIL}", required_day=15, **route)),
        assets=(ship(f"<u>S</u>{TAIL}", location=home, type=f"@T{TAIL}"),),
        ports=(
            Port(id=home, mode="sea", capacity=1000.0, latitude=37.8, longitude=-122.3),
            Port(id=away, mode="sea", latitude=35.4, longitude=139.7),
        ),
        sites=(Site(id=fort, latitude=38.5, longitude=-121.5), Site(id=camp, latitude=36.4, longitude=139.0)),
        ground=(
            GroundLink(start=fort, end=home, mode="truck", days=1),
            GroundLink(start=away, end=camp, mode="truck", days=1),
        ),
        lanes=(Lane(start=home, end=away, miles=1200),),
        settings=Settings(horizon=40, marking=f"+EXERCISE {TAIL}"),
        name=f"../{TAIL}",
    )
