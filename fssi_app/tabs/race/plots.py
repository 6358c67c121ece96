"""The race: time against the number of points, and how many times faster FSSI is."""

import math

import numpy as np

from fssi_app.figures import palette
from fssi_app.figures.marks import Axis, Column, Line, Mark, Readout, Text
from fssi_app.figures.scales import decade_axis, log_axis
from fssi_app.figures.scene import SIZE, Scene
from fssi_app.tabs.race.results import (
    BARE,
    FSSI,
    LOOP,
    RIVALS,
    SCIPY,
    VECTORISED,
    Race,
    about,
    duration,
)
from fssi_app.wording import times

_RIVAL: palette.Style = {"color": palette.INK, "linewidth": 1.3, "markersize": 4}
STYLES = {
    FSSI: palette.SPLINE | {"linewidth": 2.6},
    BARE: {"color": palette.SKY, "linewidth": 2.0},
    LOOP: _RIVAL | {"marker": "s"},
    VECTORISED: _RIVAL | {"marker": "^", "linestyle": (0, (4, 2)), "markerfacecolor": "white"},
    SCIPY: _RIVAL | {"marker": "o", "linestyle": (0, (1, 1.5)), "color": palette.GREY},
}
BREAK_EVEN = palette.POINT | {"markersize": 8}
FAILED = palette.TROUBLE | {
    "linestyle": "none",
    "marker": "x",
    "markersize": 8,
    "markeredgewidth": 1.5,
}
WAITING = "No race has been run yet."
NO_RACE = Race({name: [] for name in STYLES}, math.nan, math.nan, 0)
# The ratios that are drawn. In each pair, the first time is divided by the second.
PAIRS = [*((rival, FSSI) for rival in RIVALS), (LOOP, BARE)]


def time_scene(race: Race = NO_RACE, size: tuple[int, int] = SIZE) -> Scene:
    """Each method's time against N, with the break-even points and failures marked."""
    marks = [
        _line([(lap.N, lap.seconds) for lap in run], STYLES[name], name)
        for name, run in reversed(race.laps.items())
    ]
    laps = [(name, lap) for name, run in race.laps.items() for lap in run]
    marks.append(_line([(lap.N, lap.seconds) for _, lap in laps if lap.failures], FAILED))
    for (_, whose), N in _break_evens(race).items():
        logs = np.log([(lap.N, lap.seconds) for lap in race.laps[whose]]).T
        marks.append(Line(N, np.exp(np.interp(np.log(N), *logs)), BREAK_EVEN))
    seconds = [lap.seconds for _, lap in laps]
    columns = [
        Column("method", [name for name, _ in laps]),
        Column("N", [f"{lap.N:,}" for _, lap in laps]),
        Column("time", [duration(lap.seconds) for _, lap in laps]),
        Column("per value", [duration(lap.seconds / lap.N) for _, lap in laps]),
        Column("failures", [f"{lap.failures:,}" for _, lap in laps]),
    ]
    summary = " ".join(
        f"{name} took {duration(run[-1].seconds)} for {run[-1].N:,} values."
        for name, run in race.laps.items()
        if run
    )
    return Scene(
        "Time taken, with FSSI's set-up included",
        _n_axis(race),
        log_axis("seconds", seconds or [1e-5, 10], ticks=7),
        marks,
        summary or WAITING,
        legend=list(race.laps),
        size=size,
        readout=Readout([lap.N for _, lap in laps], seconds, columns, nearest="xy"),
    )


