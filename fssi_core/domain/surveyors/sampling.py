"""Survey a callable by sampling, which is all that can be done with one."""

import numpy as np

from fssi_core.domain.survey import (
    JITTERS,
    MOST_OPEN_CELLS,
    Seams,
    Survey,
    Tol,
    between,
    cut,
    narrowest,
    negligible_step,
    seen_direction,
)
from fssi_core.domain.surveyors.reversals import without_jitter
from fssi_core.exceptions import Trouble
from fssi_core.function.opaque import SAMPLES, OpaqueFunction
from fssi_core.notes import Note
from fssi_core.values import EPS, Array, Indices, Mask
from fssi_core.values.formatting import show

ROUNDING_ULPS = 1e3  # a bump below this is rounding; a long Python function gathers hundreds
MOST_SMALL_BUMPS = 3  # closed in on though they do not look like jumps; each costs about 20 calls
PROMINENT = 0.05  # of a bump; that of a smooth f differs less from the bumps three cells away
NEARLY_STOPS = 0.1  # of the step two cells on; the least step of x³ is at most 1/19 of that
MANY = 8  # suspects; the jitter is then measured at four or five of them
MOST_LIMITS = 4  # spots tried as a 0/0, at 130 calls each
HALVINGS = 6  # over which a step keeps its size, while a kink shrinks and a pole grows 64 times
LAST_SMALL = 24  # halvings after which a negligible bend is followed no further


class SamplingSurveyor:
    """The Surveyor of a callable."""

    may_cancel, seams = False, Seams()

    def __init__(self, F: OpaqueFunction) -> None:
        a, b = F.domain
        self.F, self.resolution = F, (b - a) / (F.samples - 1)
        self.accepted: tuple[Note, ...] | None = None

    @property
    def landmarks(self) -> Array:
        """The samples, and the points by which a survey closed in on each rough place."""
        if not self.F.known.size:
            self.survey()
        return self.F.known

    def survey(self, also_at: Array | None = None, tol: Tol = None) -> Survey:
        x = np.unique(np.linspace(*self.F.domain, self.F.samples))
        if (more := _where_flattest(x, self.F.remember(x))).size:
            self.F.remember(x := np.union1d(x, more))
        return sample(self.F, x if also_at is None else np.union1d(x, also_at), tol)

    def may_break(self, cells: Survey) -> Mask:
        return cells.rough

    def second_opinion(self, cells: Survey) -> None:
        return None

    def exact_flats(self, cells: Survey) -> list[Trouble]:
        return []

    def bracket_extremum(self, x: Array, direction: float) -> tuple[int, int]:
        height = np.nan_to_num(direction * self.F(x), nan=-np.inf)
        highest = np.flatnonzero(height == height.max())
        return max(highest[0] - 1, 0), min(highest[-1] + 1, x.size - 1)

    def singular_point(self) -> None:
        return None

    def caveats(self, cells: Survey) -> tuple[Note, ...]:
        reason = "f was checked by sampling only, so a narrow dip or pole could be missed."
        advice = "Typed as a formula, f would be checked everywhere."
        if self.F.samples < SAMPLES:
            advice = (
                f"With {self.F.samples:,} samples, that can happen to a dip, pole or jump "
                f"narrower than {show(4 * self.resolution, 2)} in x."
            )
        return (Note("sampled", reason, advice),)


def _where_flattest(x: Array, y: Array) -> Array:
    """More samples where f nearly stops. x − e sin x turns within one cell if e is just above 1."""
    with np.errstate(all="ignore"):
        steps = np.pad(np.abs(np.diff(y)), 2, "edge")
        ratios = np.nan_to_num(steps[2:-2] / np.maximum(steps[:-4], steps[4:]), nan=1)
    if ratios[i := int(ratios.argmin())] > NEARLY_STOPS:
        return x[:0]
    first, last = max(i - 1, 0), min(i + 2, x.size - 1)
    return cut(x[first:last], x[first + 1 : last + 1], 16)[0]


