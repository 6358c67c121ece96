"""The four derivatives, against mpmath's numerical differentiation of mpmath's own functions."""

from functools import reduce

import mpmath as mp
import numpy as np
import pytest
import sympy as sp

from fssi_core import parse
from fssi_core.formula.names import FUNCTIONS, TRIGONOMETRIC
from fssi_core.formula.symbolic import tidying
from fssi_core.formula.symbolic.algebra import multiply
from fssi_core.function import as_function
from support.formulas import evaluate


def real_root(x, n):
    return mp.sign(x) * mp.root(abs(x), n)


def black_scholes(v):
    d1 = (mp.log(1.25) + (0.25 + v**2 / 2) * 2) / (v * mp.sqrt(2))
    return 5 * mp.ncdf(d1) - 4 * mp.exp(-0.5) * mp.ncdf(d1 - v * mp.sqrt(2))


PARAMETERS = {"S": 5, "K": 4, "r": 0.25, "T": 2, "g": 1.5}
BEYOND_ONE = {"asec", "acsc", "acosh", "acoth"}
CASES = [
    *(
        (f"{name}(x)", getattr(mp, name), 1.7 if name in BEYOND_ONE else 0.6)
        for name in [*TRIGONOMETRIC, *(f"a{name}" for name in TRIGONOMETRIC)]
    ),
    *((f"{name}(x)", getattr(mp, name), -1.7) for name in ["asec", "acsc", "acot", "acsch"]),
    *(
        (f"{name}(x/2)", lambda x, name=name: getattr(mp, name)(x / 2), 0.6)
        for name in "exp expm1 ln log log10 log1p sqrt erf erfc gamma loggamma digamma "  # noqa: SIM905
        "factorial radians degrees ellipk ellipe".split()
    ),
    ("ellipf(x, x/2) + ellipe(x, x/3)", lambda x: mp.ellipf(x, x / 2) + mp.ellipe(x, x / 3), 0.6),
    ("exp2(x) + exp10(x) + log2(x)", lambda x: 2**x + 10**x + mp.log(x, 2), 0.6),
    (
        "sind(x) + cosd(x) + tand(x)",
        lambda x: sum(f(mp.radians(x)) for f in (mp.sin, mp.cos, mp.tan)),
        20,
    ),
    (
        "asind(x) + 2 acosd(x) + atand(x)",
        lambda x: mp.degrees(mp.asin(x) + 2 * mp.acos(x) + mp.atan(x)),
        0.6,
    ),
    ("expit(x) + logit(x)", lambda x: mp.sigmoid(x) + mp.log(x / (1 - x)), 0.6),
    ("hypot(x, 2) square(x) + ∜x", lambda x: mp.hypot(x, 2) * x**2 + mp.root(x, 4), 0.6),
    ("abs(x)^3 + sign(x) + floor(x) ceil(x) x", lambda x: -(x**3) - 1 + 2 * x, -1.5),
    ("x^x + pow(2, x)", lambda x: x**x + 2**x, 0.6),
    ("x/sqrt(1+x^2)", lambda x: x / mp.sqrt(1 + x**2), -0.6),
    ("x^(1/3) + cbrt(x) + root(x, 5)", lambda x: 2 * real_root(x, 3) + real_root(x, 5), -8),
    ("(x^(2/3))^(1/2)", lambda x: mp.cbrt(abs(x)), -8),
    ("(x^(2/3))^(3/2) x", lambda x: abs(x) * x, -8),
    ("|x^(1/3)| + sqrt(x^2)", lambda x: mp.cbrt(abs(x)) + abs(x), -8),
    ("(-2x)^(1/3) (-2)^(1/3) x^0.4", lambda x: real_root(4 * x, 3) * real_root(x, 5) ** 2, -3),
    (
        "sqrt((g+1)/(g-1)) atan(sqrt((g-1)/(g+1)(x^2-1))) - atan(sqrt(x^2-1))",
        lambda x: mp.sqrt(5) * mp.atan(mp.sqrt((x**2 - 1) / 5)) - mp.atan(mp.sqrt(x**2 - 1)),
        2,
    ),
    ("1/x (2/(g+1)(1+(g-1)/2 x^2))^((g+1)/(2(g-1)))", lambda x: ((4 + x**2) / 5) ** 2.5 / x, 2),
    ("1/x^5/(e^(1/(Tx))-1)", lambda x: 1 / x**5 / mp.expm1(1 / (2 * x)), 0.6),
    (
        "S normcdf((ln(S/K)+(r+x^2/2)T)/(x√T)) - K exp(-rT) normcdf((ln(S/K)+(r-x^2/2)T)/(x√T))",
        black_scholes,
        0.3,
    ),
    ("+".join(f"{k}x^{k}" for k in range(101)), lambda x: mp.polyval(range(100, -1, -1), x), 0.9),
    ("sin " * 10 + "x", lambda x: reduce(lambda u, _: mp.sin(u), range(10), x), 0.9),
    ("(1+x" * 20 + ")" * 20, lambda x: sum(x**k for k in range(21)), 0.9),
    ("".join(f"(x-{k})" for k in range(40)), lambda x: mp.ff(x, 40), 0.3),
    (
        "sin x - g e^x" + "".join(f"(x-{k})/(x+{k})" for k in range(1, 9)),
        lambda x: mp.sin(x) - 1.5 * mp.exp(x) * mp.ff(x - 1, 8) / mp.rf(x + 1, 8),
        0.3,
    ),
]