def speedup_scene(race: Race = NO_RACE, size: tuple[int, int] = SIZE) -> Scene:
    """Each rival's time divided by FSSI's. The break-even N is where it passes 1."""
    evens = _break_evens(race)
    curves, failed = [], []
    points = [(N, ratio, *pair) for pair in PAIRS for N, ratio in race.speedups(*pair)]
    for rival, whose in PAIRS:
        name, style = rival, STYLES[rival]
        if whose == BARE:
            name, style = f"{rival} ÷ no checks", style | STYLES[BARE]
        if (rival, whose) in evens:  # beside its mark, the number could cover a curve
            name += f" ({about(evens[rival, whose])})"
        speedups = race.speedups(rival, whose)
        curves.append(_line(speedups, style, name))
        bad = {lap.N for lap in race.laps[rival] + race.laps[whose] if lap.failures}
        failed += [(N, ratio) for N, ratio in speedups if N in bad]
    sizes, ratios = [N for N, *_ in points], [ratio for _, ratio, *_ in points]
    x = _n_axis(race)
    y = log_axis("rival's time ÷ FSSI's", [0.1, 10], ratios or [1e-3, 1e3], ticks=7)
    marks: list[Mark] = [
        Line([x.low, x.high], [1, 1], STYLES[FSSI]),
        Text(x.at(0.02), y.at(0.98), "FSSI ahead", color=palette.GREY, ha="left", va="top"),
        Text(x.at(0.98), y.at(0.02), "FSSI behind", color=palette.GREY, ha="right", va="bottom"),
        *curves,
    ]
    if evens:
        marks.append(Line(list(evens.values()), 1, BREAK_EVEN, "break-even (N)"))
    if failed:
        marks.append(_line(failed, FAILED, "some values not solved"))
    columns = [
        Column("N", [f"{N:,}" for N in sizes]),
        Column("method", [whose for *_, whose in points]),
        Column("is", [faster(ratio) for ratio in ratios]),
        Column("than", [rival for *_, rival, _ in points]),
    ]
    return Scene(
        "How many times faster FSSI is",
        x,
        y,
        marks,
        " ".join(verdict(race, name) for name in RIVALS) if points else WAITING,
        size=size,
        readout=Readout(sizes, ratios, columns, nearest="xy"),
    )


def faster(ratio: float) -> str:
    """A ratio of times in words: 3× faster, or 20× slower."""
    return f"{times(ratio)} faster" if ratio >= 1 else f"{times(1 / ratio)} slower"


def verdict(race: Race, rival: str) -> str:
    """One sentence on FSSI against this rival."""
    if not race.speedups(rival):
        return f"There was no time to run {rival}."
    (N, ratio), even = race.speedups(rival)[-1], race.break_even(rival)
    failed, tried = race.failures(rival)
    end = f", and {rival} failed on {failed:,} of {tried:,} values." if failed else "."
    if even is None:
        return f"FSSI was still behind {rival} at N = {N:,}{end}"
    lead = f"{times(ratio)} as fast at N = {N:,}"
    return f"FSSI is ahead of {rival} from N ≈ {about(even)}: {lead}{end}"


def bare_verdict(race: Race) -> str:
    """One sentence on FSSI with no checks: how fast it was, or how often it failed."""
    if not race.laps[BARE]:
        return ""
    failed, tried = race.failures(BARE)
    if failed:
        return f"With no checks and an even grid, FSSI failed on {failed:,} of {tried:,} values."
    first, even = race.laps[BARE][0], race.break_even(LOOP, BARE)
    lead = f", and beats the Newton loop from about N\u00a0=\u00a0{about(even)}" if even else ""
    return (
        f"With no checks, on {race.bare_intervals:,} even intervals, it takes only "
        f"{duration(first.seconds)} for N\u00a0=\u00a0{first.N:,}{lead}."
    )


def _break_evens(race: Race) -> dict[tuple[str, str], float]:
    """The break-even N of each pair that has one. With no checks, FSSI must not have failed."""
    pairs = [pair for pair in PAIRS if pair[1] == FSSI or not race.failures(BARE)[0]]
    return {pair: N for pair in pairs if (N := race.break_even(*pair))}


def _line(points: list[tuple[int, float]], style: palette.Style, name: str = "") -> Line:
    return Line([x for x, _ in points], [y for _, y in points], style, name)


def _n_axis(race: Race) -> Axis:
    most = max((lap.N for lap in race.laps[FSSI]), default=10**6)
    decades = max(math.ceil(math.log10(most)), 1)
    return decade_axis("N, the number of values inverted", 0, decades, ticks=6, headroom=0.15)
