"""Files in; a complete scenario and what was assumed, or a list of problems, out.

The stages, in order: `formats` (bytes to cells), `parse` (cells to records), `complete` and `geography`
(what the files leave out), `validate`. `reader` runs them, and `write` goes the other way.
"""

from deploy_core.intake.complete.catalogue import catalogue_csv
from deploy_core.intake.formats.sources import Source, Upload
from deploy_core.intake.geography.lanes import with_passages_closed
from deploy_core.intake.geography.passages import PASSAGES
from deploy_core.intake.notes import Answers, Assumption, Tally, Topic
from deploy_core.intake.problems import InputError, InputProblem, Severity
from deploy_core.intake.reader import Reading, read_files, read_scenario
from deploy_core.intake.write.template import template_workbook
from deploy_core.intake.write.writer import scenario_files, scenario_zip

__all__ = [
    "PASSAGES",
    "Answers",
    "Assumption",
    "InputError",
    "InputProblem",
    "Reading",
    "Severity",
    "Source",
    "Tally",
    "Topic",
    "Upload",
    "catalogue_csv",
    "read_files",
    "read_scenario",
    "scenario_files",
    "scenario_zip",
    "template_workbook",
    "with_passages_closed",
]
