"""Latitudes and longitudes, in decimals or in degrees and minutes."""

import re

from deploy_core.intake.geography.globe import Point

_PART = r"([0-9]{1,3}(?:[.,][0-9]+(?:E-?[0-9]+)?|E-[0-9]+)?)"
_DEGREES = re.compile(rf"([NSEW+-]?) ?{_PART}(?:[°º ] ?(?:{_PART}['′ ]? ?(?:{_PART}[\"″]?)?)?)? ?([NSEW]?)")  # noqa: RUF001


def degrees_of(text: str) -> float | None:
    if not (parts := _DEGREES.fullmatch(text.strip().upper().replace("−", "-"))):
        return None
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts.groups()[1:4])
    sign = -1 if {parts[1], parts[5]} & {"S", "W", "-"} else 1
    return sign * (degrees + minutes / 60 + seconds / 3600) if max(minutes, seconds) < 60 else None


def point_in(text: str) -> Point | None:
    """The latitude and longitude that a text is, or ends with in brackets."""
    pair = re.sub(r"^.*[(\[]|[)\]]$", "", text).strip()
    for separator in r"[;/]", r", ", r",", r"(?<=[NSns]) ", r" +":
        if len(halves := re.split(separator, pair)) == 2:
            north, east = map(degrees_of, halves)
            if north is not None and east is not None and abs(north) <= 90 and abs(east) <= 180:
                return north, east
    return None
