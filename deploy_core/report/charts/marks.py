"""Marks that mean the same on every chart."""

from deploy_core.report import palette

LATE_FILL = {"color": palette.LATE, "pattern": {"shape": "/", "size": 5, "fillmode": "overlay"}}
DUE = {"symbol": "line-ns", "size": 24, "color": palette.INK, "line": {"color": palette.INK, "width": 3}}
LATE_MARK = {
    "symbol": "diamond",
    "size": 10,
    "color": palette.LATE,
    "line": {"color": palette.INK, "width": 1},
}
