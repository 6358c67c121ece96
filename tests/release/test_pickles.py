"""Objects pickled by earlier releases open, and give the right values."""

import pickle
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from scipy.interpolate import CubicHermiteSpline
from scipy.special import ellipk, sici

import fssi_core
from fssi_app.course import check
from fssi_core import ErrorReport, Formula, FSSIError, Inverse, analyze, invert, invert_points

FOLDERS = {"1.0": "format_1", "1.1": "version_1_1"}


def cases(x):
    return np.where(x < 1, 2 * x, x**2 + 1)


def repaired(x):
    return np.interp(x, [0, 1, 2.5, 4, 5], [0, 10, 20, 40, 50])


# Each stored inverse: f, f′, the domain, and the error in x that its spline stays under.
INVERSES_1_0 = {
    "n": (np.exp, np.exp, (0, 2), 2e-7),
    "tol": (np.sinh, np.cosh, (0, 2), 1e-7),
    "params": (lambda x: x - 0.8 * np.sin(x), lambda x: 1 - 0.8 * np.cos(x), (0, np.pi), 1e-5),
    "falling": (lambda x: 1 / x, lambda x: -1 / x**2, (1, 3), 1e-6),
    "scaled": (np.exp, np.exp, (400, 404), 2e-6),
    "used": (np.log, lambda x: 1 / x, (1, 5), 1e-6),
    "quintic": (np.exp, np.exp, (0, 2), 1e-8),
    "pchip": (np.exp, np.exp, (0, 2), 1e-4),
    "overshoot": (lambda x: x**3, None, (0.1, 2), 10),
    "notes": (np.log, lambda x: 1 / x, (1, 5), 1e-6),
    "sympy": (np.tan, lambda x: 1 / np.cos(x) ** 2, (0, 1), 1e-7),
    "sympy_special": (lambda x: sici(x)[0], lambda x: np.sinc(x / np.pi), (0, 2), 1e-6),
    "callable": (np.sinh, np.cosh, (0, 2), 1e-7),
    "callable_alone": (np.sinh, np.cosh, (0, 2), 1e-7),
    "lambda": (np.square, lambda x: 2 * x, (1, 2), 2e-8),
    "table": (np.exp, np.exp, (0, 2), 1e-4),
    "table_slopes": (np.exp, np.exp, (0, 2), 2e-6),
}
INVERSES_1_1 = {
    "rtol": (np.log, lambda x: 1 / x, (1, 5), 1.2e-6),
    "tol_and_rtol": (np.sinh, np.cosh, (-1, 2), 1e-6),
    "cases": (cases, lambda x: np.maximum(2, 2 * x), (0, 3), 2e-5),
    "sympy_cases": (cases, lambda x: np.maximum(2, 2 * x), (0, 3), 2e-5),
    "names": (lambda x: 3 * x / (0.5 + x), lambda x: 1.5 / (0.5 + x) ** 2, (0, 1), 3e-7),
    "equation": (lambda x: x**1.5, lambda x: 1.5 * x**0.5, (1, 4), 3e-7),
    "special": (ellipk, None, (0, 0.5), 1e-7),
    "callable": (np.sinh, np.cosh, (0, 2), 1e-7),
    "callable_params": (np.square, lambda x: 2 * x, (1, 2), 2e-8),
    "table_slopes_chosen": (np.exp, None, (0, 2), 1e-3),
    "table_repaired": (repaired, None, (0, 5), 0.1),
}
INVERSES = {("1.0", name): row for name, row in INVERSES_1_0.items()}
INVERSES |= {("1.1", name): row for name, row in INVERSES_1_1.items()}
WITHOUT_F = ("lambda", "sympy_special", "table")  # how their names start


