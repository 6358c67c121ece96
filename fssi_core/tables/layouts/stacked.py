"""Curves one below the other, and headings that repeat on each page of a single curve."""

import re
from bisect import bisect
from dataclasses import dataclass, field, replace

import numpy as np

from fssi_core.tables.cells import Row, count_numbers, resembles_number
from fssi_core.tables.layouts.page import Page
from fssi_core.tables.problems import name_lines, quoted

LONGEST_HEADING = 60  # lines, as on a printed page
ONE_WAY = 0.9  # in a curve, this fraction of the steps in x go one way; in shuffled rows, half do


@dataclass
class Run:
    """Rows of numbers with no text or empty line between them, and the text above."""

    heading: list[Row]
    is_separated: bool  # from the run before, by text or an empty line, rather than only by its x
    rows: list[Row] = field(default_factory=list)
    x: list[float] = field(default_factory=list)


def stacked_curves(page: Page) -> list[Page]:
    """A new curve starts where x does not continue, or under a new title."""
    runs, footer = _runs(page)
    if len(runs) < 2:
        return []
    top = {row.text() for row in runs[0].heading[-LONGEST_HEADING:]}
    curves, page_headings = runs[:1], []
    for run in runs[1:]:
        last, texts = curves[-1], [row.text() for row in run.heading]
        is_repeat = all(
            text in top or re.search(r"(?i)\b(page \d|continued)", text) for text in texts
        )
        if not _continues(last.x, run.x) or (not is_repeat and _is_titled(run, last, top)):
            curves.append(run)
            continue
        if is_repeat and len(last.x) + len(run.x) > 3:
            page_headings += run.heading
        else:
            last.rows += run.heading  # a bad row, which is refused later
        last.rows += run.rows
        last.x += run.x
    if len(curves) == 1 and page_headings:
        note = f"Skipped as repeated headings: {name_lines(row.line for row in page_headings)}."
        return [page.with_note(note, rows=curves[0].heading + curves[0].rows + footer)]
    if len(curves) == 1 or not all(map(_is_curve, curves)):
        return []
    return _pages(page, curves)


def _runs(page: Page) -> tuple[list[Run], list[Row]]:
    """The runs, and any text below the last."""
    runs: list[Run] = []
    text, previous = page.rows[: page.start], 0
    xs = [*page.x[page.start :], None]
    for row, x, following in zip(page.rows[page.start :], xs, xs[1:], strict=False):
        if x is None and (text or not resembles_number(row.filled()[0])):
            text.append(row)
            continue
        is_separated = bool(text) or row.line > previous + 1
        if not runs or is_separated or _starts_again(runs[-1].x, x, following):
            runs.append(Run(text, is_separated))
            text = []
        runs[-1].rows.append(row)
        runs[-1].x += [] if x is None else [x]
        previous = row.line
    return runs, text


def _starts_again(before: list[float], x: float | None, following: float | None) -> bool:
    """Whether x is back near its start. The next row must agree, or this may be a typing error."""
    if len(before) < 3 or x is None or following is None:
        return False
    first, last = before[0], before[-1]
    return abs(x - first) < abs(last - first) / 2 and (following - last) * (last - first) < 0


def _continues(before: list[float], after: list[float]) -> bool:
    if not (before and after):
        return True
    direction = before[-1] - before[0]
    return (after[0] - before[-1]) * direction >= 0 and (after[-1] - after[0]) * direction >= 0


def _is_titled(run: Run, last: Run, top: set[str]) -> bool:
    """Whether its heading follows an empty line, or differs from the first only in its numbers."""
    alike = {re.sub(r"[\d.]+", "", text) for text in top}
    is_alike = any(re.sub(r"[\d.]+", "", row.text()) in alike for row in run.heading)
    return is_alike or run.heading[0].line > last.rows[-1].line + 1


def _is_curve(run: Run) -> bool:
    steps = np.sign(np.diff(run.x))
    enough = len(run.x) >= (2 if run.is_separated else 3)
    return bool(enough and steps.any() and max(np.mean(steps >= 0), np.mean(steps <= 0)) >= ONE_WAY)


def _pages(page: Page, curves: list[Run]) -> list[Page]:
    """Each curve under its own header, or else the first one's."""
    starts = [curve.rows[0].line for curve in curves]
    above = [list(curve.heading) for curve in curves]
    for row in page.comments:
        if (k := bisect(starts, row.line)) < len(curves):
            above[k].append(row)
    shared = {row.text() for row in above[0]} & {row.text() for row in above[1]}
    headers = [
        [row for row in c.heading if _is_header(row, c, page.separator)][-3:] for c in curves
    ]
    comments = [row for row in page.comments if row.line < starts[0]][-1:]
    pages = []
    for curve, rows, header in zip(curves, above, headers, strict=True):
        titles = [row for row in rows if row.text() not in shared]
        titles = [row for row in titles if row not in header] or titles
        lines = f"lines {curve.rows[0].line}–{curve.rows[-1].line}"
        title = f"{quoted(titles[-1].text())} on {lines}" if titles else lines
        rows = (header or headers[0]) + curve.rows
        pages.append(replace(page, rows=rows, comments=comments, first_line=0, title=title))
    return pages


def _is_header(row: Row, curve: Run, separator: str) -> bool:
    fits = len(row.cells) == len(curve.rows[0].cells) if separator == " " else len(row.filled()) > 1
    return fits and not count_numbers(row.cells)
