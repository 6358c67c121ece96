"""Each refusal names its cause, points at its place, and offers only formulas that parse."""

import pickle

import pytest

from fssi_core import FormulaError, parse
from fssi_core.function import as_function


def refusal(text):
    with pytest.raises(FormulaError) as caught:
        parse(text)
    return caught.value


@pytest.mark.parametrize(
    ("marked", "says"),  # ‸ stands before the place of the fault
    [
        ("sin‸(x", "never closed"),
        (r"f(x) = x^2‸ \quad (3)", "equation's number"),
        ("x‸)", "none was opened"),
        ("(x‸]", "do not match"),
        ("x +‸* 2", "cannot follow +"),
        ("x ‸+", "stops short"),
        ("x ‸sin", "needs an argument"),
        ("‸exp^x", "needs an argument"),
        ("x ‸> 2", "not a function"),
        ("x^2 ‸= 2", "not a function"),
        ("x ‸= cos x", "both sides"),
        ("1/y ‸= x - x", "division by zero"),
        ("y/(1 + y) ‸= x/x", "division by zero"),
        ("e^y ‸= x - x", "no real value"),
        (r"‸\begin{cases} x \\ 2x \end{cases}", "a value and a condition"),
        ("x + 1/‸0", "division by zero"),
        ("x/‸(x - x)", "division by zero"),
        ("x/‸sin(pi)", "division by zero"),
        ("‸log_1(x)", "division by zero"),
        ("x ‸tan(pi/2)", "no real value"),
        ("x + ‸sqrt(-1)", "no real value"),
        ("‸(-2)^x", "positive"),
        ("x + 9^‸9^9^9", "too large"),
        ("x + sin(‸exp(exp(exp(5))))", "too large"),
        ("x + ‸1e999999999", "too large"),
        ("x + ‸1000!", "too large"),
        ("‸1e-999x", "too small"),
        ('‸__import__("os").getcwd()', "not mathematics"),
        ("‸x.__class__", "not mathematics"),
        ("x‸<script>x</script>", "not mathematics"),
        ("2 ‸3x", "side by side"),
        ("‸1,234.5x", "thousands"),
        ("‸1½x", "mixed number"),
        ("x^2‸\nx^3", "one line"),
        ("‸d/dx x^2", "d/dx"),
        ("x + ‸1n(2x)", "ln"),
        ("‸lambda x, k=2: k*x", "default"),
        ("‸x[0]", "index"),
        ("‸ln^-1 x", "inverse"),
        ("‸log(2, x)", "which argument is the base"),
        ("‸ArcTan[x, 1]", "takes 1 argument"),
        ("‸atan2(x, 1)", "order"),
        ("‸sinc x", "sin(x)/x"),
        ("‸K(x)", "ellipk"),
        ("‸rate*x", "not a known name"),
        ("x + ‸inf", "not a number"),
        (r"\frac{𝑥²}{2} + ‸\int x", "not known"),
        ("x²\u200b + ‸☃", "no meaning"),
    ],
)
def test_cause_and_place(marked, says):
    error = refusal(marked.replace("‸", ""))
    assert says in error.reason
    assert error.position == marked.index("‸")


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("sqr(x)", ["sqrt(x)"]),
        (r"\cos^22x", [r"\cos^2(2x)", r"\cos^22 x"]),
        (r"\log_23x", [r"\log_2(3x)", r"\log_23 x"]),
        ("tan 45° x", ["tan(45°)*x", "tan(45° x)"]),
        ("sine(x)", ["sin(x)"]),
        ("In(x)", ["ln(x)"]),
        ("xInx", ["xln x"]),
        ("1 + sni x", ["1 + sin x"]),
        ("xtna(2x)", ["xtan(2x)"]),
        ("acrsin(x)", ["arcsin(x)"]),
        (r"\sinx", ["sin x"]),
        ("e^2x", ["e^(2x)", "exp(2)*x"]),
        ("1 - e^-kx", ["1 - e^(-kx)", "1 - exp(-k)*x"]),
        ("e^-k x", ["e^(-k x)", "exp(-k)*x"]),
        ("2^3x", ["2^(3x)", "2^(3)*x"]),
        ("√2x", ["√(2x)", "√(2)*x"]),
        ("ax2+b", ["ax^2+b", "ax*2+b"]),
        ("1,000x", ["1000x", "1.000x"]),
        ("log(x+1,5)", ["log(x+1.5)", "log(x+1, 5)"]),
        ("log2x", ["log_2 x", "log 2x"]),
        ("sin2(x)", ["sin^2 (x)", "sin 2(x)"]),
        ("sin-1(x)", ["sin^-1 (x)", "sin -(x)"]),
        ("asinx+bcosx", ["arcsinx+bcosx", "a*sinx+bcosx"]),
        ("gamma(x-1)+gamma", ["gamma*(x-1)+gamma", "Gamma(x-1)+gamma"]),
        ("x^2 - 2 = 0", ["x^2 - 2"]),
        (r"x 2 {\displaystyle x^{2}}", ["x^{2}"]),
        ("y = at", ["f(t) = at", "f(a) = at"]),
        ("Vmax*x", ["V_max*x"]),
    ],
)
def test_suggestions(typed, offered):
    assert list(refusal(typed).suggestions) == offered
    assert len({parse(text) for text in offered}) == len(offered)


