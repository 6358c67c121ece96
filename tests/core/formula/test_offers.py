"""A name is not misread in silence, and advice works when it is followed."""

import math
import re

import pytest
from scipy.special import ndtr

from fssi_core import FormulaError, invert, parse
from fssi_core.function import as_function


def at_two(text, params):
    f = parse(text, params)
    return float(f.expr.subs({f.variable: 2} | {s: params[n] for n, s in f.symbols.items()}))


@pytest.mark.parametrize(
    ("typed", "params", "value"),
    [
        ("e^{-E/k_BT}", {"E": 3, "k_B": 5}, math.exp(-0.3)),
        ("k_BT^2", {"k_B": 5}, 20),
        ("V_maxS/(K_m + S)", {"V_max": 3, "K_m": 4}, 1),
        ("v_in + v_i", {"v_i": 3}, 5),
        (r"f(Re) = 3\mathrm{Re}^{2}", {}, 12),
        (r"\mathrm{Ae}^{x}", {"A": 3}, 3 * math.exp(2)),
        (r"\mathrm{Km}\,x", {"K": 3, "m": 5}, 30),
    ],
)
def test_where_a_name_ends(typed, params, value):
    assert at_two(typed, params) == pytest.approx(value)


@pytest.mark.parametrize(
    ("typed", "params", "says"),
    [
        ("gamma(x-1)", {"gamma": 1.4}, "write gamma*(…)"),
        ("V0(1-e^(-t/RC))", {"V0": 1, "R": 2, "C": 1}, "write -t/(RC)"),
        ("A e^(-Ea/RT)", {"A": 1, "Ea": 2, "R": 8}, "write -Ea/(RT)"),
    ],
)
def test_s_shows_how_to_get_the_other_reading(typed, params, says):
    S = invert(typed, (3, 5), params=params, n=10)
    assert says in repr(S) and says in S._repr_html_()


def test_a_function_in_params_needs_no_note():
    assert invert("sin(x)", (0, 1), params={"sin": math.sin}, n=10).notes == ()


@pytest.mark.parametrize(
    ("typed", "params", "value"),
    [
        ("income - 0.2 max(0,income-1)", {}, 1.8),
        ("0.5(JD-1)", {}, 0.5),
        ("I = Is(e^(Vd/(n Vt))-1)", {"Is": 3, "n": 1, "Vt": 2}, 3 * math.expm1(1)),
        ("ΔT^2 + ΔT", {}, 6),
        ("PV = nRT", {"n": 1, "R": 8, "T": 3}, 12),
        ("=Sheet1!A1^2+'My sheet'!A1", {}, 6),
        ("x^2 + 1 for x > 0", {}, 5),
        ("=NORM.S.DIST(A1,TRUE)", {}, ndtr(2)),
        ("=NORM.DIST(A1;1;0,5;TRUE)", {}, ndtr(2)),
        ("y = 2.31e0.045x", {}, 2.31 * math.exp(0.09)),
        ("y = 2E-05e-0,5x", {}, 2e-5 / math.e),
        ("y = 3x0.5", {}, 3 * math.sqrt(2)),
    ],
)
def test_the_first_offer_is_what_was_meant(typed, params, value):
    with pytest.raises(FormulaError) as refusal:
        parse(typed, params)
    assert at_two(refusal.value.suggestions[0], params) == pytest.approx(value)


def test_a_missing_e_points_to_the_word_that_holds_it():
    typed, params = "Nu = 0.023 Re^0.8 Pr^0.4", {"Pr": 1}
    with pytest.raises(FormulaError, match=r"f\(Re\) ="):
        as_function(typed, params)
    assert at_two(f"f(Re) = {typed}", params) == pytest.approx(0.023 * 2**0.8)


@pytest.mark.parametrize(
    ("typed", "params", "value"),
    [
        ("Vmax*S/(Km+S)", {"Vmax": 3, "Km": 4}, 1),
        ("v = Vmax*S/(Km+S)", {"Vmax": 3, "Km": 4}, 1),
        ("Vmax*x/(Km+x)", {"Vmax": 3, "Km": 4}, 1),
        ("Vmax*S/(4+S)", {"Vmax": 3}, 1),
        ("Vmax*t/(K+t)", {"Vmax": 3, "K": 4}, 1),
        ("rate*t + base", {"rate": 3, "base": 4}, 10),
    ],
)
def test_each_way_to_declare_a_name_works(typed, params, value):
    with pytest.raises(FormulaError, match="in params") as refusal:
        parse(typed)
    heading = re.search(r"f\(.*?\) =", refusal.value.reason)[0]
    for text in (f"{heading} {typed}", refusal.value.suggestions[0]):
        assert parse(text).parameters == tuple(sorted(params))
        assert at_two(text, params) == pytest.approx(value)
    assert at_two(typed, params) == pytest.approx(value)
