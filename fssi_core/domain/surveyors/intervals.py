"""Survey a formula by interval arithmetic, which finds a dip or a pole however narrow it is."""

from functools import cached_property

import numpy as np

from fssi_core.domain.survey import (
    FIRST_CELLS,
    MOST_OPEN_CELLS,
    MOST_SPOTS,
    MOST_TURNS,
    PROBE,
    Seams,
    Survey,
    Tol,
    between,
    cut,
    narrowest,
    runs,
    seen_direction,
    show_place,
)
from fssi_core.domain.surveyors import features
from fssi_core.domain.surveyors.sampling import SamplingSurveyor
from fssi_core.exceptions import Trouble
from fssi_core.function import OpaqueFunction, SymbolicFunction
from fssi_core.function.symbolic import noise_of
from fssi_core.notes import Note
from fssi_core.values import EPS, Array, Mask
from fssi_core.values.formatting import roundest

PARTS = 16  # that an undecided cell is cut into
WIDE_CELL = 1e-5  # of the domain; the cells round a single 0/0 are far narrower
SHORTEST_FLAT = 1e-9  # of the domain; a shorter one is the rounding round a point where f′ = 0
MOST_UNKNOWN = 0.01  # of the domain; with more undecided, as for sqrt(floor(x)), f is sampled too
NEAR = 1e-3  # of the domain; a note names a shorter stretch as one point


class IntervalSurveyor:
    """The Surveyor of a formula."""

    resolution = 0.0

    def __init__(self, F: SymbolicFunction) -> None:
        self.F = F
        self.accepted: tuple[Note, ...] | None = None

    @cached_property
    def _cells(self) -> Survey:
        return prove(self.F, np.empty(0))

    @cached_property
    def landmarks(self) -> Array:
        return features.landmarks(self.F)

    @cached_property
    def seams(self) -> Seams:
        return features.seams(self.F, self._cells) if self.may_cancel else Seams()

    @cached_property
    def may_cancel(self) -> bool:
        return bool(self._cells.rough.any())

    def survey(self, also_at: Array | None = None, tol: Tol = None) -> Survey:
        return self._cells if also_at is None else prove(self.F, also_at)

    def may_break(self, cells: Survey) -> Mask:
        suspect = cells.rough.copy()
        if suspect.any():  # at a mere kink, f itself has bounds
            bounds = self.F.enclose(cells.x[:-1][suspect], cells.x[1:][suspect])
            suspect[cells.rough] = ~np.isfinite(bounds).all(axis=0)
        return suspect

    def second_opinion(self, cells: Survey) -> SamplingSurveyor | None:
        F, unknown = self.F, np.diff(cells.x)[cells.rough & cells.unproven].sum()
        if unknown <= MOST_UNKNOWN * np.ptp(F.domain):
            return None
        return SamplingSurveyor(OpaqueFunction((F,), str(F), F.domain))

    def exact_flats(self, cells: Survey) -> list[Trouble]:
        flats, F, (a, b) = [], self.F, self.F.domain
        for start, stop in runs(cells.level & (cells.direction == 0))[:MOST_TURNS]:
            low, high = cells.x[start], cells.x[stop]
            # Such a stretch, as x + |x| has, ends at a kink.
            kinked = (low == a or cells.rough[start - 1]) and (high == b or cells.rough[stop])
            long = high - low > SHORTEST_FLAT * (b - a)
            inside = low + (high - low) * np.array([PROBE, 1 - PROBE])
            if kinked and long and not F.accurate(inside, 1)[0].any():
                before, after = cells.x[np.clip([start - 2, stop + 2], 0, cells.x.size - 1)]
                flats.append(Trouble("flat", between(F, before, low), between(F, high, after)))
        return flats

    def bracket_extremum(self, x: Array, direction: float) -> tuple[int, int]:
        slope = direction * self.F(x, 1)
        rising, falling = np.flatnonzero(slope > 0), np.flatnonzero(slope < 0)
        ends = rising[-1] if rising.size else 0, falling[0] if falling.size else x.size - 1
        return min(ends), max(ends)

    def singular_point(self) -> str | None:
        return features.singular_point(self.F, self._cells)

    def caveats(self, cells: Survey) -> tuple[Note, ...]:
        if not cells.unproven.any():
            return ()
        low, high = cells.x[:-1][cells.unproven][0], cells.x[1:][cells.unproven][-1]
        where = f"Between x = {show_place(self.F, low)} and {show_place(self.F, high)}"
        if high - low < NEAR * np.ptp(self.F.domain):
            x = roundest(2 * low - high, 2 * high - low)
            where = f"Very near x = {show_place(self.F, x, 6)}"
        reason = (
            f"{where}, f could be checked by sampling only. It is monotonic at the points that "
            "were tried, but a narrow dip between them could be missed."
        )
        return (Note("sampled", reason),)


