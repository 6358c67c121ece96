"""The race is fair. No test here depends on how fast the computer is."""

import itertools
import subprocess
import sys

import numpy as np
import pytest

from fssi_app import dashboard
from fssi_app.tabs.race.functions import unchecked
from fssi_app.tabs.race.model import run_race
from fssi_app.tabs.race.plots import bare_verdict, speedup_scene, time_scene, verdict
from fssi_app.tabs.race.results import BARE, FSSI, LOOP, RIVALS, SCIPY, VECTORISED, Lap, Race
from fssi_app.tabs.race.runners import Runners
from fssi_core import DomainError, FSSIError, invert
from fssi_core.function import as_function
from fssi_core.function.symbolic import SymbolicFunction

KEPLER = "x - e sin x", (0, "pi"), {"e": 0.8}
AMPLE = {"budget": 1000, "sizes": (1, 300)}


@pytest.fixture(autouse=True)
def one_run_each(monkeypatch):
    monkeypatch.setattr("fssi_app.tabs.race.model.REPEATS", 1)


@pytest.mark.parametrize(
    "problem", [KEPLER, ("-2x", (0, 1)), ("sin(x)/x", (0, 3)), ("x^3 + x", (-1, 1))], ids=str
)
def test_every_method_meets_the_accuracy(problem):
    race = run_race(*problem, tol=1e-8, **AMPLE)
    for name in (FSSI, SCIPY) if problem[0] == "sin(x)/x" else race.laps:
        assert race.failures(name) == (0, 300)
        assert race.laps[name][-1].error <= 1e-8
    assert all(lap.seconds > race.setup > 0 for lap in race.laps[FSSI])


@pytest.mark.parametrize("tol", [1e-4, 1e-6, 1e-9, 1e-12])
def test_nobody_is_made_to_work_for_more_digits_than_fssi(tol):
    race = run_race(*KEPLER, tol=tol, **AMPLE)
    assert race.laps[LOOP][-1].error > tol / 200
    assert tol / 10 < race.laps[BARE][-1].error <= tol


def test_the_bare_spline_gets_the_n_that_the_papers_estimate_gives():
    race = run_race(*KEPLER, tol=5.476e-8, **AMPLE)  # the estimate for n = 100
    assert 100 <= race.bare_intervals < 125
    assert f"{race.bare_intervals} even intervals" in bare_verdict(race)


@pytest.mark.parametrize("domain", [(0, 1), (-1, 2)])
def test_without_checks_a_zero_slope_fails(domain):
    race = run_race("x^3", domain, **AMPLE)
    assert race.failures(FSSI)[0] == 0 < race.failures(BARE)[0]
    assert "FSSI failed on" in bare_verdict(race)
    assert "some values not solved" in [mark.label for mark in speedup_scene(race).marks]


def test_failures_are_those_of_a_plain_newton():
    x = np.random.default_rng(300).uniform(0, 10, 300)
    guess = np.full(300, 5.0)
    for _ in range(50):
        guess -= 1 - np.exp(x - guess)
    expected = np.sum(np.abs(guess - x) > 1e-9)
    race = run_race("exp(x)", (0, 10), guess="middle", **AMPLE)
    assert expected > 20
    assert [race.failures(name)[0] for name in race.laps] == [0, 0, expected, expected, 0]


def test_rounding_is_no_failure():
    race = run_race("1e6 + x", (0, 1), tol=1e-14, **AMPLE)
    assert [race.failures(name)[0] for name in race.laps] == [0, 0, 0, 0, 0]


@pytest.mark.parametrize("text", ["x - a sin x", "2x", "x", "x^(1/3) + erf(a x)/x^2"])
def test_the_rivals_get_the_same_function(text):
    F, x = as_function(text, {"a": 0.3}), np.array([-0.7, 2.0])
    for order in (0, 1):
        assert np.all(unchecked(F, order, np.inf)(x) == F(x, order))
        assert unchecked(F, order, np.inf)(2.0) == pytest.approx(F(2.0, order), rel=1e-15)


