"""Saved scenarios and their runs."""

from deploy_core.intake import Severity
from deploy_core.ui import frame, library, text
from deploy_core.workspace.stored import StoreError

desk = frame.open_page(frame.WORKSPACE)
frame.current_run(desk)
library.toolbar(desk)
try:
    library.scenarios(desk)
except StoreError as error:
    text.notice(str(error), Severity.ERROR)
