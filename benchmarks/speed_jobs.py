"""The jobs that speed.py times, who runs each, and how far each answer is from the truth."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import exoplanet_core
import kepler as kepler_py
import mpmath
import numpy as np
from pynverse import inversefunc
from scipy.optimize import brentq
from scipy.optimize.elementwise import find_root
from scipy.special import lambertw

from fssi_core import invert, kepler, newton
from fssi_core.method import coefficients

Solver = Callable[[Any], Any]  # from y to the answer
e = 0.8
ERROR_SAMPLES = 2000

LOOP, VECTORIZED, LIMIT = "Newton, Python loop", "Newton, vectorised", "one pass over the array"
BARE = "the paper's algorithm, no checks"
MOST_POINTS = {"SciPy find_root": 100_000, LOOP: 10_000, "pynverse": 1000}  # the slow peers get


@dataclass(frozen=True)
class Equation:
    """f and f′ on a domain that starts at 0. `maths` is NumPy or mpmath."""

    f: Callable[..., Any]
    fprime: Callable[..., Any]
    end: float

    def exact_roots(self) -> tuple[np.ndarray, list[Any]]:
        """Values of y and their roots to 30 digits. Samples even in y would skip the hard part."""
        x = np.random.default_rng(1).uniform(0, self.end, ERROR_SAMPLES)
        y = self.f(x)
        with mpmath.workdps(40):  # x is right to 15 digits, and a step of Newton doubles that
            pairs = zip(map(mpmath.mpf, x), map(mpmath.mpf, y), strict=True)
            return y, [a + (b - self.f(a, mpmath)) / self.fprime(a, mpmath) for a, b in pairs]


@dataclass(frozen=True)
class Job:
    title: str
    equation: Equation
    build: Callable[[], Any]  # makes the spline from nothing; call it as S(y, method=...)
    peers: dict[str, Solver]
    extras: dict[str, Solver]  # other ways to use FSSI


def kepler_equation(end: float) -> Equation:
    return Equation(
        lambda x, maths=np: x - e * maths.sin(x), lambda x, maths=np: 1 - e * maths.cos(x), end
    )


def lambert_equation() -> Equation:
    return Equation(
        lambda x, maths=np: x * maths.exp(x), lambda x, maths=np: (1 + x) * maths.exp(x), 10.0
    )


def jobs() -> list[Job]:
    turn, half, lambert = kepler_equation(2 * np.pi), kepler_equation(np.pi), lambert_equation()
    return [
        Job(
            "Kepler, e = 0.8, M in [0, 2π], full precision",
            turn,
            build_kepler,
            {
                "kepler.py": lambda M: kepler_py.solve(M, e),
                "exoplanet-core": lambda M: exoplanet_core.kepler(M, e),
                **general_solvers(turn, lambda M: M + np.copysign(e / 2, np.pi - M), tol=1e-12),
            },
            {
                "FSSI table, sin ν and cos ν": partial(
                    kepler.sincos_true_anomaly, e=e, method="table"
                )
            },
        ),
        Job(
            "Lambert W on [0, 10], tol 1e-12",
            lambert,
            partial(invert, lambert.f, (0, 10), fprime=lambert.fprime, tol=1e-12),
            {"SciPy lambertw": lambertw, **general_solvers(lambert, np.log1p, tol=1e-12)},
            {},
        ),
        Job(
            "Kepler, e = 0.8, M in [0, π], n = 50",
            half,
            partial(invert, half.f, (0, np.pi), fprime=half.fprime, n=50),
            general_solvers(half, lambda M: M + e / 2, tol=6 / 50**4),  # the paper's choices
            {BARE: partial(bare_algorithm, half, 50)},
        ),
    ]


def general_solvers(equation: Equation, guess: Solver, tol: float) -> dict[str, Solver]:
    """The peers that, like FSSI, take any function."""
    f, fprime, domain = equation.f, equation.fprime, (0.0, equation.end)
    stop = {"xatol": tol, "xrtol": 0}
    return {
        VECTORIZED: lambda y: newton.vectorized(f, fprime, y, guess(y), tol=tol).x,
        "SciPy find_root": lambda y: (
            find_root(lambda x, y: f(x) - y, domain, args=(y,), tolerances=stop).x
        ),
        LOOP: lambda y: newton.loop(f, fprime, y, guess(y), tol=tol).x,
        "pynverse": lambda y: inversefunc(f, y_values=y, domain=domain),
    }


def build_kepler() -> Any:
    """Forget the cached splines and the points counted, so that the next call starts afresh."""
    kepler.splines.anomaly.cache_clear()
    return lambda M, method="auto": kepler.eccentric_anomaly(M, e, method=method)


def treeweave_fit(job: Job) -> Solver:
    """treeweave approximates a function that it can call, so it needs a root finder's inverse."""
    import treeweave

    f, end = job.equation.f, job.equation.end

    def inverse(y: np.ndarray) -> float:
        return brentq(lambda x: f(x) - y[0], -0.5, end + 0.5, xtol=1e-16, rtol=1e-15)

    return treeweave.fit(inverse, 0.0, f(end), tol=1e-13)  # at 1e-14 it ran for over a minute


def bare_algorithm(equation: Equation, n: int, Y: Any) -> Any:
    """Build and search, as the paper timed it: no check of f, of the knots or of Y."""
    x = np.linspace(0, equation.end, n + 1)
    y, d = equation.f(x), 1 / equation.fprime(x)
    c0, c1, c2, c3 = coefficients(y[1:] - y[:-1], x[:-1], x[1:], d[:-1], d[1:])
    j = y[1:-1].searchsorted(Y)
    t = Y - y[j]
    return c0[j] + t * (c1[j] + t * (c2[j] + t * c3[j]))


def largest_error(answer: Any, roots: list[Any]) -> float:
    """The largest error in x or, for a pair (sin ν, cos ν), in the true anomaly ν."""
    with mpmath.workdps(40):
        if not isinstance(answer, tuple):
            return float(max(abs(x - root) for x, root in zip(answer.real, roots, strict=True)))
        stretch = mpmath.sqrt((1 + mpmath.mpf(e)) / (1 - mpmath.mpf(e)))
        exact = [mpmath.expj(2 * mpmath.atan(stretch * mpmath.tan(E / 2))) for E in roots]
        found = map(mpmath.mpc, answer[1], answer[0])
        return float(max(abs(a - b) for a, b in zip(found, exact, strict=True)))