def prove(F: SymbolicFunction, also_at: Array) -> Survey:
    """Cut cells until interval arithmetic shows that f′ keeps its sign in each."""
    edges = np.union1d(np.linspace(*F.domain, FIRST_CELLS + 1), also_at)
    low, high = edges[:-1], edges[1:]
    if plain := _proven_at_once(F, edges):
        return plain
    finished = []
    most = max(4, int(MOST_OPEN_CELLS / F.effort))
    while low.size:
        with np.errstate(all="ignore"):
            direction, rough, undecided = _judge(F, low, high)
        again = undecided & (high - low > narrowest(F, low))
        unproven = _too_many(again, rough, low, high, most)
        again &= ~unproven
        finished.append([column[~again] for column in (low, direction, rough, unproven)])
        low, high = cut(low[again], high[again], PARTS)
    columns = [np.concatenate(column) for column in zip(*finished, strict=True)]
    # Cells a few floats wide can repeat an edge. Sorting keeps the last, which has a width.
    _, last = np.unique(columns[0][::-1], return_index=True)
    last = last[columns[0][::-1][last] < F.domain[1]]
    low, direction, rough, unproven = (column[::-1][last] for column in columns)
    x = np.append(low, F.domain[1])
    y, noise = F(x), F.noise(x)
    # Where rounding has no bound across a wide cell, take the values as they are.
    wide = np.pad(np.diff(x), (0, 1), "edge") > WIDE_CELL * (x[-1] - x[0])
    noise = np.where(wide & np.isinf(noise) & np.isfinite(y), EPS * np.abs(y), noise)
    level = (direction == 0) & ~rough
    unknown = (direction == 0) & (unproven | ~rough)  # a step across a pole is no direction
    direction = np.where(unknown, seen_direction(y, noise), direction)
    for start, stop in runs(rough)[MOST_SPOTS:]:
        unproven[start:stop] = True
    return Survey(x, y, noise, direction, rough, level, unproven)


def _proven_at_once(F: SymbolicFunction, x: Array) -> Survey | None:
    """The survey of a plain f, which is bounded and whose slope has one sign in every cell."""
    slowest, fastest = F.enclose(x[:-1], x[1:], 1)
    if not ((slowest > 0).all() or (fastest < 0).all()) or np.isnan([slowest, fastest]).any():
        return None
    # Each call has a fixed cost, so bound the cells and find the noise at their edges in one.
    least, most = F.enclose(np.append(x, x[:-1]), np.append(x, x[1:]))
    if not (np.isfinite(least).all() and np.isfinite(most).all()):
        return None
    noise, no = noise_of((least[: x.size], most[: x.size])), np.zeros(x.size - 1, bool)
    return Survey(x, F(x), noise, np.sign(slowest), no, no, no)


def _judge(F: SymbolicFunction, low: Array, high: Array) -> tuple[Array, Mask, Mask]:
    """Each cell's proven direction, whether it may be rough, and whether to cut it."""
    least, most = F.enclose(low, high)
    slowest, fastest = F.enclose(low, high, 1)
    unbounded = ~(np.isfinite(least) & np.isfinite(most))
    rough = unbounded | np.isnan(slowest) | np.isnan(fastest)
    if not rough.any() and ((slowest > 0).all() or (fastest < 0).all()):
        return np.sign(slowest), rough, rough

    # Where the terms of f′ cancel, its value in the middle and a bound on f″ say more.
    middle, width = low / 2 + high / 2, high - low
    below, above = F.enclose(middle, middle, 1)
    change = np.maximum(*np.abs(F.enclose(low, high, 2))) * width / 2
    slowest, fastest = np.fmax(slowest, below - change), np.fmin(fastest, above + change)
    direction = np.where(rough, 0.0, 1.0 * (slowest > 0) - (fastest < 0))
    # Cutting gains nothing where the change in f or in f′ is lost in rounding.
    invisible = np.maximum(-slowest, fastest) * width <= F.noise(middle)
    level = ~rough & (invisible | (fastest - slowest <= 4 * (above - below)))
    undefined = ~np.isfinite(F(low)) & ~np.isfinite(F(high)) & ~np.isfinite(F(middle))
    return direction, rough, (direction == 0) & ~level & ~undefined


def _too_many(wanted: Mask, rough: Mask, low: Array, high: Array, most: int) -> Mask:
    """Which cells to give up on. Short runs come first, as they close in on a real feature."""
    cells = np.flatnonzero(wanted)
    dropped = np.zeros(wanted.size, bool)
    if cells.size > most:
        gap = (low[cells][1:] != high[cells][:-1]) | (rough[cells][1:] != rough[cells][:-1])
        run = np.cumsum(np.append(0, gap))
        length = np.bincount(run)[run]
        rank = np.argsort(length, kind="stable")
        dropped[cells[rank[most:]]] = True
    return dropped
