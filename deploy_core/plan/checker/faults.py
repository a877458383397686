"""The rules by name, and a breach of one."""

from dataclasses import dataclass
from enum import StrEnum


class Rule(StrEnum):
    FORM = "form"
    TIMING = "timing"
    COMPATIBILITY = "compatibility"
    TRAVEL = "travel"
    HOLD = "hold"
    THROUGHPUT = "throughput"
    QUANTITY = "quantity"
    LAND = "land"
    HOURS = "hours"
    BERTH_HOURS = "berth hours"
    RANGE = "range"
    FIT = "fit"
    WHOLE_ITEMS = "whole items"
    HUB = "hub"
    TOO_EARLY = "too early"
    ROAD = "road"


@dataclass(frozen=True)
class Fault:
    rule: Rule
    message: str
