"""The first slide: the verdict, the key figures, the closure curve and what holds the plan up."""

from pptx.enum.text import MSO_ANCHOR

from deploy_core.explain.assessment import Verdict
from deploy_core.report import palette
from deploy_core.report.brief import Brief
from deploy_core.report.charts.closure import closure_chart
from deploy_core.report.display import capital, shorten
from deploy_core.report.export.slides import native
from deploy_core.report.export.slides.slide import BODY, Box, Slide, fitted, write
from deploy_core.report.summary import key_figures

TONES = {  # of a verdict's badge, and of its text
    Verdict.SUPPORTABLE: (palette.CARGO, palette.PAPER),
    Verdict.NOT_SUPPORTABLE: (palette.LATE_DARK, palette.PAPER),
    Verdict.UNDECIDED: (palette.UNLOADING, palette.INK),
}
FOOT = Box(BODY.left, 650, BODY.width - 70, 62)
BOTTLENECK_HEIGHT = 74


def bottom_line(slide: Slide, brief: Brief) -> None:
    top = _key_figures(slide, brief, _verdict(slide, brief) + 12) + 14
    left = Box(BODY.left, top, 690, FOOT.top - top)
    closure = closure_chart(brief.view)
    slide.text(
        Box(left.left, top, left.width, 26),
        closure.finding,
        fitted(closure.finding, left.width, 18),
        bold=True,
    )
    native.steps(slide, closure, left.inset(top=26), brief.view.display)
    _bottlenecks(slide, brief, Box(left.right + 30, top, BODY.width - left.width - 30, left.height))
    slide.text(FOOT, shorten(f"{brief.small_print} {brief.proof_rests_on}".strip(), 720), 12, palette.MUTED)


def _verdict(slide: Slide, brief: Brief) -> float:
    """Returns where it ends, as does `_key_figures`."""
    verdict, sentence = brief.verdict
    band = Box(BODY.left, BODY.top, BODY.width, 62)
    slide.shape(band, palette.IDLE)
    fill, ink = TONES[verdict]
    slide.label(
        slide.shape(Box(band.left, band.top, 200, band.height), fill), capital(verdict), 21, ink, bold=True
    )
    slide.text(band.inset(216, 0, 10), sentence, 16)
    if not brief.alert:
        return band.bottom
    line = Box(band.left, band.bottom + 4, band.width, 34)
    slide.text(line, shorten(brief.alert, 320), 14, palette.LATE_DARK, bold=True)
    return line.bottom - 8


def _key_figures(slide: Slide, brief: Brief, top: float) -> float:
    figures = key_figures(brief.view)
    width, height = (BODY.width + 8) / len(figures), 96
    size = min(fitted(figure.value, width - 22, 24) for figure in figures)
    for number, figure in enumerate(figures):
        card = Box(BODY.left + number * width, top, width - 8, height)
        slide.shape(card, None, palette.GRID)
        inner = Box(card.left + 8, card.top + 8, card.width - 12, 18)
        slide.text(inner, figure.label, 13, palette.MUTED)
        slide.text(inner.inset(top=18, bottom=-28), figure.value, size, bold=True)
        note = slide.text(inner.inset(top=47, bottom=-68), figure.note, 11, palette.MUTED)
        note.text_frame.vertical_anchor = MSO_ANCHOR.TOP
    return top + height


def _bottlenecks(slide: Slide, brief: Brief, box: Box) -> None:
    heading, entries, colour = brief.watch_list
    slide.text(Box(box.left, box.top, box.width, 26), heading, 18, bold=True)
    room = int((box.height - 30) // BOTTLENECK_HEIGHT)
    for rank, (title, detail) in enumerate(entries[:room], start=1):
        row = Box(box.left, box.top + 30 + BOTTLENECK_HEIGHT * (rank - 1), box.width, BOTTLENECK_HEIGHT - 4)
        slide.label(
            slide.shape(Box(row.left, row.top + 21, 28, 28), colour), str(rank), 16, palette.PAPER, True
        )
        entry = slide.text(row.inset(left=42), shorten(title, 52), 16, bold=True)
        write(entry.text_frame, detail, 14)
    if not entries:
        text = shorten(brief.no_bottleneck, 400)
        slide.text(Box(box.left, box.top + 30, box.width, native.row_height([text], [box.width])), text, 14)