@pytest.mark.parametrize(("text", "reference", "x"), CASES, ids=[case[0][:30] for case in CASES])
def test_four_derivatives(text, reference, x):
    f = parse(text)
    with mp.workdps(25):
        for k, expected in enumerate(mp.diffs(reference, mp.mpf(x), 4)):
            found = evaluate(f.derivative(k), {**PARAMETERS, "x": x})
            assert abs(found - expected) <= 1e-15 * (1 + abs(expected))
            on_array = as_function(f, PARAMETERS)(np.full(2, float(x)), order=k)
            assert on_array == pytest.approx([float(expected)] * 2, rel=1e-9, abs=1e-9)
            assert not f.derivative(k).has(sp.I, sp.re, sp.im, sp.DiracDelta, sp.Derivative)


def test_every_function_is_among_the_cases():
    typed = " ".join(case[0] for case in CASES).replace("∜", "fourthroot(")
    assert [name for name in FUNCTIONS if f"{name}(" not in typed] == []


@pytest.mark.parametrize(
    ("text", "k", "latex"),
    [
        ("x - 0.8 sin x", 1, r"1 - 0.8 \operatorname{cos}{\left(x\right)}"),
        ("xe^x", 4, r"\left(4 + x\right) \mathrm{e}^{x}"),
        ("x/(1+x)", 2, r"-\frac{2}{\left(1 + x\right)^{3}}"),
        ("atan x", 4, r"\frac{24 x \left(1 - x^{2}\right)}{\left(1 + x^{2}\right)^{4}}"),
        ("x^(1/3)", 1, r"\frac{1}{3 x^{2/3}}"),
        ("6.626e-34 λx/k_B", 0, r"\frac{6.626 \cdot 10^{-34}\,\lambda x}{k_{B}}"),
        ("x^x^x^x", 4, r"\text{(too long to show)}"),
    ],
)
def test_typeset_as_a_textbook_would(text, k, latex):
    assert parse(text).latex(k) == latex


def test_the_slope_of_tanh_does_not_cancel_to_zero():
    assert evaluate(parse("tanh x").derivative(1), {"x": 40}) > 0


@pytest.mark.parametrize(
    "text",
    [
        "x+" + "+".join(f"(sqrt(x+{k}e9+1)-sqrt(x+{k}e9))" for k in range(1, 28)),
        "{" + ",".join(f"x<{k}:(x+{k})^4/(x+99)+(x+1)^5/(x-{k})^2" for k in range(2, 25)) + "}",
    ],
    ids=["roots", "cases"],
)
def test_tidying_a_long_derivative_takes_bounded_work(text, monkeypatch):
    formula, counts = parse(text), []

    def counting(*factors):
        counts.extend(len(sp.Mul.make_args(factor)) for factor in factors)
        return multiply(*factors)

    monkeypatch.setattr(tidying, "multiply", counting)
    formula.latex(2)
    assert 0 < sum(counts) < 5000
