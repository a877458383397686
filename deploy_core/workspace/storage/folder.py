"""Where the product keeps a user's data."""

import os
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    chosen = os.environ.get("DEPLOY_PLANNER_HOME")
    return (
        Path(chosen).expanduser().resolve() if chosen else user_data_path("deploy-planner", appauthor=False)
    )
