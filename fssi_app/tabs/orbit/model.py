"""Where a body is on its orbit, by the paper's spline and exactly.

Lengths are in semi-major axes, from the centre of the ellipse or hyperbola. Periapsis is to the
right of the focus. Time runs from 0 to 1, and angles are in radians.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fssi_core import FSSIError, invert, kepler
from fssi_core.internal import Array

TURN = 2 * math.pi
SECTORS = 12
MOST_ARCHES = 2000  # of the error, one for each interval: more would be narrower than a pixel
FARTHEST = 50.0  # H is cut off here: near e = 1, S overshoots so far that cosh H would overflow


class Body(NamedTuple):
    """A real orbit."""

    e: float
    period: float  # the time in which M grows by 2π, though a hyperbola does not repeat
    unit: str
    source: str


BODIES = {
    "Earth": Body(0.0167086, 365.256, "days", "ERFA, J2000"),
    "Mercury": Body(0.2056318, 87.969, "days", "ERFA, J2000"),
    "Molniya satellite": Body(0.75, 11.99, "hours", "the hapsira orbit library"),
    "HD 80606 b": Body(0.93366, 111.436, "days", "the Open Exoplanet Catalogue"),
    "Halley's comet": Body(0.967922, 75.92, "years", "JPL Horizons, epoch 1968"),
    "Comet Hale-Bopp": Body(0.994928, 2430, "years", "the Minor Planet Center, epoch 2020"),
}
# From other stars. Each period is a^1.5 years, with a = q / (e − 1), q = 0.255912 and 2.006521 au.
VISITORS = {
    "1I/ʻOumuamua": Body(1.201134, 524.2, "days", "JPL's Small-Body Database"),
    "2I/Borisov": Body(3.356476, 287.0, "days", "JPL's Small-Body Database"),
}


class Place(NamedTuple):
    """The mean, eccentric and true anomalies, and the position. Each is shaped like the time."""

    M: Array
    E: Array  # H, on a hyperbola
    theta: Array
    x: Array
    y: Array


class Orbit:
    """An ellipse, with Kepler's equation inverted on an even grid of n intervals over half of it.

    Time is in periods since periapsis.

    Examples
    --------
    >>> orbit = Orbit(e=0.75, n=100)
    >>> round(float(orbit.place(0.5).x), 9), bool(orbit.miss(0.1) < 1e-7)
    (-1.0, True)
    """

    letter, equation, half = "E", "x - e sin x", math.pi  # S covers the anomaly from 0 to `half`
    ends = (0.0, TURN)  # the anomaly at the times 0 and 1

    def __init__(self, e: float, n: int) -> None:
        self.e, self.n, self.focus = e, n, self._focus(e)  # the focus is at (focus, 0)
        self.minor = math.sqrt(abs(1 - e) * (1 + e))  # the semi-minor axis
        self.inverse = invert(self.equation, (0, self.half), n=n, params={"e": e}, outside="clip")
        self.M_range = self.M_at(self.ends[0]), self.M_at(self.ends[1])
        self.times = self.times_between(0, 1)
        self.track, self.exact_track = self.place(self.times), self.exact_place(self.times)
        self.misses = distance(self.track, self.exact_track)

    def place(self, time: ArrayLike) -> Place:
        """Where the spline puts the body."""
        M = self._M(time)
        return self.at_anomaly(M, self._by_spline(M))

    def exact_place(self, time: ArrayLike) -> Place:
        """Where the body really is, to rounding."""
        M = self._M(time)
        return self.at_anomaly(M, np.asarray(self._exactly(M)))

    def miss(self, time: ArrayLike) -> Array:
        """The distance between those two places."""
        return distance(self.place(time), self.exact_place(time))

    def time_at(self, E: Array) -> Array:
        """When the body really has this anomaly."""
        first, last = self.M_range
        return ((self.M_at(E) - first) / (last - first)).clip(0, 1)

    def sectors(self) -> list[Array]:
        """The outlines that the line from the focus sweeps in equal times: equal in area."""
        ends = self.exact_place(np.linspace(0, 1, SECTORS + 1)).E
        E = np.linspace(ends[:-1], ends[1:], 40, axis=1)
        arcs = self.at_anomaly(self.M_at(E), E)
        return [np.vstack([(self.focus, 0), arc]) for arc in np.dstack([arcs.x, arcs.y])]

    def times_between(self, start: float, stop: float) -> Array:
        """Times to draw: close together at periapsis, and some in each interval of S."""
        start, stop = max(start, 0), min(stop, 1)
        low, high = self.exact_place([start, stop]).E * (self.n / self.half)  # in intervals
        each = max(2, 2 * int(400 / max(high - low, 1e-9)))  # points in each; one is its middle
        steps = np.arange(math.ceil(low * each), math.floor(high * each) + 1)
        if high - low > MOST_ARCHES:  # keep only the middles, where the error is largest
            steps = steps[steps % 2 == 1]
        even_in_E = self.time_at(steps / each * (self.half / self.n))
        return np.union1d(even_in_E, np.linspace(start, stop, 401))

    def _M(self, time: ArrayLike) -> Array:
        first, last = self.M_range
        return first + (last - first) * np.asarray(time, dtype=float)

    # The rest is what differs for a hyperbola.

    def M_at(self, E: Any) -> Any:
        """Kepler's equation."""
        return E - self.e * np.sin(E)

    def at_anomaly(self, M: Array, E: Array) -> Place:
        """The point of the orbit that has the anomaly E."""
        offset = 2 * np.arctan2(self.e * np.sin(E), 1 + self.minor - self.e * np.cos(E))
        return Place(M, E, E + offset, np.cos(E), self.minor * np.sin(E))

    def _focus(self, e: float) -> float:
        if not 0 <= e < 1:
            raise FSSIError(f"An ellipse needs an eccentricity with 0 ≤ e < 1, not {e}.")
        return e

    def _by_spline(self, M: Array) -> Array:
        whole_turns = TURN * np.round(M / TURN)
        rest = M - whole_turns  # from −π to π; the way in mirrors the way out
        return whole_turns + np.sign(rest) * self.inverse(np.abs(rest))

    def _exactly(self, M: Array) -> Array:
        return kepler.eccentric_anomaly(M, self.e, method="direct")


