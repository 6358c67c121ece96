"""LaTeX for an expression, in the order typed and with decimals left as decimals.

SymPy's printer reorders and re-evaluates what it prints, which `algebra.py` is there to avoid.
"""

import re
from decimal import Context, Decimal

import sympy as sp
from sympy import Expr, Rational

from .algebra import base_and_exponent, multiply, negate, power, split
from .names import GREEK, TRIGONOMETRIC

_NAMES = {
    **{name: name for name in TRIGONOMETRIC},
    **{f"a{name}": ("ar" if name.endswith("h") else "arc") + name for name in TRIGONOMETRIC},
    **{"log": "ln", "sign": "sgn"},
}
_LETTERS = {
    "gamma": r"\Gamma",
    "loggamma": r"\ln\Gamma",
    **{f"elliptic_{letter}": rf"\mathrm{{{letter.upper()}}}" for letter in "kef"},
}
_FENCES = {
    sp.Abs: ("|", "|"),
    sp.floor: (r"\lfloor", r"\rfloor"),
    sp.ceiling: (r"\lceil", r"\rceil"),
}


def typeset(expr: Expr) -> str:
    """LaTeX that holds nothing of the user's text but letters and digits."""
    if expr.is_Add:
        terms = [typeset(term) for term in expr.args]
        return " ".join([terms[0], *(t if t[0] == "-" else f"+ {t}" for t in terms[1:])])
    if expr.is_Mul or expr.is_Rational or _is_divisor(expr):
        return _product(expr)
    if expr.is_Pow:
        return _power(expr.base, expr.exp)
    if expr.is_Symbol:
        return _symbol(expr.name)
    return _call(expr) if expr.args else str(sp.latex(expr))


def _symbol(name: str) -> str:
    name = re.sub("[^A-Za-z0-9_]", "", "".join(GREEK.get(c, c) for c in name))
    stem, subscript = re.split("_|(?=[0-9])|$", name, maxsplit=1)
    letters = [
        f"\\{part}"
        if part in GREEK.values() and part != "omicron"
        else rf"\mathrm{{{part}}}"
        if len(part) > 1 and not part.isdigit()
        else part
        for part in (stem or "u", subscript.replace("_", ""))
    ]
    return "{}_{{{}}}".format(*letters) if subscript else letters[0]


def _is_divisor(factor: Expr) -> bool:
    exponent = base_and_exponent(factor)[1]
    return bool(exponent.is_Rational and exponent.p < 0)


def _product(expr: Expr) -> str:
    number, factors = split(expr)
    factors = sorted(factors, key=_place)
    above = [factor for factor in factors if not _is_divisor(factor)]
    below = [power(factor.base, -factor.exp) for factor in factors if _is_divisor(factor)]
    top, bottom = _number(abs(number))
    sign = "- " if number.p < 0 else ""
    if not below and bottom == "1":
        return sign + _row(top, above, alone=not sign)
    return rf"{sign}\frac{{{_row(top, above)}}}{{{_row(bottom, below)}}}"


def _place(factor: Expr) -> int:
    """Constants and letters go before brackets, and brackets before functions."""
    base = base_and_exponent(factor)[0]
    if base.is_Atom and not (
        factor.is_Pow and factor.exp.args + (factor.exp,) * factor.exp.is_Symbol
    ):
        return 1 + (base.name == "x") if base.is_Symbol else 0
    return 3 if base.is_Add else 4


def _row(number: str, factors: list[Expr], alone: bool = True) -> str:
    if number == "1" and len(factors) == 1 and alone:
        return typeset(factors[0])
    row = "" if number == "1" and factors else number
    for factor in factors:
        text = _bracketed(typeset(factor)) if factor.is_Add or factor.is_Mul else typeset(factor)
        row += (r" \cdot " if text[0].isdigit() else " ") * bool(row) + text
    return row


def _number(number: Rational) -> tuple[str, str]:
    """Numerator and denominator; a fraction such as 4/5 was most likely typed as 0.8."""
    is_decimal = pow(10, number.q.bit_length(), number.q) == 0
    if max(number.p, number.q) < 10**6 and (not is_decimal or number.q in (1, 2, 4, 8, 16, 32)):
        return str(number.p), str(number.q)
    context = Context(prec=17 if is_decimal else 10)
    value = context.divide(Decimal(number.p), Decimal(number.q)).normalize(context)
    more = "" if Rational(*value.as_integer_ratio()) == number else r"\ldots"
    if -5 < value.adjusted() < 6:
        return f"{value:f}{more}", "1"
    mantissa = f"{value.scaleb(-value.adjusted(), context):f}{more}"
    return rf"{mantissa} \cdot " * (mantissa != "1") + f"10^{{{value.adjusted()}}}", "1"


def _power(base: Expr, exponent: Expr) -> str:
    if base.func is sp.exp:
        return _exponential(multiply(exponent, base.exp))
    if exponent.is_Rational and exponent.p == 1 and exponent.q < 10:
        index = "" if exponent.q == 2 else f"[{exponent.q}]"
        return rf"\sqrt{index}{{{typeset(base)}}}"
    raised = re.sub(r"^\\frac\{(\d+)\}\{(\d+)\}$", r"\1/\2", typeset(exponent))
    if base.func.__name__ in _NAMES and exponent.is_Integer:
        return _call(base, f"^{{{raised}}}")
    text = typeset(base)
    plain = base.is_Symbol or base.func in _FENCES or re.fullmatch(r"[\d.]+|\\pi", text)
    return f"{text if plain else _bracketed(text)}^{{{raised}}}"


def _exponential(exponent: Expr) -> str:
    """Upright, to tell it from the eccentricity."""
    text = typeset(exponent)
    if text.count(r"\frac") > 1 or len(text) > 60:
        return rf"\exp{_bracketed(text)}"
    return r"\mathrm{e}" + f"^{{{text}}}" * (exponent != 1)


def _call(expr: Expr, raised: str = "") -> str:
    name, arguments = expr.func.__name__, [typeset(part) for part in expr.args]
    if expr.func is sp.exp:
        return _exponential(expr.exp)
    if expr.func in _FENCES:
        return r"\left{1} {0} \right{2}".format(arguments[0], *_FENCES[expr.func])
    if expr.func is sp.polygamma:
        return rf"\psi^{{({arguments[0]})}}{_bracketed(arguments[1])}"
    word = _NAMES.get(name) or re.sub("[^A-Za-z0-9]", "", name)
    inside = (r" \mid " if name in _LETTERS else ", ").join(arguments)
    return _LETTERS.get(name, rf"\operatorname{{{word}}}") + raised + f"{{{_bracketed(inside)}}}"


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)"
