"""The scenarios that ship with the product."""

from dataclasses import dataclass
from pathlib import Path

from deploy_core.home import HOME


@dataclass(frozen=True)
class Sample:
    key: str
    title: str
    blurb: str

    @property
    def path(self) -> Path:
        return HOME / "sample_data" / self.key


SAMPLES = (
    Sample(
        "relief",
        "Typhoon relief",
        "60 consignments reach the central Philippines by sea and air, while the main port is shut.",
    ),
    Sample(
        "surge",
        "Surge to northern Europe",
        "500 requirements cross the Atlantic on 40 ships and 60 aircraft. It is a close call.",
    ),
    Sample(
        "report-example",
        "The 1989 report's example",
        "One ship, four requirements and four ports: small enough to check by hand.",
    ),
    Sample(
        "islands",
        "Island relief",
        "Ships and jets feed a hub in Vanuatu. Landing craft, turboprops and helicopters take the cargo on.",
    ),
)
