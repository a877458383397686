"""Opens stored work. This is the only file here that may use internal names, and so the only one that may change.

What it returns has the attributes that docs/workspace.md lists as stored fields.
"""

from types import SimpleNamespace

from deploy_core.intake import Upload
from deploy_core.workspace import library
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.storage.store import Store
from deploy_core.workspace.stress.trial import Journal


class Workspace:
    """What the browser with this cookie finds in a database."""

    def __init__(self, path, cookie):
        self._store = Store(path)
        self._browser = BrowserState(cookie, self._store)

    def left_off(self):
        browser = self._browser
        assert browser.trouble is None
        return SimpleNamespace(open=browser.saved.id, options=browser.options, compared=browser.compared)

    def scenarios(self):
        return [self._store.scenario(entry.id) for entry in self._browser.entries()]

    def run_entries(self, scenario_id):
        return self._store.run_entries(scenario_id)

    def run(self, run_id):
        return self._store.run(run_id)

    def stress_test(self, run_id, kind):
        return self._store.stress_test(run_id, kind, Journal)

    def open(self, scenario_id):
        """Its inputs as they read today, with its changes applied."""
        browser = self._browser
        browser.open(scenario_id)
        return SimpleNamespace(
            scenario=browser.scenario,
            run=browser.run,
            changes_left_out=list(browser.misfits.values()),
            is_outdated=browser.is_outdated(browser.run),
        )

    def import_file(self, data):
        library.import_file(self._browser, Upload("sent.deployplan", data))

    def export(self, scenario_id):
        return library.export(self._browser, scenario_id)
