"""The race itself: rounds with more and more points, until the time is up."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from time import perf_counter, thread_time

import numpy as np

from fssi_app.tabs.race.functions import OutOfTime, uncached
from fssi_app.tabs.race.results import BARE, FSSI, LOOP, RIVALS, VECTORISED, Lap, Race
from fssi_app.tabs.race.runners import GUESSES, Runners
from fssi_core import Formula, FSSIError, Inverse
from fssi_core.internal import Array, SymbolicFunction, as_function, as_number, build

SIZES = (1, 3, 10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000)
MAX_INTERVALS = 100_000
REPEATS = 5  # a short run is repeated, and its best time counts
SHORTEST_TIME = 1e-7  # seconds: a run within one tick of the clock must not count as 0
SMALL_N = 300  # a run this small is always repeated: one delay would be most of its time

Progress = Callable[[float, str], None]


def run_race(
    f: str | Formula,
    domain: tuple[float | str, float | str],
    params: Mapping[str, float] | None = None,
    *,
    tol: float = 1e-9,
    budget: float = 5.0,
    guess: str = "line",
    sizes: Sequence[int] = SIZES,
    progress: Progress = lambda share, words: None,
) -> Race:
    """Time FSSI, set-up included, against three root finders that reach the same accuracy.

    FSSI runs twice: as `invert`, and as the bare `method.switch_and_spline`, which is told its n.

    Parameters
    ----------
    f, domain, params
        As for `invert`. f must be a formula.
    tol : float
        The error in x that every method must meet. A point that misses it is a failure.
    budget : float
        Seconds for the whole race. A method drops out when its next run would not fit.
    guess : {"line", "middle", "y"}
        Newton's start: the straight line between f's ends, the middle of the domain, or x = y.
    sizes : sequence of int
        The numbers of points N, rising.
    progress : callable
        Called with the share done, from 0 to 1, and a few words.

    Examples
    --------
    >>> race = run_race("x - e sin x", (0, "pi"), {"e": 0.8}, sizes=(10, 100), budget=60)
    >>> race.failures("FSSI")
    (0, 100)
    """
    F = as_function(f, params)
    if not isinstance(F, SymbolicFunction):
        raise FSSIError('The race needs f as a formula, such as "x e^x".')
    if guess not in GUESSES:
        raise FSSIError(f"guess must be one of {', '.join(GUESSES)}, not {guess!r}.")
    a, b = (as_number(end, "An end of the domain") for end in domain)
    # Imports and the derivative are outside the race: they are the same for every method.
    progress(0, "Warming up")
    import_module("scipy.optimize.elementwise")
    F.unchecked_evaluator(1)

    start = perf_counter()
    deadline = start + budget
    progress(0, "Building the spline")
    S, setup = _time_setup(F, a, b, tol, budget, deadline)
    laps: dict[str, list[Lap]] = {name: [] for name in (FSSI, BARE, *RIVALS)}
    with np.errstate(all="ignore"), suppress(OutOfTime):
        runners = Runners(uncached(F, deadline), S, tol, guess, deadline)
        runners.relax_newton()
        runners.choose_grid()
        costs = dict.fromkeys(laps, 0.0)  # seconds for each point, of the methods still running
        for done, N in enumerate(sizes):
            progress(max(done / len(sizes), (perf_counter() - start) / budget), f"N = {N:,}")
            x, y = _problems(runners, N)
            for name in list(costs):
                left = deadline - perf_counter()
                if costs[name] * N > left / max(len(costs) - 1, 1.5):  # its share of the time
                    del costs[name]
                    continue
                lap, waited = _lap(runners, name, x, y, time_limit=budget / 200)
                costs[name] = waited / N
                if name == FSSI:
                    lap = lap._replace(seconds=lap.seconds + setup)
                laps[name].append(lap)
            if FSSI not in costs:
                break
    if not laps[FSSI]:
        raise _too_slow(budget)
    progress(1, "Done")
    return Race(laps, tol, setup, S.n, S.notes, runners.bare_n)


def _stopwatch() -> Callable[[], float]:
    """Processor time, which other users hardly affect. Real time, if that clock is too coarse."""
    readings = {thread_time() for _ in range(100)}
    return thread_time if len(readings) > 10 else perf_counter


def _time_setup(
    F: SymbolicFunction, a: float, b: float, tol: float, budget: float, deadline: float
) -> tuple[Inverse, float]:
    """Build S from nothing, a few times if that is quick. Gives the best time."""
    times: list[float] = []
    clock, began = _stopwatch(), perf_counter()
    while not times or (len(times) < REPEATS and perf_counter() - began < budget / 10):
        start = clock()
        try:
            S = build(uncached(F, deadline), a, b, tol=tol, max_intervals=MAX_INTERVALS)
        except OutOfTime:
            break
        times.append(clock() - start)
    if not times:
        raise _too_slow(budget)
    return S, min(times)


def _too_slow(budget: float) -> FSSIError:
    return FSSIError(
        f"This f is so slow that setting up took all of the {budget:g} s allowed. "
        "Allow more time, or ask for less accuracy."
    )


def _problems(runners: Runners, N: int) -> tuple[Array, Array]:
    """Random x and their y = f(x), so that the right answers are known."""
    x = np.random.default_rng(N).uniform(*runners.bracket, N)
    return x, np.concatenate([runners.F(x[part]) for part in runners.blocks(N)])


def _lap(runners: Runners, name: str, x: Array, y: Array, time_limit: float) -> tuple[Lap, float]:
    """The best of a few runs, and the real time of one run, which is what the budget counts."""
    clock, best, waited, began = _stopwatch(), math.inf, math.inf, perf_counter()
    for repeat in range(REPEATS):
        solve = runners.solver(name)
        real_start, start = perf_counter(), clock()
        found = solve(y)
        best = min(best, max(clock() - start, SHORTEST_TIME))
        waited = min(waited, perf_counter() - real_start)
        if perf_counter() - began > time_limit and (repeat or x.size > SMALL_N):
            break
    if name in (LOOP, VECTORISED) and runners.tighten_newton(found, x, y):
        return _lap(runners, name, x, y, time_limit)
    return Lap(x.size, best, *runners.judge(found, x, y)), waited
