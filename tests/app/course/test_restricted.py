"""Edited copies of a student's function cannot hang, fill memory, or change anything."""

import ast
import tracemalloc

import numpy as np
import pytest

from fssi_app.course.checking.diagnosis.locating import START
from fssi_app.course.checking.diagnosis.restricted import LimitReached, Restricted
from support.lessons import run_cell


def restricted(body, **notebook):
    source = "\n    ".join(["def f(x):", *body.splitlines()])
    return Restricted(ast.parse(source).body[0], {"np": np, **notebook})


def test_ordinary_code_gives_its_ordinary_result():
    body = (
        '"""Doc."""\nout = []\nfor j, t in enumerate(x[1:]):\n  t *= 2; print(f"{t}")\n'
        "  out.append(t + sqrt(j))\nc = np.array([out, out]); c[:, 0] += 1\nreturn [*c[0, ::-1]]"
    )
    assert restricted(body, sqrt=np.sqrt)(np.array([1.0, 2.0, 3.0])) == [7, 5]


@pytest.mark.parametrize(
    "body",
    [
        "while True: pass",
        "while True:\n  try: x += 1\n  except: pass",
        "for a in range(999):\n  for b in range(999):\n    for c in range(999): pass",
        "return sum(1 for a in range(999) for b in range(999) for c in range(999))",
        "return max(range(10**12))",
        "return 9**9**9",
        "n = 9\nfor _ in range(99): n **= 9",
        "a = []; a.append(a); a.append(a); return np.array(a)",
        "a = [0]; a[0] = a; return a",
        "a = [1]\nfor _ in range(99): a *= 2",
        "a = [1]\nfor _ in range(99): a = [a, a]",
        "while True: x = np.concatenate([x, x])",
        "return np.linspace(0, 1, int(1 / 1e-9))",
        "return np.linspace(0, 1, np.array([1000, 1000])[0] ** 3)",
        "return np.arange(0, 1, 1e-9)",
        "return '%999999999d' % 1",
        "np.pi = 3",
        "x.tofile('left')",
    ],
)
def test_code_beyond_the_limits_is_stopped(body):
    tracemalloc.start()
    try:
        with pytest.raises(LimitReached):
            restricted(body)(np.ones(3))
        assert tracemalloc.get_traced_memory()[1] < 5e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("body", ["open('left')", "import os", "data[0] = 1", "sort()", "input()"])
def test_nothing_else_can_be_reached(body):
    with pytest.raises((NameError, ImportError)):
        restricted(body, data=[0], sort=pytest.fail)(1.0)


def test_a_check_does_not_let_an_edit_change_the_notebooks_variables():
    cell = (
        "from fssi_app.course import check\ndata = [1.0]\n"
        "def slope(f, fprime, x, top=2):\n    if x > 1e9: data[0] = 0\n    return top / fprime(x)\n"
        "check('inverse-slope', slope)"
    )
    notebook = {"__name__": "__main__"}
    assert START in run_cell(cell, notebook)[0].message
    assert notebook["data"] == [1.0]
