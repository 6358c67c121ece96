"""The sub-domains between the troubles, each tried out before it is offered."""

import time
from itertools import pairwise

from fssi_core.domain.survey import MOST_TURNS, Tol
from fssi_core.domain.surveyors import surveyor_for
from fssi_core.domain.troubles import find_troubles
from fssi_core.exceptions import Trouble
from fssi_core.function import Function
from fssi_core.values import UNDERFLOW
from fssi_core.values.formatting import rounded

MOST_PIECES = 32
SEARCH_SECONDS = 1.0  # of processor time; the pieces found by then are offered
MOST_TRIALS = 12  # surveys of one piece
MARGINS = (0.0, 1e-3, 1e-2, 0.1, 0.3)  # shares of a piece given up next to a trouble
NARROWEST = 1e-12  # relative to x; a narrower piece lies between two troubles at one point
TRUSTED = 1e-6  # of the domain; a survey of a narrower piece looks closer, and may find more
MOVES = 1e-13  # relative; a change of a few hundred ulps is more than rounding


def working_pieces(
    F: Function, troubles: list[Trouble], proven: bool, tol: Tol
) -> list[tuple[float, float]]:
    """The stretches between the troubles, each shrunk until it works.

    If the survey is `proven`, a stretch between two turns needs no trial.
    """
    stretches = list(pairwise([None, *troubles, None]))  # the troubles at the two ends of each
    if len(stretches) > MOST_PIECES:  # so many that some may have gone uncounted
        stretches, proven = stretches[:MOST_PIECES], proven and len(troubles) < MOST_TURNS
    pieces, deadline = [], time.thread_time() + SEARCH_SECONDS
    for before, after in stretches:
        low, high = before.end if before else F.domain[0], after.start if after else F.domain[1]
        if _too_narrow(low, high) or time.thread_time() > deadline:
            continue
        only_turns = all(t is None or t.kind == "turn" for t in (before, after))
        wide = high - low > TRUSTED * (F.domain[1] - F.domain[0])
        if proven and only_turns and wide and _moves(F, low, high) and _moves(F, high, low):
            pieces.append((low, high))
        elif piece := _shrink_until_valid(F, low, high, before, after, tol, deadline):
            pieces.append(piece)
    return pieces


def _too_narrow(low: float, high: float) -> bool:
    return high - low <= NARROWEST * max(abs(low), abs(high)) + UNDERFLOW / NARROWEST


def _moves(F: Function, end: float, other: float) -> bool:
    """Whether f changes so much next to this end that it cannot count as flat there."""
    first, second = F([end, end + (other - end) / 100]).tolist()
    return abs(second - first) > MOVES * abs(first) and abs(first) + abs(second) > UNDERFLOW


def _first_margin(F: Function, trouble: Trouble | None, end: float, other: float) -> int:
    """An index of MARGINS. Right up to a pole or a flat stretch, S would be inaccurate."""
    if trouble and trouble.kind == "flat" and not _moves(F, end, other):
        return 2
    # A callable's trouble within one sample of an end may be cancellation, which goes on beyond it.
    if trouble and min(abs(end - edge) for edge in F.domain) < surveyor_for(F).resolution:
        return 1
    return 1 if trouble and trouble.kind in ("pole", "overflow") else 0


def _shrink_until_valid(
    F: Function,
    low: float,
    high: float,
    before: Trouble | None,
    after: Trouble | None,
    tol: Tol,
    deadline: float,
) -> tuple[float, float] | None:
    """Survey the stretch, and move each end inwards while a trouble is found next to it."""
    left, right = _first_margin(F, before, low, high), _first_margin(F, after, high, low)
    for trial in range(MOST_TRIALS):
        if trial > 1 and time.thread_time() > deadline:
            break
        a, b = _inside(low, high, MARGINS[left]), _inside(high, low, MARGINS[right])
        if _too_narrow(a, b):
            break
        surveyor = surveyor_for(F.on(a, b))
        remaining, _ = find_troubles(surveyor, surveyor.survey(tol=tol), tol)
        if not remaining:
            return a, b
        first, last, near = remaining[0], remaining[-1], 0.01 * (b - a)
        if len(remaining) > 2 or any(t.start - a > near < b - t.end for t in remaining):
            return None
        # A flat stretch is found only to within 1/256 of the domain, so it may go on further.
        if first.start - a <= near:
            low, left = (first.end, 2) if first.end - a > near else (low, left + 1)
        if b - last.end <= near:
            high, right = (last.start, 2) if b - last.start > near else (high, right + 1)
        if max(left, right) == len(MARGINS) or low >= high:
            return None
    return None


def _inside(end: float, other: float, margin: float) -> float:
    """A short number that lies this share of the way from one end to the other, or just more."""
    if not margin:
        return end
    x, direction = end + margin * (other - end), 1 if other > end else -1
    shorter = (rounded(x, digits, direction) for digits in range(1, 18))
    return next(short for short in shorter if abs(short - x) <= abs(x - end))
