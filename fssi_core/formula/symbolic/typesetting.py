"""LaTeX for an expression, in the order typed and with decimals left as decimals.

SymPy's printer reorders and re-evaluates what it prints, which `algebra.py` is there to avoid.
"""

import re
from dataclasses import dataclass
from decimal import Context, Decimal

import sympy as sp
from sympy import Expr, Rational, Symbol

from fssi_core.formula.names import GREEK, TRIGONOMETRIC
from fssi_core.formula.symbolic.algebra import base_and_exponent, multiply, parts_of, power, split
from fssi_core.formula.symbolic.cases import UNDEFINED, all_of, any_of, opposite, rows_of

_WORDS = {
    **{name: name for name in TRIGONOMETRIC},
    **{f"a{name}": ("ar" if name.endswith("h") else "arc") + name for name in TRIGONOMETRIC},
    **{"log": "ln", "sign": "sgn"},
}
_NOT_PLAIN = (*_WORDS, "loggamma", "Piecewise")  # before a power, these need brackets
_LETTERS = {
    "gamma": r"\Gamma",
    "loggamma": r"\ln\Gamma",
    **{f"elliptic_{letter}": rf"\mathrm{{{letter.upper()}}}" for letter in "kef"},
}
_RELATIONS = {"<=": r"\le", ">=": r"\ge", "==": "=", "!=": r"\ne"}
_FENCES = {
    sp.Abs: r"\left|{}\right|",
    sp.floor: r"\left\lfloor {}\right\rfloor",
    sp.ceiling: r"\left\lceil {}\right\rceil",
}