def test_no_cache_shortens_the_set_up(monkeypatch):
    calls = []
    monkeypatch.setattr(Runners, "choose_grid", lambda self: None)  # no part of the set-up
    enclose = SymbolicFunction.enclose
    monkeypatch.setattr(
        SymbolicFunction, "enclose", lambda *a, **k: calls.append(1) or enclose(*a, **k)
    )

    def work(action):
        calls.clear()
        action()
        return len(calls)

    problem = "x + 0.4321 sin x", (0, 3)
    cold, warm = (work(lambda: invert(*problem, tol=1e-9)) for _ in range(2))
    raced = [work(lambda: run_race(*problem, budget=1000, sizes=(1,))) for _ in range(2)]
    assert raced == [cold, cold] and cold > warm


@pytest.mark.parametrize("tick", [1e-4, 1e-3, 0.5])
def test_the_budget_holds_however_slow_f_is(monkeypatch, tick):
    """On this clock, every evaluation of f takes one tick."""
    ticks = itertools.count()
    for module in ("functions", "model"):
        monkeypatch.setattr(f"fssi_app.tabs.race.{module}.perf_counter", lambda: next(ticks) * tick)
    if tick < 0.5:
        race = run_race(*KEPLER, budget=1, sizes=(1, 10, 100, 1000, 10_000))
        assert 0 < race.laps[LOOP][-1].N < 10_000
    else:
        with pytest.raises(FSSIError, match="Allow more time"):
            run_race(*KEPLER, budget=1)
    assert next(ticks) <= 1 / tick + 10


def test_a_million_points_need_no_numba():
    code = (
        "import sys, numpy; from fssi_core import invert;"
        "from fssi_app.tabs.race.runners import _by_spline;"
        "_by_spline(invert('x', (0, 1)), numpy.zeros(2_000_000)); sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], timeout=120).returncode == 0


def test_break_even_is_the_last_crossing():
    def laps(*seconds):
        return [Lap(10**k, time, 0, 0.0) for k, time in enumerate(seconds)]

    runs = {FSSI: laps(1, 1, 1, 1), LOOP: laps(2, 0.1, 10), VECTORISED: laps(0.1, 0.5), SCIPY: []}
    race = Race(runs | {BARE: []}, 1e-9, 1, 10)
    assert [race.break_even(name) for name in RIVALS] == [pytest.approx(10**1.5), None, None]
    assert "from N ≈ 32: 10× as fast" in verdict(race, LOOP)
    assert "still behind" in speedup_scene(race).summary
    names = [mark.label for mark in speedup_scene(race).legend_marks()]
    assert names[:2] == ["Newton loop (32)", "vectorised Newton"]
    assert time_scene(race).png() and speedup_scene(race).png()


def test_bad_requests():
    with pytest.raises(DomainError):
        run_race("sin x", (0, 3), budget=1000)
    with pytest.raises(FSSIError, match="formula"):
        run_race(np.exp, (0, 1))
    with pytest.raises(FSSIError, match="guess"):
        run_race(*KEPLER, guess="zero")


def test_the_tab_races_only_on_the_button_and_fades_an_old_result(monkeypatch):
    monkeypatch.setattr(
        "fssi_app.tabs.race.view.run_race", lambda *a, **k: run_race(*a, **k | AMPLE)
    )
    app = dashboard("tab=race&f=exp(x)&a=0&b=10&guess=middle&race_tol=1e-6")
    tab = app.tabs["race"]
    assert tab.race is None
    tab.run.click()
    assert tab.race.tol == 1e-6 and "Newton failed on" in tab.headline.value
    assert "fssi-stale" not in tab.table._dom_classes

    app.store.change(f="sin x")
    assert "fssi-stale" in tab.table._dom_classes
    tab.run.click()
    assert "turns round" in tab.message.value and not tab.run.disabled
    app.store.change(f="<b>(")
    assert tab.run.disabled and "Explore" in tab.message.value
