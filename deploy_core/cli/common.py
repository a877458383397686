"""What the commands share."""

import argparse
import math
import os
import sys
from collections import Counter
from collections.abc import Callable
from enum import IntEnum
from pathlib import Path

from deploy_core.intake import InputError, InputProblem, Reading, Severity, Tally, Topic, read_files
from deploy_core.intake.formats.sources import refusal
from deploy_core.intake.notes import LEAVE_OUT, UNUSABLE_ROWS
from deploy_core.intake.parse.layout import HEADINGS
from deploy_core.intake.problems import listing
from deploy_core.scenario import Scenario

MOST_SAID = 25  # of the assumptions on one topic, or the reasons for leaving rows out
ESTIMATES = (Topic.PORTS, Topic.FIGURES, Topic.LANES, Topic.GROUND)  # too many to say, unless asked


class Exit(IntEnum):
    OK = 0
    PLAN_FAILS = 1
    BAD_INPUT = 2
    FAULT = 3
    INTERRUPTED = 130


def say(text: str) -> None:
    """Messages go to standard error, so that standard output holds only the answer."""
    print(text, file=sys.stderr, flush=True)


def answer(text: str) -> None:
    try:
        print(text, flush=True)
    except BrokenPipeError:  # a reader such as `head` has had enough; the exit status still counts
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def write_whole(path: Path, data: bytes | None, remedy: str) -> None:
    """Aside first, so that a kill or a full disk leaves the last version whole. With no data, it only tries."""
    draft = path.with_name(f".{path.name}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(data or b"")
            if data is not None:
                draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise refusal(str(path), f"It cannot be written: {error.strerror}.", remedy) from error


def add_scenario(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "scenario",
        nargs="+",
        metavar="SCENARIO",
        help="a folder, zip, workbook or CSV file; lists of one kind are joined, but a later table "
        "replaces an earlier one of the same name",
    )
    parser.add_argument(
        "--answer",
        type=_key_and_value,
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="settle a question or override an assumption; messages give the keys",
    )
    parser.add_argument(
        "--leave-out-unusable",
        action="append_const",
        dest="answer",
        const=(UNUSABLE_ROWS, LEAVE_OUT),
        help="plan without the rows of cargo and fleet that have errors, and count them",
    )
    parser.add_argument("--assumptions", action="store_true", help="list every assumption, with its key")


def _key_and_value(text: str) -> tuple[str, str]:
    key, equals, value = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not in the form KEY=VALUE")
    return key, value


def load_scenario(args: argparse.Namespace) -> Scenario:
    return load(args)[0]


def load(args: argparse.Namespace) -> tuple[Scenario, Reading]:
    """Also says what reading has to tell. Raises InputError."""
    reading = read_files(*args.scenario, answers=dict(args.answer))
    if reading.scenario is None:
        if rows := reading.unusable_rows:
            say(
                f"{rows:,} row{'s have' if rows > 1 else ' has'} errors. Mend them, or add --leave-out-unusable."
            )
        raise InputError(reading.problems)
    if reading.problems:
        say(report(reading.problems))
    for tally in reading.tallies:
        if tally.read and set(tally.left_out.values()) != {HEADINGS}:
            _say_rows(tally)
    said: Counter[Topic] = Counter()
    for each in reading.assumptions:
        if args.assumptions or (each.topic not in ESTIMATES and said[each.topic] < MOST_SAID):
            said[each.topic] += 1
            say(f"Assumed: {each.text}" + (f" [{each.key}]" if args.assumptions and each.key else ""))
    if unsaid := Counter(each.topic for each in reading.assumptions) - said:
        counts = ", ".join(f"{topic.lower()} ({number:,})" for topic, number in unsaid.items())
        say(f"Also assumed: {counts}. --assumptions lists them.")
    for offer in reading.offers:
        say(f'{offer.text} To use them: --answer "{offer.key}={offer.choices[0]}"')
    return reading.scenario, reading


def _say_rows(tally: Tally) -> None:
    say(str(tally))
    for reason, rows in list(tally.reasons.items())[:MOST_SAID]:
        more = f" and {len(rows) - 10:,} more" if len(rows) > 10 else ""
        say(f"  Row{'s' * (len(rows) > 1)} {', '.join(map(str, rows[:10]))}{more}: {reason}")
    if len(tally.reasons) > MOST_SAID:
        say(f"  ... and {len(tally.reasons) - MOST_SAID:,} more.")


def report(problems: tuple[InputProblem, ...]) -> str:
    def line(problem: InputProblem) -> str:
        is_question = problem.key and not problem.key.startswith("cell:")  # a cell is mended in its file
        if not is_question or problem.severity is Severity.NOTE:
            return str(problem)
        return f'{problem} (--answer "{problem.key}={"|".join(problem.choices[:4]) or "..."}")'

    return listing(problems, line)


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
