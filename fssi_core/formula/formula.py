"""Formula, and the ways to make one."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from fssi_core.exceptions import FormulaError, FSSIError
from fssi_core.formula.limits import MAX_LENGTH, MAX_TYPESET_SIZE
from fssi_core.formula.names import plain_name
from fssi_core.formula.naming import text_for
from fssi_core.formula.reading import read, tokens_of
from fssi_core.formula.review.ambiguity import review_grouping
from fssi_core.formula.symbolic import constants
from fssi_core.formula.symbolic.algebra import in_sympy_order, letters_of, size
from fssi_core.formula.symbolic.builder import Reader, symbol
from fssi_core.formula.symbolic.derivatives import derive
from fssi_core.formula.symbolic.tidying import tidy
from fssi_core.formula.symbolic.typesetting import Typesetter
from fssi_core.formula.sympy_input import as_if_typed
from fssi_core.formula.text.cleaning import clean
from fssi_core.formula.text.grammar import parse_tokens
from fssi_core.formula.text.source import START, Source
from fssi_core.formula.text.variables import choose_variable, variable_left_over
from fssi_core.notes import Note
from fssi_core.values.checks import one_number

_INFINITY = re.compile(r"\s*([-+]?)\s*(?:inf|infty|infinity|oo|∞)\s*", re.IGNORECASE)


@dataclass(frozen=True, eq=False, repr=False)
class Formula:
    """A function of one variable, with its first four derivatives. Make one with `parse`.

    Attributes
    ----------
    text : str
        What was typed. If `params` changed the reading, it has a heading that says how.
    variable : sympy.Symbol
        The variable, a real symbol.
    notes : tuple of str
        How anything with more than one reading was read.
    expr : sympy.Expr
        The function. A power such as x**(1/3) stands for the real root.
    parameters : tuple of str
        The names of the other letters, in alphabetical order. λ is named "lambda".
    symbols : dict
        The SymPy symbol of each parameter, by name.

    Examples
    --------
    >>> f = parse("x - e sin x")
    >>> f.parameters, f.derivative(2)
    (('e',), e*sin(x))
    """

    text: str
    variable: Symbol
    notes: tuple[Note, ...]
    _as_typed: tuple[Expr, ...]  # f and its derivatives, with terms in the order typed
    _original: Expr | None = None  # set by from_sympy
    _ordered: dict[Expr, Expr] = field(default_factory=dict)  # a cache for in_sympy_order

    @property
    def expr(self) -> Expr:
        return self.derivative(0)

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        return tuple(sorted(letters_of(self._as_typed[0]) - {self.variable.name}))

    @property
    def symbols(self) -> dict[str, Symbol]:
        return {name: symbol(name) for name in self.parameters}

    def derivative(self, k: int = 1) -> Expr:
        """The k-th derivative, for k from 0 to 4, as a SymPy expression."""
        return in_sympy_order(self._pick(k), self._ordered)

    def latex(self, k: int = 0) -> str:
        """The k-th derivative as LaTeX, without dollar signs."""
        expr = tidy(self._pick(k)) if k else self._pick(k)
        if k and size(expr, {}) > MAX_TYPESET_SIZE:
            return r"\text{(too long to show)}"
        return self._typesetter(expr)

    @property
    def _typesetter(self) -> Typesetter:
        has_decimals = re.search(r"[.,]\}?\d|\d[eE][-+]?\d", self.text)
        return Typesetter(self.variable, decimals=bool(has_decimals))

    @classmethod
    def from_sympy(cls, expr: Expr, params: Collection[str] | None = None) -> "Formula":
        """The Formula of a SymPy expression. Its variable is chosen as `parse` chooses it."""
        if not isinstance(expr, Expr):
            raise FormulaError(f"{expr} is not a function. Give an expression, such as x - 2.")
        if isinstance(expr, sp.Lambda):
            expr = expr.expr
        plain = as_if_typed(expr)
        names = sorted({letter.name for letter in expr.free_symbols})
        with_value = set(map(plain_name, map(str, params or ())))
        given = [name for name in names if plain_name(name) in with_value]
        variable = symbol(
            variable_left_over(choose_variable(names, given, str(expr)), names, given)
        )
        return cls(str(expr), variable, (), derive(plain, variable), expr)

    def _read_again(self, params: Collection[str]) -> "Formula":
        if self._original is None:
            return parse(self.text, params)
        return Formula.from_sympy(self._original, params)

    def _pick(self, k: int) -> Expr:
        if k not in range(5):
            raise FormulaError(f"A Formula holds derivatives 0 to 4, not {k!r}.")
        return self._as_typed[int(k)]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Formula):
            return False
        return bool(self.variable == other.variable and self.expr == other.expr)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.variable, self.expr))

    def __reduce__(self) -> tuple[Any, ...]:
        # Unpickling the expressions themselves would let SymPy simplify them.
        if self._original is None:
            return parse, (self.text,)
        return Formula.from_sympy, (self._original, self.parameters)

    def __repr__(self) -> str:
        return f"Formula({self.text!r})"

    def _repr_markdown_(self) -> str:
        notes = (re.sub(r"[^\w ,.]", lambda m: f"&#{ord(m[0])};", note) for note in self.notes)
        return "\n\n".join([self._repr_latex_(), *notes])

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle f({self._typesetter(self.variable)}) = {self.latex()}$"


def parse(text: str, params: Collection[str] | None = None) -> Formula:
    r"""Read a formula as it is written on a blackboard, in a program or in LaTeX.

    Parameters
    ----------
    text : str
        The formula. docs/formulas.md gives the syntax and the limits.
    params : dict or list of str, optional
        The names that have values. Each is read as one name, and is not the variable.

    Returns
    -------
    Formula

    Raises
    ------
    FormulaError
        If the text cannot be read, or a guess at its meaning would often be wrong.

    Examples
    --------
    >>> parse("xe^x").expr
    x*exp(x)
    >>> parse(r"f(t) = \frac{t}{1+t}").variable
    t
    >>> parse("Vmax S/(Km + S)", ["Vmax", "Km"]).text
    'f(S; Km, Vmax) = Vmax S/(Km + S)'
    """
    text = _checked_text(text)
    if isinstance(params, str) or not isinstance(params, Collection | None):
        raise FormulaError(f'params must be a dict or a list, such as ["Km"], not {params!r}.')
    given = frozenset(plain_name(str(name)) for name in params or ())
    text = text_for(text, given)
    if isinstance(result := _parse(text), str):
        raise FormulaError(result, text)
    return result


@lru_cache(maxsize=64)
def _parse(text: str) -> Formula | str:
    """The Formula, or the reason why its derivatives are refused.

    A refusal can take a second to reach, so it is returned: the cache would not keep an exception.
    """
    reading = read(text, frozenset())
    variable = symbol(reading.variable)
    try:
        return Formula(text, variable, reading.notes, derive(reading.expr, variable))
    except FormulaError as error:
        return error.reason


def parse_number(text: str) -> float:
    """Read a number such as "pi/2", "0,5" or "-inf". Here e is Euler's number."""
    return _number(_checked_text(text))


