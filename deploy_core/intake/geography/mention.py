"""A place as a row gives it: its text, and what the columns beside it say."""

from typing import NamedTuple

from deploy_core.intake.geography.globe import Point
from deploy_core.intake.parse.record import Record

_KEYS = {"place": "place", "port": "place", "sea": "seaport", "air": "airfield"}
EVIDENCE = (
    "country",
    "name",
    "latitude",
    "longitude",
)  # each follows a place column's name, as in origin_country


class Mention(NamedTuple):
    text: str
    need: str  # place, port, sea or air
    country: str = ""
    name: str = ""  # a fuller one, where the text is a code
    point: Point | None = None

    @classmethod
    def in_row(cls, text: str, need: str, record: Record, column: str) -> "Mention":
        country, name, north, east = (record.values.get(f"{column}_{fact}") for fact in EVIDENCE)
        # Exports write 0, 0 for no position.
        point = (north, east) if north is not None and east is not None and (north or east) else None
        return cls(text, need, country or "", name or "", point)

    def coarse(self) -> "Mention":
        """For a list in which each row has its own consignee or street address."""
        point = self.point and (round(self.point[0], 1), round(self.point[1], 1))
        return self._replace(name=self.name if self.text.isupper() else "", point=point)

    @property
    def key(self) -> str:
        """Of the answer that covers every mention of this text."""
        return f"{_KEYS[self.need]}:{self.text}"

    @property
    def in_full(self) -> str:
        """Tells it from the same text in another country, or at other coordinates."""
        position = f"{self.point[0]:g}, {self.point[1]:g}" if self.point else ""
        return ", ".join(filter(None, (self.text, self.name, self.country or position)))
