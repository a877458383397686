"""Marks that mean the same on every chart."""

from deploy_core.report import palette

LATE_FILL = {"color": palette.LATE, "pattern": {"shape": "/", "size": 5, "fillmode": "overlay"}}
DUE = {"symbol": "line-ns", "size": 24, "color": palette.INK, "line": {"color": palette.INK, "width": 3}}
MISSED = DUE | {"size": 16, "color": palette.LATE_DARK, "line": {"color": palette.LATE_DARK, "width": 3}}
LATE_MARK = {
    "symbol": "diamond",
    "size": 10,
    "color": palette.LATE,
    "line": {"color": palette.INK, "width": 1},
}
LOST_MARK = LATE_MARK | {"symbol": "x", "size": 16, "color": palette.LATE_DARK}
SERIES_LINES = (  # they differ in dash as well as colour
    {"color": palette.CARGO, "width": 2.5},
    {"color": palette.REDUCED, "width": 2.5, "dash": "9px,3px"},
    {"color": palette.AMOUNT_SCALE[2], "width": 2.5, "dash": "3px,3px"},
    {"color": palette.UNLOADING, "width": 2.5, "dash": "9px,3px,2px,3px"},
)
