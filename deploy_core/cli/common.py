"""What the commands share."""

import argparse
import math
import os
import sys
from collections.abc import Callable
from enum import IntEnum

from deploy_core.intake import InputError, read_files
from deploy_core.intake.problems import listing
from deploy_core.scenario import Scenario


class Exit(IntEnum):
    OK = 0
    PLAN_FAILS = 1
    BAD_INPUT = 2
    INTERRUPTED = 130


def say(text: str) -> None:
    """Messages go to standard error, so that standard output holds only the answer."""
    print(text, file=sys.stderr, flush=True)


def answer(text: str) -> None:
    try:
        print(text, flush=True)
    except BrokenPipeError:  # a reader such as `head` has had enough; the exit status still counts
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def add_scenario(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "scenario",
        nargs="+",
        metavar="SCENARIO",
        help="a folder, zip, workbook or CSV file; where two give the same table, the later is used",
    )


def load_scenario(args: argparse.Namespace) -> Scenario:
    reading = read_files(*args.scenario)
    if reading.scenario is None:
        raise InputError(reading.problems)
    if reading.problems:
        say(listing(reading.problems))
    return reading.scenario


def bounded(kind: type[int] | type[float], least: int, most: float = math.inf) -> Callable[[str], float]:
    """An option's type: a finite number in a range."""
    span = f"of {least} or more" if most == math.inf else f"from {least} to {most}"

    def parse(text: str) -> float:
        try:
            if least <= (number := kind(text)) <= most and number != math.inf:
                return number
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"{text!r} is not a {'whole ' if kind is int else ''}number {span}")

    return parse