class Flyby(Orbit):
    """A hyperbola (e > 1) from H = −2 to 2. Time is a share of that passage: periapsis is at 0.5.

    Examples
    --------
    >>> float(Flyby(e=1.5, n=10).place(0.5).x)
    -1.0
    """

    letter, equation, half = "H", "e sinh x - x", 2.0
    ends = (-half, half)

    def M_at(self, E: Any) -> Any:
        return self.e * np.sinh(E) - E

    def at_anomaly(self, M: Array, E: Array) -> Place:
        H = E.clip(-FARTHEST, FARTHEST)
        x, y = -np.cosh(H), self.minor * np.sinh(H)
        return Place(M, E, np.arctan2(y, x + self.e), x, y)

    def _focus(self, e: float) -> float:
        return -e

    def _by_spline(self, M: Array) -> Array:
        return np.sign(M) * self.inverse(np.abs(M))

    def _exactly(self, M: Array) -> Array:
        return kepler.hyperbolic_anomaly(M, self.e)


def make_orbit(e: float, n: int) -> Orbit:
    """An ellipse or a hyperbola, as e says."""
    return Flyby(e, n) if e > 1 else Orbit(e, n)


def distance(one: Place, other: Place) -> Array:
    return np.hypot(one.x - other.x, one.y - other.y)


def body_with(e: float) -> tuple[str, Body] | None:
    """The real body with this eccentricity and its name, if there is one."""
    return next((pair for pair in (BODIES | VISITORS).items() if pair[1].e == e), None)
