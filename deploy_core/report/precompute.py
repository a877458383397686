"""Works out a plan's reasons and its map while the planner is reading another page."""

import threading
from weakref import WeakSet

from deploy_core.report.data.findings import findings
from deploy_core.report.map.layout import layout_of
from deploy_core.report.map.viewport import rings_of_land
from deploy_core.report.view import PlanView

_begun: WeakSet[PlanView] = WeakSet()


def prepare(view: PlanView) -> None:
    if view not in _begun:
        _begun.add(view)
        threading.Thread(target=_fill_caches, args=(view,), daemon=True).start()


def _fill_caches(view: PlanView) -> None:
    findings(view)
    if layout_of(view).west is not None:
        for lakes in False, True:
            rings_of_land(lakes)
