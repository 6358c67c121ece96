"""What an exercise and a prediction consist of."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

AnyFunction = Callable[..., Any]


@dataclass(frozen=True)
class Exercise:
    """A function for a student to write, with what `check` needs to judge it.

    Parameters
    ----------
    expected : callable
        Gives the right result: a number, an array, a SymPy expression, or a tuple of them.
    cases : sequence
        The inputs to try: a tuple of arguments for each. Give several.
    mistakes : dict, optional
        For each likely mistake, what to tell the student, and a function that makes the mistake
        (or a list of them). An answer that agrees with it on every case gets that message.
    hints : sequence of str, optional
        Opened one at a time, so put the gentlest first.
    praise : str, optional
        What to say when the answer is right.
    rtol, atol : float, optional
        A number is right if it is within atol + rtol × |expected|.

    Examples
    --------
    >>> from fssi_app.course import check
    >>> radius = Exercise(
    ...     lambda diameter: diameter / 2,
    ...     cases=[(1.0,), (5.0,)],
    ...     mistakes={"That doubles it.": lambda diameter: 2 * diameter},
    ... )
    >>> check(radius, lambda d: 2 * d).message
    'That doubles it.'
    """

    expected: AnyFunction
    cases: Sequence[Any]
    _: KW_ONLY
    mistakes: Mapping[str, AnyFunction | Sequence[AnyFunction]] = field(default_factory=dict)
    hints: Sequence[str] = ()
    praise: str = ""
    rtol: float = 1e-7
    atol: float = 1e-12

    def __post_init__(self) -> None:
        if not callable(self.expected):
            raise TypeError("An Exercise starts with a function that gives the right result.")
        cases = [case if isinstance(case, tuple) else (case,) for case in self.cases]
        if not cases:
            raise ValueError("An Exercise needs cases to try, such as cases=[(1.0,), (5.0,)].")
        if not all(isinstance(message, str) for message in self.mistakes):
            raise TypeError('Write each mistake as "what to tell the student": wrong_function.')
        object.__setattr__(self, "cases", cases)
        if isinstance(self.hints, str):
            object.__setattr__(self, "hints", [self.hints])


@dataclass(frozen=True, kw_only=True)
class Task(Exercise):
    """An exercise of the course itself. Its cases are many enough to verify a diagnosis."""

    function: str  # its name in the lesson, by which marking finds it
    # Both take a result, as one array for each part, and then the arguments of the case.
    broken_property: Callable[..., str] | None = None  # says which defining property fails
    standard_form: Callable[..., list[Any]] | None = None  # where several results are right


def of_one_number(explain: Callable[..., str]) -> Callable[..., str]:
    """Makes a `broken_property` that gets the result as a number, and is silent about an array."""
    return lambda parts, *case: explain(parts[0].flat[0], *case) if parts[0].size == 1 else ""


class Case(tuple[Any, ...]):
    """Arguments, with the kind of input that they stand for and what must hold for it."""

    label: str
    rule: str


def labelled(label: str, *inputs: tuple[Any, ...], rule: str = "") -> list[Case]:
    """Cases of one kind. The label completes "It is wrong for ...". Lists become arrays."""
    cases = [
        Case(np.array(value, float) if isinstance(value, list) else value for value in arguments)
        for arguments in inputs
    ]
    for case in cases:
        case.label, case.rule = label, rule
    return cases


@dataclass(frozen=True)
class Prediction:
    """A choice among the letters a to d. The question is in the lesson; the outcome is here."""

    right: str
    outcome: str
    replies: Mapping[str, str]  # for each other letter, why it is wrong
