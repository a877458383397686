"""Saved scenarios and their runs."""

from deploy_core.intake import Severity
from deploy_core.ui import frame
from deploy_core.ui.pages import library
from deploy_core.ui.widgets import text
from deploy_core.workspace.storage.stored import StoreError

state = frame.open_page(frame.WORKSPACE)
frame.current_run(state)
library.toolbar(state)
try:
    library.scenarios(state)
except StoreError as error:
    text.notice(str(error), Severity.ERROR)
