"""A Python function: it can be called, but its formula is not known."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fssi_core.exceptions import FSSIError
from fssi_core.function.opaque.calls import Caller
from fssi_core.function.opaque.limits import Limit, limit_at
from fssi_core.function.protocol import NEGLIGIBLE_STEP
from fssi_core.values import EPS, Array, Mask

SAMPLES = 3841  # 15 × 256 + 1, which leaves some of 4,200 calls for a closer look
# Jitter shows as the scatter of close values about a cubic. Uneven gaps cannot fall in step with
# the staircase that rounding makes.
_STENCIL = np.array([0.0, 0.131, 0.317, 0.479, 0.673, 0.809, 1.0])
_CUBICS = np.vander(_STENCIL, 4)
_SCATTER = np.eye(_STENCIL.size) - _CUBICS @ np.linalg.pinv(_CUBICS)
# Curvature and kinks scatter values too, but not at the first of these shares of the spacing. The
# others are for an f that is rounded so roughly that the first falls between two of its steps.
JITTER_SCALES = (2.0**-9, 2.0**-5, 2.0**-1)
WIDER = 16  # times the scale; the slope over this distance shows whether x is between two steps
WIDEST = 2.0**-11  # of the domain; a ripple that is slower than this is a part of f, and no jitter
OTHER_SLOPE = 0.1  # relative; between two steps, x(1 − cos x) has a third of its true slope
BESIDE = np.array([0, 1e-5, 1e-4])  # shares of the domain: the distances at which a leap shows
LEAP = 5  # times the next step: (1 + x)^(1/x) leaps from 1 to e, where x^0.1 does not leap
USUAL_HOLES = (0.0, 1.0)  # besides the ends, most 0/0 are here
NEAR_HOLE = 1e-3  # of the domain; (x − sin x)/x³ is mostly noise at an end as close as 1e-4 to 0
MOST_HOLES = 32  # in one array; more values that are not finite are a stretch, and no 0/0
DIFFERENCE_STEPS = np.array([[1e-3], [1e-5], [1e-7], [1e-9]])  # of the domain; one suits any f
SETTLED, AGREES = 1e-4, 1e-3  # relative; a wrong sign or factor in fprime is far larger


@dataclass(frozen=True, eq=False)
class OpaqueFunction:
    """f and as many derivatives as were given. All else is found by sampling."""

    callables: tuple[Callable[..., Any], ...]
    name: str
    domain: tuple[float, float] = (-math.inf, math.inf)
    samples: int = SAMPLES  # evenly spaced points at which f is checked
    effort, has_cases, reading_notes = 1.0, False, ()

    @property
    def highest_order(self) -> int:
        return len(self.callables) - 1

    def on(self, a: float, b: float) -> Self:
        return self if (a, b) == self.domain else replace(self, domain=(a, b))

    def __str__(self) -> str:
        return self.name

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}  # and no caches

    @cached_property
    def _callers(self) -> list[Caller]:
        return [Caller(function) for function in self.callables]

    @property
    def known(self) -> Array:
        """The ascending x whose values are kept, and so cost no more calls."""
        return self._callers[0].known

    def remember(self, x: Array) -> Array:
        """self(x), with the values kept."""
        self._callers[0].remember(x.ravel())
        return self(x)

    def __call__(self, x: ArrayLike, order: int = 0) -> Array:
        """The derivative of this order, with NaN where it is undefined."""
        x = np.asarray(x, dtype=float)
        values = self._callers[order](x.ravel()).reshape(x.shape)
        for limit in self._limits(order):
            near = limit.covers(x)
            values[near] = limit(x[near])
        return values

    def noise(self, x: Array, order: int = 0, values: Array | None = None) -> Array:
        noise = EPS * np.abs(self(x, order) if values is None else values)
        for limit in self._limits(order):
            noise[limit.covers(x)] += limit.error
        return noise

    def jitter(self, x: Array, spacing: Array | float) -> Array:
        """The scatter on the smallest scale at which f has its usual slope."""
        (a, b), jitter, rest = self.domain, np.zeros(x.size), np.arange(x.size)
        reach = np.where(x - a > b - x, -1.0, 1.0) * np.minimum(spacing, WIDEST * (b - a))
        with np.errstate(all="ignore"):
            small = NEGLIGIBLE_STEP * np.ptp(self(self.domain))
            for share in JITTER_SCALES:
                if not rest.size:
                    break
                jitter[rest], between_steps = self._scatter(x[rest], reach[rest] * share)
                # One kink or steep rise would pass for jitter, but cannot be on both sides of x.
                check = ~between_steps & (jitter[rest] > small * (share == JITTER_SCALES[0]))
                if (k := rest[check]).size:
                    other = x[k] - reach[k] * share / 2
                    again, between_steps[check] = self._scatter(other, -reach[k] * share)
                    jitter[k] = np.minimum(jitter[k], again)
                rest = rest[between_steps]
                jitter[rest] = 0
        return jitter

    def accurate(
        self, x: Array, order: int = 0, allowed: Array | float = 0.0
    ) -> tuple[Array, Array]:
        if order > self.highest_order:
            return np.full(x.shape, np.nan), np.full(x.shape, np.inf)
        values = self(x, order)
        # A grid can miss a 0/0 at 0.3 by one float. The value there is finite, but far from true.
        size = max(map(abs, self.domain))
        with np.errstate(all="ignore"):
            short = np.round(x, 5 - math.floor(math.log10(size))) if size < math.inf else x
            near = (short != x) & (np.abs(short - x) < 4 * EPS * size)
        holes = x[~np.isfinite(values)].tolist()
        if near.any():
            missed = short[near][~np.isin(x[near], self.known)]  # the survey has looked at those
            missed = missed[(missed >= self.domain[0]) & (missed <= self.domain[1])]
            holes += missed[~np.isfinite(self(missed, order))].tolist()
        if len(holes) <= MOST_HOLES and sum(self.take_limit(float(hole), order) for hole in holes):
            values = self(x, order)
        return values, self.noise(x, order, values)

    def take_limit(self, x: float, order: int = 0) -> bool:
        """If x is a 0/0, use its limit from now on. True if that was not known before."""
        tried = self._tried[order]
        if x in tried:
            return False
        tried[x] = self._limits_at(x, order)
        return bool(tried[x])

    def validate(self) -> None:
        """Refuse an fprime that is not f's derivative: S would be wrong, with no warning."""
        if not self.highest_order:
            return
        a, b = self.domain
        x = a + (b - a) * np.array([0.137, 0.281, 0.443, 0.619, 0.773, 0.907])
        given = self(x, 1)
        steps = (b - a) * DIFFERENCE_STEPS
        with np.errstate(all="ignore"):
            found = (self(x + steps) - self(x - steps)) / (2 * steps)
            # Trust a difference quotient only where it no longer depends on its step.
            settled = np.abs(np.diff(found, axis=0)) < SETTLED * np.abs(found[1:])
            agrees = np.abs(found - given) <= AGREES * np.abs(found)
        wrong = np.flatnonzero(settled.any(axis=0) & ~agrees.any(axis=0))
        if wrong.size > 1:
            i = wrong[0]
            raise FSSIError(
                f"fprime is not the derivative of f: at x = {x[i]:.4g} it gives {given[i]:.4g}, "
                f"but f's slope is {found[settled[:, i].argmax(), i]:.4g}.",
                advice="Correct fprime, or leave it out.",
            )

    @cached_property
    def _tried(self) -> list[dict[float, list[Limit]]]:
        """For each order, the limits at each x tried so far. The usual places are tried first."""
        a, b = self.domain
        usual = {x for x in (a, b, *USUAL_HOLES) if a <= x <= b and b - a < math.inf}
        return [
            {
                x: self._limits_at(x, order)
                for x in usual
                if self._leaps(x, order) or self._is_beside_hole(x, order)
            }
            for order in range(len(self.callables))
        ]

    def _leaps(self, x: float, order: int) -> bool:
        """Whether the value at x is not finite, or is far from those beside it."""
        room = max((end - x for end in self.domain), key=abs)
        here, near, further = self._callers[order](x + room * BESIDE).tolist()
        return not abs(near - here) <= LEAP * abs(further - near) or math.isinf(here)

    def _is_beside_hole(self, x: float, order: int) -> bool:
        """Whether x is an end with a 0/0 just outside, as 1e-12 is for ln(1 + x)/x.

        Cancellation then makes f go up and down, over as short a distance as that to the 0/0.
        """
        a, b = self.domain
        gap = min((x - hole for hole in USUAL_HOLES), key=abs)
        if a <= x - gap <= b or abs(gap) > NEAR_HOLE * (b - a):
            return False
        y = self._callers[order](x + gap * _STENCIL)
        return bool((y[1:] > y[:-1]).any() and (y[1:] < y[:-1]).any())

    def _limits_at(self, x: float, order: int) -> list[Limit]:
        rooms = [end - x for end in self.domain if 0 < abs(end - x) < math.inf]
        with np.errstate(all="ignore"):
            return [limit for room in rooms if (limit := limit_at(self._callers[order], x, room))]

    def _limits(self, order: int) -> list[Limit]:
        return [limit for limits in self._tried[order].values() for limit in limits]

    def _scatter(self, x: Array, reach: Array) -> tuple[Array, Mask]:
        """The scatter within reach, and whether f has another slope there than on a wider scale."""
        points = x[:, None] + reach[:, None] * np.append(_STENCIL, WIDER)
        changes = self(points.clip(*self.domain))
        changes -= changes[:, :1].copy()
        # einsum, not @: BLAS would start threads, which a busy classroom cannot spare.
        misfit = np.einsum("ij,kj->ik", _SCATTER, changes[:, :-1])
        scatter = np.nan_to_num(2 * np.abs(misfit).max(axis=0), posinf=0)
        near, far = changes[:, -2], changes[:, -1] / WIDER
        return scatter, np.abs(near - far) >= OTHER_SLOPE * np.abs(far) + 8 * scatter
