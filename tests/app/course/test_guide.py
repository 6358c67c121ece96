"""What the teacher's guide and the glossary say is true, and agrees with the lessons."""

import re

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline
from scipy.optimize import brentq

from fssi_app.course.exercises import EXERCISES
from fssi_app.settings import from_query
from fssi_core import analyze, invert, invert_points
from support.lessons import FOLDER, LESSONS, cells

GUIDE, GLOSSARY = (
    (FOLDER / name).read_text(encoding="utf-8") for name in ("TEACHING.md", "GLOSSARY.md")
)


def test_each_term_of_the_glossary_is_in_the_lesson_that_it_names():
    rows = re.findall(r"^\| (.+?) \| (\d) \|", GLOSSARY, re.MULTILINE)
    assert len(rows) > 30
    for terms, number in rows:
        text = " ".join(cells(LESSONS[int(number) - 1], "markdown").values()).lower()
        for term in terms.lower().replace(" †", "").split(", "):
            assert f"**{term}" in text, term


def test_the_map_of_topics_has_every_exercise_and_marks_the_optional_ones():
    table = GUIDE.partition("| standard topic")[2].partition("\n\n")[0]
    assert sorted(re.findall(r"`(.+?)`", table)) == sorted(EXERCISES)
    optional = []
    for lesson in LESSONS:
        tasks = [text for text in cells(lesson, "markdown").values() if "### Exercise" in text]
        names = [name for name in cells(lesson, "code") if name in EXERCISES]
        optional += [name for name, task in zip(names, tasks, strict=True) if "(optional)" in task]
    assert re.findall(r"`([\w-]+)`\\\*", table) == optional


def test_the_dashboard_reads_every_link_for_the_projector():
    links = re.findall(r"\| `\?(.+?)` \|", GUIDE)
    assert len(links) > 5
    for link in links:
        assert from_query(link)[1] == [], link


@pytest.mark.parametrize(
    ("slopes", "words"),
    [
        (
            lambda x, y: y,
            "has order {}, not 4. What is the likely cause? *Wrong slopes, such as f′",
        ),
        (
            lambda x, y: np.append(np.diff(x) / np.diff(y), 1 / y[-1]),
            "has order {}? *Slopes that are only roughly right, such as the secant slope",
        ),
    ],
)
def test_the_order_that_wrong_slopes_give(slopes, words):
    def error(n):
        x, inside = np.linspace(0, 3, n + 1), np.linspace(0, 3, 20 * n)
        S = CubicHermiteSpline(np.exp(x), x, slopes(x, np.exp(x)))
        return abs(S(np.exp(inside)) - inside).max()

    assert words.format(round(np.log10(error(100) / error(1000)))) in GUIDE


def test_the_answers_to_the_questions():
    def report(f, domain, n=20, spline="cubic", **options):
        return analyze(invert(f, domain, n=n, spline=spline), **options)

    parachute = report("5x + 90 (1 - exp(-x/2))", (0, 12), 6, "linear").curves
    assert parachute.x[parachute.error.argmax()] < 2, "largest in the first interval"
    gentle = report("e^x", (0, 0.1))
    assert gentle.naive_bound < 2 * gentle.measured, "a slope that changes little"
    plain = report("e^x", (0, 10), 100).measured
    assert report("1000 e^x", (0, 10), 100).measured == pytest.approx(plain)
    assert report("e^x", (0, 10), 100, sampling="even_y").measured == pytest.approx(plain, rel=0.01)
    quintic = CubicHermiteSpline([-1, 1], [-2, 2], [6, 6])  # through g = y⁵ + y
    assert quintic(0) == 0 and abs(quintic(0.5) - (0.5**5 + 0.5)) > 0.1, "zero in the middle"
    noisy = invert_points(range(6), [0, 10, 20.5, 19.5, 30, 50], repair=True)
    assert noisy(20) == pytest.approx(2.5) and "`invert_points(x, y, repair=True)`" in GUIDE


def test_the_notes_on_the_projects():
    def nozzle(x):
        return (5 + x**2) ** 3 / (216 * x)

    assert nozzle(0.999) > nozzle(1) == 1 < nozzle(1.001)
    answers = (brentq(lambda x: nozzle(x) - 2, *ends) for ends in [(0.1, 1), (1, 5)])
    assert "x = {:.3f} and x = {:.3f}".format(*answers) in GUIDE
    x = np.linspace(0.01, 0.99, 99)
    relative_error = 1 / (x * np.gradient(-np.log1p(-x) / x, x))
    assert relative_error.argmax() == 0 and "largest for y near 1" in GUIDE