def sample(F: OpaqueFunction, x: Array, tol: Tol) -> Survey:
    """Evaluate f at x, then close in on the steps that stand out from their neighbours."""
    y, noise = F.accurate(x)
    with np.errstate(all="ignore"):
        allowed = negligible_step(x, y, x[:-1], tol)
        suspects, ignored = _suspects(x, y, allowed), allowed
        if suspects.size > MANY:  # all may be jitter, which is quicker to measure than to follow
            some = suspects[:: suspects.size // 4]
            jitter = np.median(F.jitter(x[some] / 2 + x[some + 1] / 2, np.diff(x)[some]))
            ignored = np.maximum(allowed, JITTERS * jitter)
            suspects = _suspects(x, y, ignored)
        low, high, size = _close_in(F, x, y, suspects, ignored[suspects])
        broken = ~(size <= ignored[suspects])
        middles = [between(F, *ends) for ends in zip(low[broken], high[broken], strict=True)]
        if sum(F.take_limit(middle) for middle in middles[:MOST_LIMITS]):
            return sample(F, x, tol)
        direction, reversal = without_jitter(F, x, y, seen_direction(y, noise), allowed)
    rounding = ROUNDING_ULPS * EPS * np.abs(y[np.isfinite(y)]).max(initial=0)
    steps = [*zip(size[~broken].tolist(), low[~broken].tolist(), strict=True), reversal]
    small = tuple(step for step in steps if step[0] > rounding)
    if not broken.any():
        no = np.zeros(x.size - 1, bool)
        return Survey(x, y, noise, direction, no, no, ~no, small)

    # Closing in may land on a pole exactly. A finite neighbour on each side keeps the spot narrow.
    low, high = low[broken], high[broken]
    beyond = np.clip([low - narrowest(F, low), high + narrowest(F, high)], *F.domain)
    extra = np.concatenate([low, high, beyond[~np.isfinite(F([low, high]))]])
    fine, first = np.unique(np.append(x, extra), return_index=True)
    # Direction and noise come from the even samples: between closer ones, rounding dominates.
    y, coarse = np.append(y, F(extra))[first], np.searchsorted(x, fine, side="right") - 1
    begun, ended = (np.searchsorted(np.sort(ends), fine[:-1], "right") for ends in (low, high))
    rough = (begun > ended) | ~np.isfinite(y[:-1]) | ~np.isfinite(y[1:])
    no = np.zeros(rough.size, bool)
    return Survey(fine, y, noise[coarse], direction[coarse[:-1]], rough, no, ~no, small)


def _suspects(x: Array, y: Array, allowed: Array) -> Indices:
    """The cells where the slope changes abruptly, or where f stops being finite. Worst first."""
    widths = np.diff(x)
    slopes = np.diff(y) / widths
    # A bump is a third difference of f. A peak is a bump that is above rounding and its neighbours.
    bumps = np.pad(np.nan_to_num(np.abs(np.diff(slopes, 2)), posinf=0), 4, "edge")
    bumps[:3], bumps[-3:] = bumps[7], bumps[-8]  # so that a cell at an end can stand out too
    bump = bumps[3:-3]
    peak = (bump >= bumps[2:-4]) & (bump >= bumps[4:-2])
    peak &= bump * widths > ROUNDING_ULPS * EPS * np.abs(y[1:])
    peak &= np.abs(bump - bumps[:-6] / 2 - bumps[6:] / 2) > PROMINENT * bump
    if not peak.any() and np.isfinite(y).all():
        return np.flatnonzero(peak)
    stands_out = bump > 4 * np.maximum(bumps[:-6], bumps[6:])
    # The slope across a kink lies between those beside it. The slope across a jump does not.
    before, after = np.append(slopes[1], slopes[:-1]), np.append(slopes[1:], slopes[-2])
    excess = np.abs(slopes - slopes.clip(np.fmin(before, after), np.fmax(before, after))) * widths
    excess = np.fmax(excess, np.fmax(np.append(excess[1:], 0), np.append(0, excess[:-1])))
    likely = np.diff(np.isfinite(y)) | (peak & stands_out & (excess > allowed))
    cells = np.flatnonzero(likely | peak)
    size = np.nan_to_num(bump * widths / allowed, posinf=0)[cells]
    cells = cells[np.lexsort([-size, ~stands_out[cells], ~likely[cells]])]
    others = min(MOST_SMALL_BUMPS, 1 + (stands_out & ~likely)[cells].sum())
    return cells[: min(likely.sum(), MOST_OPEN_CELLS) + others]


def _close_in(
    F: OpaqueFunction, x: Array, y: Array, cells: Indices, allowed: Array
) -> tuple[Array, Array, Array]:
    """Follow the sharpest bend, or the edge of where f is defined, by halving a window of five x.

    Gives the last window's ends, and the step in it: 0 if f is smooth there, inf if not finite.
    """
    window = (cells - 1).clip(0, x.size - 5)[:, None] + np.arange(5)
    x, y, rows = x[window], y[window], np.arange(cells.size)
    rounding = ROUNDING_ULPS * EPS * np.nan_to_num(np.abs(y), posinf=0).max(axis=1, initial=0)
    sizes = [np.full(cells.size, np.nan)] * HALVINGS
    while rows.size:
        share = (x[rows, 1:-1] - x[rows, :-2]) / (x[rows, 2:] - x[rows, :-2])
        bends = 2 * np.abs(y[rows, 1:-1] - (1 - share) * y[rows, :-2] - share * y[rows, 2:])
        edges = np.diff(np.isfinite(y[rows]))
        bends = np.where(edges[:, :-1] | edges[:, 1:], np.inf, np.nan_to_num(bends))
        three = bends.argmax(axis=1)[:, None] + np.arange(3)
        x[rows, ::2], y[rows, ::2] = x[rows[:, None], three], y[rows[:, None], three]
        size = sizes[-1].copy()
        size[rows] = bends.max(axis=1) * (bends.max(axis=1) > rounding[rows])
        steady = (size > sizes[-HALVINGS] / 3) & (size < sizes[-HALVINGS] * 3)
        at_a_point = x[:, -1] - x[:, 0] <= 2 * narrowest(F, x[:, 0])
        # What is still shrinking or growing at a point is for `fault_at` to judge.
        size[at_a_point & (size > 0) & ~steady] = np.inf
        sizes.append(size)
        size[(size <= allowed) & (size < sizes[-HALVINGS] / 3) & (len(sizes) > LAST_SMALL)] = 0
        rows = rows[((size > 0) & ~at_a_point & ~(steady & (size <= allowed)))[rows]]
        x[rows, 1::2] = x[rows, :-1:2] / 2 + x[rows, 2::2] / 2
        y[rows, 1::2] = F.remember(x[rows, 1::2])
    return x[:, 0], x[:, -1], sizes[-1]