@pytest.mark.parametrize("pattern", ["{}(x)", "{}(2x+1)", "{} x", "{}x", "2x{}(x)"])
@pytest.mark.parametrize(
    "word",
    "sni sine sinus cso cosine tna tangent sqr sqtr epx In lgo arctn arcsine ssin max erfi "  # noqa: SIM905
    "erfinv besselj lambertw round sinc Ei foo".split(),
)
def test_an_unknown_function_is_never_a_product_of_letters(word, pattern):
    assert refusal(pattern.format(word)).position is not None


@pytest.mark.parametrize("text", ["", "  ", "y =", "$$"])
def test_nothing_asks_for_a_formula(text):
    assert "Type a formula" in str(refusal(text))


def test_the_message_points_at_the_place_and_survives_pickling():
    error = pickle.loads(pickle.dumps(refusal("x +* 2")))
    assert str(error).splitlines()[1:] == ["    x +* 2", "       ^"]


def test_other_types_are_refused():
    assert "Text is needed" in str(refusal(["x"]))


def nested(pattern, depth):
    return "x" if depth == 0 else pattern.format(nested(pattern, depth - 1))


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("x+" * 500_000, "too long"),
        (nested("({})", 400), "too deep"),
        ("-" * 999 + "x", "too deep"),
        ("sin" * 330 + "x", "too deep"),
        ("x^" * 30 + "x", "derivatives"),
        (nested("tanh({}+x)", 30), "derivatives"),
        ("".join(f"(x-{k})" for k in range(140)), "derivatives"),
        ("(x+1)^1e300", "derivatives"),
        ("x" + "*1.0001^140" * 90, "digits"),
        ("x+" + nested("logit({})", 30).replace("(x)", "(a)"), "written out"),
        (nested("(0<{}<1)", 28), "written out"),
        ("x+(√(" + "+".join(f"max(x,1/{k})" for k in range(1, 70)) + ")>1)", "derivatives"),
        ("√(" + "+".join(f"(x>{k})" for k in range(1, 99)) + ")", "derivatives"),
        ("x + ellipe(1e300, 0.9)", "angle"),
        ("NORM.DIST(" + "1," * 490 + ";", "normcdf"),
    ],
    ids=lambda text: text[:12],
)
def test_limits(text, says):
    assert says in refusal(text).reason


@pytest.mark.parametrize(
    ("text", "value"),
    [("x+(0" + "<=x" * 330 + ")", 3), ("x+(0" + "<x" * 495 + ")", 2), ("x" + "(x>1)" * 199, 2)],
    ids=["holds", "fails", "factors"],
)
def test_hundreds_of_conditions_are_not_too_deep_for_python(text, value):
    assert as_function(text)(2.0) == value
    assert "cases" in parse(text).latex()
