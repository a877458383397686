"""A scenario as the workspace keeps it: a base with its inputs, or a what-if on one."""

import secrets
from dataclasses import dataclass, field

from deploy_core.intake import Reading, Upload, read_files
from deploy_core.intake.notes import is_about
from deploy_core.intake.samples import SAMPLES, Sample
from deploy_core.workspace.changes import WhatIf

NOTHING = Reading(None, ())
UNTITLED = "Untitled scenario"


def new_id() -> str:
    return secrets.token_hex(8)


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """A sample or some files, with the answers. The reading follows from them alone."""

    sample_key: str | None = None
    uploads: tuple[Upload, ...] = ()
    answers: dict[str, str] = field(default_factory=dict)

    @property
    def sample(self) -> Sample | None:
        return next((sample for sample in SAMPLES if sample.key == self.sample_key), None)

    def read(self) -> Reading:
        sources = (self.sample.path,) if self.sample else self.uploads
        return read_files(*sources, answers=self.answers) if sources else NOTHING

    def without(self, names: set[str], reading: Reading) -> "Inputs":
        """The answers about their rows go too, or a mended cell would land on another row of a new file."""
        within = tuple(f"{name}/" for name in names)
        files = {*names, *(t.spot.table_name for t in reading.tallies if t.spot.file.startswith(within))}
        return Inputs(
            uploads=tuple(upload for upload in self.uploads if upload.name not in names),
            answers={k: v for k, v in self.answers.items() if not any(is_about(k, f) for f in files)},
        )


@dataclass(frozen=True, kw_only=True)
class Saved:
    id: str = field(default_factory=new_id)
    name: str = UNTITLED
    named: bool = False  # until it is, the name follows the files or the changes
    base: str | None = None  # the id of a what-if's base
    inputs: Inputs = field(default_factory=Inputs)  # of a base
    what_if: WhatIf = field(default_factory=WhatIf)
