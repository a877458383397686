"""The forms that a brief can be taken away in. Each one's library is loaded only when it is wanted."""

from dataclasses import dataclass
from importlib import import_module

from deploy_core.report.brief import Brief

_OFFICE = "application/vnd.openxmlformats-officedocument"


@dataclass(frozen=True)
class Export:
    label: str
    mime: str
    module: str  # in this package, with a function `write`

    def write(self, brief: Brief) -> bytes:
        data: bytes = import_module(f"{__package__}.{self.module}").write(brief)
        return data


EXPORTS = {  # by suffix
    ".pptx": Export("Slides", f"{_OFFICE}.presentationml.presentation", "slides.deck"),
    ".html": Export("Web page", "text/html", "webpage"),
    ".xlsx": Export("Workbook", f"{_OFFICE}.spreadsheetml.sheet", "workbook"),
}