@lru_cache(maxsize=64)
def _number(text: str) -> float:
    source = Source(text)
    clean(source)
    if infinity := _INFINITY.fullmatch(source.text):
        return float(infinity[1] + "inf")
    tokens = tokens_of(source, 0, "Type a number, such as 2.5 or pi/2.")
    tree = parse_tokens(source, tokens)
    number = Reader(source, None).read(tree)
    review_grouping(source, tree, variable="")
    return float(constants.value(number))


def as_number(value: Any, name: str, error: type[FSSIError] = FSSIError) -> float:
    """A float from a number or from text such as "pi/2". `name` names it in an error."""
    if not isinstance(value, str):
        return one_number(value, name, error)
    try:
        return parse_number(value)
    except FormulaError as refusal:
        raise FormulaError(f"{name}: {refusal.reason}", value, refusal.position) from None


def _checked_text(text: object) -> str:
    if not isinstance(text, str):
        raise FormulaError(f'Text is needed, such as "pi/2", not {type(text).__name__}.')
    if len(text) > 3 * MAX_LENGTH or len(re.sub(START, "", text)) > MAX_LENGTH:
        reason = f"This is too long: {len(text):,} characters, and the limit is {MAX_LENGTH:,}."
        raise FormulaError(reason, text, MAX_LENGTH)
    return text