def load(name, version="1.0"):
    return pickle.loads((Path(__file__).parent / FOLDERS[version] / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize(("version", "name"), INVERSES)
def test_an_inverse_inverts_and_can_be_stored_again(version, name):
    f, fprime, domain, error = INVERSES[version, name]
    S, x = load(f"inverse_{name}", version), np.linspace(*domain, 1001)
    assert isinstance(S, Inverse) and (S.x[0], S.x[-1]) == domain and S.x.size == S.n + 1
    np.testing.assert_allclose(S.y, f(S.x), rtol=1e-14)
    for method in ("auto", "search", "table"):
        np.testing.assert_allclose(S(f(x), method=method), x, rtol=0, atol=error)
    assert S(float(f(x[333]))) == pytest.approx(x[333], rel=0, abs=error)
    if fprime:
        np.testing.assert_allclose(S.derivative(f(x)), 1 / fprime(x), rtol=5e-3)
    assert f"n = {S.n}" in repr(S) and f"{S.spline} spline" in S._repr_html_()
    assert all(isinstance(note, str) and note in repr(S) for note in S.notes)
    again = pickle.loads(pickle.dumps(S))
    assert again(f(x)).tolist() == S(f(x)).tolist() and again.notes == S.notes


@pytest.mark.parametrize(("version", "name"), INVERSES)
def test_an_inverse_can_be_analyzed_if_it_kept_its_function(version, name):
    f, _, domain, _ = INVERSES[version, name]
    S, x = load(f"inverse_{name}", version), np.linspace(*domain, 20_001)
    if name.startswith(WITHOUT_F):
        with pytest.raises(FSSIError):
            analyze(S)
    else:
        assert analyze(S).measured == pytest.approx(np.abs(S(f(x)) - x).max(), rel=0.05)


def test_an_inverse_keeps_its_options_and_notes():
    assert np.isnan(load("inverse_falling")(5.0)) and load("inverse_pchip")(100.0) == 2
    with pytest.raises(fssi_core.OutOfRangeError):
        load("inverse_n")(100.0)
    assert load("inverse_n").to_ppoly()(2.0) == pytest.approx(np.log(2), abs=2e-7)
    assert load("inverse_tol").reached <= load("inverse_tol").tol == 1e-7
    assert load("inverse_quintic").spline == "quintic"
    assert not load("inverse_overshoot").monotonic and load("inverse_overshoot").notes
    assert "log" in load("inverse_notes").notes[0]


def test_a_report():
    report, knots, x = load("report"), np.linspace(0, 1, 5), np.linspace(0, 1, 10_001)
    S = CubicHermiteSpline(np.exp(knots), knots, np.exp(-knots))
    assert isinstance(report, ErrorReport)
    assert report.measured == pytest.approx(np.abs(S(np.exp(x)) - x).max(), rel=0.01)
    assert report.estimate == pytest.approx(6 * 0.25**4 / 384)  # |B| = 6 for eˣ
    curves = report.curves
    np.testing.assert_allclose(np.abs(curves.error), np.abs(S(curves.y) - curves.x), atol=1e-14)
    assert "estimate" in repr(report) and "estimate" in report._repr_html_()
    linear = load("report_linear")
    assert linear.estimate is None and linear.not_applicable["estimate"] in repr(linear)


def test_a_formula():
    formula = load("formula")
    assert isinstance(formula, Formula) and formula.text == "x - k sin x"
    assert sp.latex(formula.expr.doit()).count(r"\sin") == 1
    S = invert(formula, (0, 3), params={"k": 0.5})
    assert S(1 - 0.5 * np.sin(1)) == pytest.approx(1, abs=1e-11)


def test_a_table():
    table = load("table")
    assert (table.x.tolist(), table.y.tolist()) == ([0, 10, 20], [33.5, 20.25, 12.5])
    assert (table.dydx.tolist(), table.lines.tolist()) == ([-2, -1, -0.5], [4, 5, 6])
    assert table.names == ("T", "R", "slope") and table.notes[0] in repr(table)
    assert invert_points(table.x, table.y, table.dydx)(20.25) == 10


def test_a_result_of_newtons_method():
    result = load("newton")
    assert isinstance(result, fssi_core.newton.NewtonResult)
    assert result.converged.tolist() == [True, True, False] and result.iterations[0] > 0
    np.testing.assert_allclose(result.x[:2], [2, np.sqrt(2)], rtol=1e-15)


def test_the_errors():
    errors = load("errors")
    assert all(isinstance(error, FSSIError) and str(error) for error in errors.values())
    formula, pole, turn = errors["formula"], errors["pole"], errors["turn"]
    assert isinstance(formula, fssi_core.FormulaError) and formula.position == 4
    assert "x + sin(x)" in formula.suggestions and formula.reason in str(formula)
    assert isinstance(pole, fssi_core.DomainError) and pole.troubles[0].kind == "pole"
    assert isinstance(turn, fssi_core.NotMonotonicError) and "Try [0, 1.57]" in str(turn)
    np.testing.assert_allclose(turn.pieces, [(0, np.pi / 2), (np.pi / 2, 3)])
    assert (errors["range"].y, errors["range"].image) == (5, (0, np.pi))
    assert isinstance(errors["table"], fssi_core.TableError) and "decimal=" in str(errors["table"])


def test_an_inverse_keeps_its_relative_tolerance_and_the_kinds_of_its_notes():
    S = load("inverse_tol_and_rtol", "1.1")
    assert (S.tol, S.rtol) == (1e-7, 1e-6) and S.reached < 1e-6
    assert load("inverse_rtol", "1.1").rtol == 1e-6 and load("inverse_tol").rtol is None
    kinds = [note.kind for note in load("inverse_table_repaired", "1.1").notes]
    assert kinds == ["changed rows", "slopes", "coarse"]


def test_a_note():
    note = load("note", "1.1")
    assert (note.kind, note.subject) == ("reading", "e") and "eccentricity" in note.reason
    assert note == f"{note.reason} {note.advice}".strip()


def test_a_report_whose_predictions_do_not_apply():
    report = load("report", "1.1")
    assert report.measured == np.abs(report.curves.error).max() and report.estimate == np.inf
    assert report.notes[0].kind == "limited slopes" and "f′ is 0" in repr(report)
    assert "f′ is 0" in report.not_applicable["estimate"] and "n/a" in report._repr_html_()


@pytest.mark.parametrize(
    ("name", "variable", "params", "at_2"),
    [
        ("cases", "x", {}, 5),
        ("names", "S", {"Km": 0.5, "Vmax": 3}, 2.4),
        ("heading", "S", {"Km": 0.5, "Vmax": 3}, 2.4),
        ("equation", "a", {}, 8**0.5),
        ("spreadsheet", "A2", {}, 5),
        ("sympy", "k", {"x": 3}, 18),
    ],
)
def test_a_formula_is_read_in_the_same_way(name, variable, params, at_2):
    formula = load("formulas", "1.1")[name]
    assert (formula.variable.name, formula.parameters) == (variable, tuple(params))
    assert invert(formula, (0.5, 3), n=50, params=params)(at_2) == pytest.approx(2, abs=1e-6)


def test_a_repaired_table_a_block_and_a_grid():
    tables = load("tables", "1.1")
    table = tables["repaired"]
    assert (table.x.tolist(), table.y.tolist()) == ([0, 1, 2.5, 4, 5], [0, 10, 20, 30, 50])
    assert table.repaired.tolist() == [[3, 2, 20.5], [4, 3, 19.5]] and "Repaired" in repr(table)
    assert tables["block"].y.tolist() == [0, 3, 7] and tables["block"].lines.tolist() == [7, 8, 9]
    assert (tables["grid"].x[7], tables["grid"].y[7]) == (7, 35)
    assert load("table").repaired is None


def test_the_errors_keep_their_kind_reason_and_advice():
    errors = load("errors", "1.1")
    for error in errors.values():
        assert isinstance(error, FSSIError) and str(error).startswith(error.reason)
        assert str(error).endswith(error.advice)
    kinds = ["argument", *["formula"] * 2, "domain", "not monotonic", "out of range"] + [
        "table"
    ] * 3
    assert [error.kind for error in errors.values()] == kinds
    assert isinstance(errors["formula"], fssi_core.FormulaError)
    assert errors["formula"].suggestions == ("x^2 - (2 - ln x)",)
    assert errors["jump"].troubles[0].kind == "jump" and errors["turn"].advice.startswith("Try")
    assert "repair=True" in errors["repair"].advice and errors["repair"].lines
    assert "block=0" in errors["block"].advice and "Warm" in errors["block"].blocks[1]


def test_an_exercise_and_a_feedback():
    exercise, feedback = load("exercise", "1.1"), load("feedback", "1.1")
    assert check(exercise, lambda x: x**0.5)
    assert check(exercise, lambda x: x * x).message == "A square."
    assert not feedback and "That is f′" in repr(feedback) and "Hint 1" in feedback._repr_html_()
