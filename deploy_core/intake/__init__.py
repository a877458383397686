"""Files in; a complete scenario and what was assumed, or a list of problems, out.

The stages, in order: `sources` (bytes), `grids` (cells), `tables`, `rows`, `cargo` and `fleet`, `settings`,
`places`, `completion`, `doubts`.
"""

from deploy_core.intake.geography.passages import PASSAGES
from deploy_core.intake.lanes import with_passages_closed
from deploy_core.intake.notes import Answers, Assumption, Tally, Topic
from deploy_core.intake.problems import InputError, Problem, Severity
from deploy_core.intake.reader import Reading, read_files, read_scenario
from deploy_core.intake.sources import Source, Upload
from deploy_core.intake.template import template_workbook
from deploy_core.intake.writer import scenario_files, scenario_zip

__all__ = [
    "PASSAGES",
    "Answers",
    "Assumption",
    "InputError",
    "Problem",
    "Reading",
    "Severity",
    "Source",
    "Tally",
    "Topic",
    "Upload",
    "read_files",
    "read_scenario",
    "scenario_files",
    "scenario_zip",
    "template_workbook",
    "with_passages_closed",
]
