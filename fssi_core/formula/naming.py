"""Which words of a formula are names: those with values, and those that the user may have meant."""

import re
from contextlib import suppress
from functools import lru_cache

from fssi_core.exceptions import FormulaError
from fssi_core.formula.equations import EquationError
from fssi_core.formula.limits import MAX_LENGTH
from fssi_core.formula.names import plain_name
from fssi_core.formula.reading import Names, Reading, read
from fssi_core.formula.symbolic.algebra import letters_of
from fssi_core.formula.text.cleaning import clean
from fssi_core.formula.text.headings import read_heading
from fssi_core.formula.text.source import Source
from fssi_core.formula.text.tokens import IDENTIFIER, tokenize
from fssi_core.formula.text.variables import WhichVariable, variable_left_over
from fssi_core.formula.text.words import OPEN_POWER, how_to_declare


@lru_cache(maxsize=64)
def text_for(text: str, given: Names) -> str:
    """Text that reads without params as this text does with them: itself, if that will do."""
    plain = None  # the reading without params
    needed: set[str] = set()  # and its parameters
    with suppress(FormulaError):
        plain = read(text, frozenset())
        needed = letters_of(plain.expr) - {plain.variable}
    try:
        reading = read(text, given)
    except FormulaError as error:
        if plain and needed <= given and not isinstance(error, EquationError):
            return text
        if not (guess := _with_last_word(text, given)):
            raise _with_word_offer(error, text, given) from None
        return guess.declared
    letters = letters_of(reading.expr)
    if plain and plain.variable in letters_of(plain.expr) - letters and letters | needed <= given:
        return text  # an unused name such as ax must not swallow the only x of ax + b
    if (name := variable_left_over(reading.variable, letters, given)) != reading.variable:
        reading = read(text, given, name)
    is_same = plain and (plain.expr, plain.variable) == (reading.expr, reading.variable)
    overruled = {note.subject for note in reading.notes} & given - letters
    return text if is_same and not overruled else reading.declared


def _with_word_offer(error: FormulaError, text: str, given: Names) -> FormulaError:
    """The refusal, with the offer of a heading that makes words such as Vmax or JD names."""
    words = tuple(possible_names(text, given))
    if isinstance(error, WhichVariable):
        if len(words) != 1 or words[0].islower():  # at is a·t
            return error
        with suppress(FormulaError):
            reading = read(text, given, words=frozenset(map(plain_name, words)))
            if letters_of(reading.expr) - given == {plain_name(words[0])}:
                hint = f" If {words[0]} is one name, start with f({words[0]}) = instead."
                offers = [reading.declared, *error.suggestions]
                return WhichVariable(error.reason + hint, error.text, error.position, offers)
        return error
    advice = next((how for how in map(how_to_declare, words) if how in error.reason), None)
    if not advice or not (offers := [*_under_headings(text, given, words)]):
        return error
    heading = offers[0].partition("=")[0]
    if len(words) == 1:
        if heading == f"f(x; {words[0]}) ":  # just what the advice says
            return error
        offers += error.suggestions
    exact = f"start with a heading such as {heading}= (the variable, then any parameters)"
    return FormulaError(error.reason.replace(advice, exact), error.text, error.position, offers)


def _under_headings(text: str, given: Names, words: tuple[str, ...]) -> tuple[str, ...]:
    """The formula with these words as names: once for each name that could be its variable."""
    try:
        return (read(text, given, words=frozenset(map(plain_name, words))).declared,)
    except WhichVariable as question:
        return question.suggestions
    except FormulaError:
        return ()


def _with_last_word(text: str, given: Names) -> Reading | None:
    """The reading in which the only unknown word is y, or is the one name without a value."""
    words = possible_names(text, given)
    if len(words) != 1:
        return None
    ((word, is_product),) = words.items()
    may_be_variable = bool(given) and not is_product
    try:
        reading = read(text, given, words=frozenset([plain_name(word)]))
    except EquationError as equation:
        if may_be_variable and equation.suggestions[0].startswith(f"f({plain_name(word)}"):
            raise
        return None
    except FormulaError:
        return None
    is_variable = may_be_variable and reading.variable == plain_name(word)
    return reading if is_variable or reading.y == plain_name(word) else None


@lru_cache(maxsize=8)  # the dashboard asks again at each move of a slider
def joined_words(text: str) -> dict[tuple[str, ...], tuple[str, ...]]:
    """For words such as Km, the formulas in which they are names: all together, then one by one."""
    words = tuple(possible_names(text)) if len(text) <= MAX_LENGTH else ()
    if not words:
        return {}
    found = {}
    for group in dict.fromkeys([words, *((word,) for word in words[:3])]):
        texts = _under_headings(text, frozenset(), group)
        if len(texts) == 1 or (texts and group == words):
            found[group] = texts
    return found


def possible_names(text: str, given: Names = frozenset()) -> dict[str, bool]:
    """Each word that could be one name, and whether it is now a product of parameters."""
    source, words = Source(text), {}
    source.declare(given)
    try:
        clean(source)
        heading = read_heading(source)
    except FormulaError:
        return {}
    for word in IDENTIFIER.finditer(source.text, heading.end):
        following = source.text[word.end() :]
        try:
            pieces = tokenize(source, *word.span())
        except FormulaError:
            if not re.match(r"\s*[(\[]", following):  # sqr(x) is a misspelt function
                words[word[0]] = False
            continue
        has_euler = pieces[-1] == "e" and re.match(OPEN_POWER, following)
        letters = {str(piece) for piece in pieces if piece.type == "NAME"} - source.names
        if len(letters - {heading.variable or "x"}) == len(pieces) > 1 and not has_euler:
            words[word[0].replace(" ", "")] = True
    return words
