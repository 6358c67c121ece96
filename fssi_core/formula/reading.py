"""From text to an expression: each step of the reading, in order."""

from functools import lru_cache
from typing import NamedTuple

from lark import Token
from sympy import Expr

from fssi_core.exceptions import FormulaError
from fssi_core.formula.equations import find_y, not_a_function, refuse_product_as_y, split_equation
from fssi_core.formula.review.ambiguity import review_grouping
from fssi_core.formula.review.lookalikes import review_names
from fssi_core.formula.symbolic.algebra import letters_of
from fssi_core.formula.symbolic.builder import Reader, refusing_at, symbol
from fssi_core.formula.symbolic.solving import solve
from fssi_core.formula.text.cleaning import clean
from fssi_core.formula.text.grammar import parse_tokens
from fssi_core.formula.text.headings import Heading, read_heading, with_heading, without_heading
from fssi_core.formula.text.source import Source
from fssi_core.formula.text.tokens import span, tokenize
from fssi_core.formula.text.variables import choose_variable, letters_in, refuse_lost_powers
from fssi_core.notes import Note

Names = frozenset[str]


class Reading(NamedTuple):
    expr: Expr
    variable: str
    y: str  # the name that an equation was solved for
    notes: tuple[Note, ...]
    declared: str  # the text under a heading that gives this same reading without any params


@lru_cache(maxsize=64)
def read(
    text: str, given: Names, variable: str | None = None, words: Names = frozenset()
) -> Reading:
    """Read a formula in which the `given` names have values, and the `words` are names too."""
    source = Source(text)
    source.declare(given | words)
    clean(source)
    heading = read_heading(source)
    tokens = tokens_of(source, heading.end, "Type a formula, such as x - e sin x.")
    heading = heading._replace(variable=variable or heading.variable)
    if heading.label in (str(token) for token in tokens if token.type == "NAME"):  # x = cos x
        tokens = tokenize(source, heading.label_start, len(source.text))
        if both_sides := split_equation([t for t in tokens if t.type != "COLON"]):
            raise not_a_function(source, heading, both_sides, words)
    y, left, right = "", tokens[:0], tokens
    if equation := split_equation(tokens):
        y, (left, _, right) = find_y(source, heading, equation, words)
    tree = parse_tokens(source, right)
    name = _find_variable(source, heading, right, given, words)
    review_names(source, tokens, name, y)
    review_grouping(source, tree, name)
    expr = Reader(source, name).read(tree)
    if equation:
        left_tree = parse_tokens(source, left)
        review_grouping(source, left_tree, y)
        source.note(f"The equation is solved for {y}, which is then the y of the inverse.")
        left_side = Reader(source, y).read(left_tree)
        with refusing_at(source, span(equation.sign)[0]):
            expr = solve(left_side, expr, symbol(y), source.note)
        if expr is None:
            raise not_a_function(source, heading, equation, words)
    parameters = sorted(letters_of(expr) - {name})
    _note_letters(source, tokens, letters_of(expr), name)
    # A name that pi or a function overrules stays in the heading, so that its note stays too.
    listed = parameters + sorted({n.subject for n in source.notes} - {*parameters, name, y, ""})
    declared = with_heading(without_heading(source, heading), name, listed, y or heading.function)
    return Reading(expr, name, y, tuple(source.notes), declared)


def tokens_of(source: Source, start: int, if_empty: str) -> list[Token]:
    if tokens := tokenize(source, start, len(source.text)):
        return tokens
    raise FormulaError(if_empty, source.typed)


def _find_variable(
    source: Source, heading: Heading, tokens: list[Token], given: Names, words: Names
) -> str:
    letters = letters_in(source, tokens)
    for likely in [heading.variable] if heading.variable else ["x", *letters]:
        refuse_lost_powers(source, tokens, likely)

    def headed(name: str) -> str:
        kept = [w for w in letters if w in source.names and len(w) > 1 and w != name]
        return with_heading(without_heading(source, heading), name, kept)

    if len(letters) > 1 and {*letters} <= given - {"x"} and not heading.variable:
        refuse_product_as_y(source, heading, given)
    if {*letters} - given - words - {"e"}:
        given |= words  # a single letter is likelier to be the variable than a word
    return heading.variable or choose_variable(letters, given, source.typed, headed)


def _note_letters(source: Source, tokens: list[Token], letters: set[str], variable: str) -> None:
    for e in sorted(letters & {"e", "E"} - {variable}):
        role = "the eccentricity, a parameter" if e == "e" else "a parameter"
        source.note(f"{e} is read as {role}. For Euler's number 2.718…, write exp(1).", e)
    if "pi" in source.names and "π" in tokens:
        source.note("pi is always 3.14159…. For a parameter, choose another name.", "pi")
    if letters and variable not in letters:
        source.note(f"The formula does not depend on its variable, {variable}.")
