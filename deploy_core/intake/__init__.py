"""Files in; a scenario or a list of problems out.

The stages, in order: `sources` (bytes), `grids` (cells), `tables`, `rows`, `crosschecks`.
"""

from deploy_core.intake.problems import InputError, Problem, Severity
from deploy_core.intake.reader import Reading, read_files, read_scenario
from deploy_core.intake.sources import Source, Upload
from deploy_core.intake.template import template_workbook
from deploy_core.intake.writer import scenario_files

__all__ = [
    "InputError",
    "Problem",
    "Reading",
    "Severity",
    "Source",
    "Upload",
    "read_files",
    "read_scenario",
    "scenario_files",
    "template_workbook",
]