@dataclass
class Typesetter:
    """Writes LaTeX that holds nothing of the user's text but letters and digits."""

    variable: Symbol
    decimals: bool  # whether 4/5 is shown as 0.8

    def __call__(self, expr: Expr) -> str:
        if expr.is_Add:
            first, *others = (self.row("1", [t]) if t.is_Piecewise else self(t) for t in expr.args)
            starts_negative = expr.args[0].is_Rational and first[0] == "-"
            if starts_negative and len(others) == 1 and others[0][0] != "-":
                first, others = others[0], [first]  # x - 1 rather than -1 + x
            return first + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in others)
        if expr.is_Mul or expr.is_Rational or _is_divisor(expr):
            return self.product(expr)
        if expr.is_Pow:
            return self.power(expr.base, expr.exp)
        if expr.is_Symbol:
            return _symbol(expr.name)
        if expr.is_Piecewise:
            rows = (f"{self(value)} & {self.condition(test)}" for value, test in rows_of(expr))
            return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"
        if expr is UNDEFINED:
            return r"\text{undefined}"
        return r"\pi" if expr is sp.pi else self.call(expr)

    def condition(self, test: sp.Basic, within: str = "") -> str:
        if test.is_Relational:
            return f"{self(test.lhs)} {_RELATIONS.get(test.rel_op, test.rel_op)} {self(test.rhs)}"
        if not test.args:
            return rf"\text{{{'false' if not test else 'true' if within else 'otherwise'}}}"
        first, then, otherwise = test.args
        if otherwise is not sp.false and then is not sp.true:  # only SymPy's ITE gives this
            return self.condition(any_of(all_of(first, then), all_of(opposite(first), otherwise)))
        word, second = ("and", then) if otherwise is sp.false else ("or", otherwise)
        left, right = self.condition(first, word), self.condition(second, word)
        are_simple = first.is_Relational and second.is_Relational
        if word == "and" and are_simple and first.rhs == second.lhs:  # a chain: 0 < x < 1
            return left + right.removeprefix(self(second.lhs))
        text = rf"{left} \text{{ {word} }} {right}"
        return text if within in ("", word) else _bracketed(text)

    def product(self, expr: Expr) -> str:
        number, factors = split(expr)
        factors = sorted(factors, key=self.place)
        above = [factor for factor in factors if not _is_divisor(factor)]
        below = [power(factor.base, -factor.exp) for factor in factors if _is_divisor(factor)]
        top, bottom = self.number(abs(number), self.decimals)
        sign = "-" if number.p < 0 else ""
        if not below and bottom == "1":
            return sign + self.row(top, above)
        halves = [
            self(row[0]) if digits == "1" and len(row) == 1 else self.row(digits, row)
            for digits, row in ((top, above), (bottom, below))
        ]
        return sign + r"\frac{{{}}}{{{}}}".format(*halves)

    def place(self, factor: Expr) -> tuple[int, str]:
        """Constants, parameters, the variable, brackets, then functions by name."""
        base, exponent = base_and_exponent(factor)
        if base.is_Symbol:
            return (2 if base == self.variable else 1), ""
        if base.is_Atom:
            return (0 if exponent.is_Rational else 4), ""
        if base.is_Add and self.variable not in parts_of(base):
            return 1, "("
        return (3 if base.is_Add or base.is_Mul else 4), "" if base.func is sp.exp else "f"

    def row(self, number: str, factors: list[Expr]) -> str:
        row = "" if number == "1" and factors else number
        for factor in factors:
            needs_brackets = factor.is_Add or factor.is_Mul or factor.is_Piecewise
            text = _bracketed(self(factor)) if needs_brackets else self(factor)
            gap = r" \cdot " if text[0].isdigit() else r"\," if row.endswith("}") else " "
            row += gap + text if row else text
        return row

    def number(self, number: Rational, decimals: bool) -> tuple[str, str]:
        """Numerator and denominator. Digits that are left off show as dots."""
        terminates = pow(10, number.q.bit_length(), number.q) == 0
        is_short = max(number.p, number.q) < (10**4 if decimals else 10**9)
        if is_short and not (decimals and terminates):
            return str(number.p), str(number.q)
        context = Context(prec=17 if terminates else 7)
        value = context.divide(Decimal(number.p), Decimal(number.q)).normalize(context)
        more = "" if value.as_integer_ratio() == (number.p, number.q) else r"\ldots"
        if -5 < value.adjusted() < 6:
            return f"{value:f}{more}", "1"
        mantissa = f"{value.scaleb(-value.adjusted(), context):f}{more}"
        scale = f"10^{{{value.adjusted()}}}"
        return scale if mantissa == "1" else rf"{mantissa} \cdot {scale}", "1"

    def power(self, base: Expr, exponent: Expr) -> str:
        if base.func is sp.exp:
            return self.exponential(multiply(exponent, base.exp))
        if exponent.is_Rational and exponent.p == 1 and exponent.q < 10:
            index = "" if exponent.q == 2 else f"[{exponent.q}]"
            return rf"\sqrt{index}{{{self(base)}}}"
        raised = self(exponent)
        if exponent.is_Rational:
            top, bottom = self.number(exponent, self.decimals and exponent.q > 2)
            raised = top if bottom == "1" else f"{top}/{bottom}"
        if base.func.__name__ in _WORDS and exponent.is_Integer:
            return self.call(base, f"^{{{raised}}}")
        text = self(base)
        plain = base.is_Symbol or base.func in _FENCES or re.fullmatch(r"[\d.]+|\\pi", text)
        plain = plain or base.is_Function and base.func.__name__ not in _NOT_PLAIN
        return f"{text if plain else _bracketed(text)}^{{{raised}}}"

    def exponential(self, exponent: Expr) -> str:
        """With an upright e, to tell it from the eccentricity."""
        text = self(exponent)
        if r"\frac" in text or len(text) > 60:
            return rf"\exp{{{_bracketed(text)}}}"
        return r"\mathrm{e}" if exponent == 1 else rf"\mathrm{{e}}^{{{text}}}"

    def call(self, expr: Expr, raised: str = "") -> str:
        if expr.func is sp.exp:
            return self.exponential(expr.exp)
        name, arguments = expr.func.__name__, list(map(self, expr.args))
        if expr.func in _FENCES:
            return _FENCES[expr.func].format(*arguments)
        if expr.func is sp.polygamma:
            return rf"\psi^{{({arguments[0]})}}{{{_bracketed(arguments[1])}}}"
        if name in ("Min", "Max"):
            return f"\\{name.lower()}{_bracketed(', '.join(arguments))}"
        word = _WORDS.get(name) or re.sub("[^A-Za-z0-9]", "", name)
        inside = _bracketed((r" \mid " if name in _LETTERS else ", ").join(arguments))
        return _LETTERS.get(name, rf"\operatorname{{{word}}}") + f"{raised}{{{inside}}}"


def _symbol(name: str) -> str:
    name = re.sub("[^A-Za-z0-9_]", "", "".join(GREEK.get(c, c) for c in name))
    stem, subscript = re.split("_|(?=[0-9])|$", name, maxsplit=1)
    lowered = f"_{{{_letters(subscript.replace('_', ''))}}}" if subscript else ""
    return _letters(stem or "u") + lowered


def _letters(name: str) -> str:
    if name in GREEK.values():
        return "\\" + name
    if name.startswith("Delta"):
        return rf"\Delta {_letters(name[5:])}"
    return rf"\mathrm{{{name}}}" if len(name) > 1 and not name.isdigit() else name


def _is_divisor(factor: Expr) -> bool:
    exponent = base_and_exponent(factor)[1]
    return bool(exponent.is_Rational and exponent.p < 0)


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)"
