"""From the settings to the function and domain that they describe."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from fssi_app.settings import Settings
from fssi_app.time_limit import check_time
from fssi_app.wording import exact, shorten
from fssi_core import Formula, FormulaError, FSSIError, parse
from fssi_core.internal import Function, SymbolicFunction, as_function, parse_number

MAX_PARAMETERS = 30


class EndError(FSSIError):
    """An end of the domain that cannot be used."""

    def __init__(self, message: str, key: str) -> None:
        super().__init__(message)
        self.key = key  # "a" or "b"


@dataclass(frozen=True)
class Problem:
    """Invert `formula`, with these values for its parameters, on [a, b]."""

    formula: Formula
    values: tuple[tuple[str, float], ...]
    a: float
    b: float

    @property
    def params(self) -> dict[str, float]:
        """The parameters, as `invert` takes them."""
        return dict(self.values)

    def function(self) -> Function:
        """f, to be called on arrays. It stops a calculation that has passed its time limit."""
        f = as_function(self.formula, self.params)
        assert isinstance(f, SymbolicFunction)
        return replace(f, checkpoint=check_time)


def read_problem(settings: Settings) -> Problem:
    """Read the boxes. Raises FormulaError or EndError, whose messages are fit to show."""
    formula = read_formula(settings.f)
    values = tuple((name, settings.parameter(name)) for name in formula.parameters)
    a, b = read_end(settings.a, "a"), read_end(settings.b, "b")
    if a >= b:
        raise EndError(
            f"The domain from {shorten(settings.a)} to {shorten(settings.b)} is empty. "
            "Its end must be above its start.",
            "b",
        )
    return Problem(formula, values, a, b)


def read_formula(text: str) -> Formula:
    """The formula, if the page has room for its sliders."""
    formula = parse(text)
    if len(formula.parameters) > MAX_PARAMETERS:
        raise FormulaError(
            f"This formula has {len(formula.parameters)} parameters, and the dashboard has "
            f"sliders for {MAX_PARAMETERS}. Write some of them as numbers."
        )
    return formula


def read_end(text: str, key: str) -> float:
    """One end of the domain."""
    end = f"The domain's {'start' if key == 'a' else 'end'}"
    if not text.strip():
        raise EndError(f"{end} is empty. Type a number, such as 0, 2.5 or pi/2.", key)
    try:
        value = parse_number(text)
    except FormulaError as error:
        raise EndError(f"{end}, “{shorten(text)}”, cannot be read. {error.reason}", key) from None
    if not abs(value) <= 1e300:
        raise EndError(
            f"{end} is too far out to be drawn. Type a finite one, such as 10 or -10. "
            "In Python, invert(f, (0, np.inf), image=(low, high)) takes an infinite domain.",
            key,
        )
    return value


def describe(settings: Settings, problem: Problem) -> str:
    """x - e sin x on [0, pi], e = 0.8"""
    values = "".join(f", {name} = {exact(value)}" for name, value in problem.values)
    return (
        f"{shorten(settings.f)} on [{shorten(settings.a, 20)}, {shorten(settings.b, 20)}]{values}"
    )


def link_query(settings: Settings) -> str:
    """The settings as a link's query, with just the parameters that the formula has."""
    try:
        names = read_formula(settings.f).parameters
    except FormulaError:
        return settings.to_query()
    values = tuple((name, settings.parameter(name)) for name in names)
    return replace(settings, params=values).to_query()


def unused_parameters(settings: Settings) -> list[str]:
    """The parameters that have a value but are not in the formula: in a link, a likely slip."""
    try:
        names = read_formula(settings.f).parameters
    except FormulaError:
        return []
    return [name for name, _ in settings.params if name not in names]


def end_as_text(value: float) -> str:
    """Text for an end of the domain that reads back as this number: pi/2 where that will do."""
    ratio = Fraction(value / math.pi).limit_denominator(12)
    if 0 < abs(ratio.numerator) < 1000:
        factor = {1: "", -1: "-"}.get(ratio.numerator, ratio.numerator)
        text = f"{factor}pi/{ratio.denominator}".removesuffix("/1")
        if abs(parse_number(text) - value) <= 2 * math.ulp(value):
            return text
    return exact(value)
