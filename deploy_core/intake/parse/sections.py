"""One sheet may hold several lists, one under another, each with its own headings."""

from dataclasses import replace
from itertools import islice

from deploy_core.intake.formats.grid import Grid
from deploy_core.intake.parse.layout import table_like

MOST_TRIED = 100  # rows that may be headings


def sections_of(grid: Grid) -> list[Grid]:
    """Later ones keep their row numbers, and are named as sheets of their own."""
    rows = grid.rows
    widths = [len(cells) - cells.count("") for cells in rows]
    after_gaps = (at for at, width in enumerate(widths) if width > 2 and (not at or widths[at - 1] < 2))
    wordy = (at for at in after_gaps if not any(cell[:1].isdigit() for cell in rows[at]))
    starts: list[int] = []
    latest: list[str] = []
    for at in islice(wordy, MOST_TRIED):
        if rows[at] != latest and table_like(Grid(grid.spot, rows[at : at + 20]), rows_searched=1):
            if latest:
                starts.append(at - (widths[at - 1] == 1))  # its title goes with it
            latest = rows[at]
    if not starts:
        return [grid]
    sections = [replace(grid, rows=rows[: starts[0]])]
    for number, (start, end) in enumerate(zip(starts, [*starts[1:], len(rows)], strict=True), 2):
        sheet = f"{grid.spot.sheet} (list {number})" if grid.spot.sheet else f"list {number}"
        own_rows = [*([] for _ in range(start)), *rows[start:end]]
        sections.append(
            replace(grid, spot=replace(grid.spot, sheet=sheet), rows=own_rows, problems=(), above=start)
        )
    return sections
