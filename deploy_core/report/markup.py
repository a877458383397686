"""Pieces of HTML that the dashboard and the saved web page share. All text is escaped here."""

from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from pathlib import Path

from deploy_core.explain.assessment import Verdict
from deploy_core.report import palette
from deploy_core.report.summary import KeyFigure


@cache
def styles(own: Path) -> str:
    """The palette as CSS variables, the styles of these pieces, and a page's own."""
    names = "".join(f"--{k.lower()}:{v};" for k, v in vars(palette).items() if str(v).startswith("#"))
    sheets = (path.read_text(encoding="utf-8") for path in (Path(__file__).with_suffix(".css"), own))
    return f"<style>:root {{{names}}}{''.join(sheets)}</style>"


def marking_line(text: str) -> str:
    return f'<p class="dp-marking">{escape(text)}</p>' if text else ""


def banner(verdict: Verdict | None, sentence: str) -> str:
    tone, label = (verdict.name.lower(), verdict.capitalize()) if verdict else ("pending", "Verdict")
    return (
        f'<div class="dp-verdict dp-{tone}" role="status"><b>{label}</b><span>{escape(sentence)}</span></div>'
    )


def cards(items: Sequence[KeyFigure]) -> str:
    inner = "".join(
        f"<div><dt>{escape(item.label)}</dt><dd><b>{escape(item.value)}</b>{escape(item.note)}</dd></div>"
        for item in items
    )
    many = " dp-many" * (len(items) > 6)
    return f'<div class="dp-cards"><dl class="dp-figures{many}">{inner}</dl></div>'


def ranked(items: Iterable[tuple[str, str]], colour: str, first: int = 1) -> str:
    lines = "".join(
        f"<li><i>{rank}</i><div><b>{escape(title)}</b>{escape(detail)}</div></li>"
        for rank, (title, detail) in enumerate(items, start=first)
    )
    return f'<ol class="dp-ranked" style="--tone:{colour}">{lines}</ol>'


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table whose sentences wrap, which Streamlit's grid does not allow."""

    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    return f'<table class="dp-rows">{line("th", header)}{"".join(line("td", row) for row in rows)}</table>'
