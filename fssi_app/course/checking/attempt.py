"""What an answer did on each case of its exercise."""

import inspect
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fssi_app.course.checking.comparing import as_parts, close, describe
from fssi_app.course.checking.exercise import AnyFunction, Exercise
from fssi_app.course.checking.running import EndlessLoop, Outcome, run
from fssi_core.internal import Array


@dataclass(frozen=True, eq=False)
class Trial:
    """One case: the answer's outcome, and the expected one.

    A result has several parts if it is a tuple, such as (y, x). Otherwise it has one.
    """

    exercise: Exercise
    case: tuple[Any, ...]
    got: Outcome
    wanted: Outcome

    @cached_property
    def theirs(self) -> list[Array]:
        """The answer's result, as one array for each part. Empty if it is not such numbers."""
        return self.parts(self.got)

    @cached_property
    def ours(self) -> list[Array]:
        """The expected result, in the same form."""
        return self.parts(self.wanted)

    @cached_property
    def right(self) -> bool:
        """Whether the answer passes this case."""
        return self.same(self.theirs, self.ours)

    @property
    def wrong_parts(self) -> list[int]:
        """The index of each part of `theirs` that is wrong."""
        return [k for k, ours in enumerate(self.ours) if not self.close(self.theirs[k], ours)]

    @property
    def size(self) -> int:
        """How many numbers a student must read to follow this case."""
        arrays = [value for value in self.case if isinstance(value, np.ndarray)]
        return sum(array.size for array in arrays + self.ours)

    def parts(self, outcome: Outcome) -> list[Array]:
        """Any outcome for this case, in the form of `theirs`."""
        parts = [] if outcome.error else as_parts(outcome.value, self.wanted.value) or []
        standard_form = getattr(self.exercise, "standard_form", None)
        return standard_form(parts, *self.case) if parts and standard_form else parts

    def same(self, first: list[Array], second: list[Array]) -> bool:
        """Whether both are results, and equal within the exercise's tolerance."""
        return len(first) == len(second) > 0 and all(map(self.close, first, second))

    def close(self, got: Array, wanted: Array) -> bool:
        """The same for one part of a result."""
        return close(got, wanted, self.exercise.rtol, self.exercise.atol)

    def gives(self, function: AnyFunction, case: tuple[Any, ...]) -> bool:
        """Whether that function, for those arguments, gives the answer's result."""
        return self.same(self.theirs, self.parts(run(function, case)))


class Attempt:
    """An answer, run on every case."""

    def __init__(self, exercise: Exercise, answer: AnyFunction) -> None:
        self.exercise, self.answer = exercise, answer
        self.names = argument_names(exercise.expected, max(map(len, exercise.cases)))
        self.trials: list[Trial] = []
        expected = [_expected(exercise, case) for case in exercise.cases]
        for case, wanted in zip(exercise.cases, expected, strict=True):
            self.trials.append(Trial(exercise, case, run(answer, case), wanted))
            if self.is_endless:
                break

    @property
    def is_endless(self) -> bool:
        """Whether the last trial had to be stopped. The later cases were then not run."""
        return isinstance(self.trials[-1].got.error, EndlessLoop)

    @property
    def is_constant(self) -> bool:
        """Whether several cases all gave one result."""
        first, *others = self.trials
        return bool(others) and all(first.same(first.theirs, other.theirs) for other in others)

    @cached_property
    def failed(self) -> list[Trial]:
        """The smallest first. Of equally small ones, the first in the exercise."""
        return sorted((trial for trial in self.trials if not trial.right), key=lambda t: t.size)

    def would_pass(self, function: AnyFunction, seconds: float | None = None) -> bool:
        """Whether another function passes every case."""
        trials = self.failed + [t for t in self.trials if t.right]  # likely failures first
        return all(t.same(t.parts(run(function, t.case, seconds)), t.ours) for t in trials)


def argument_names(function: AnyFunction, number: int) -> list[str]:
    """The names of the first `number` arguments."""
    try:
        names = list(inspect.signature(function).parameters)
    except ValueError:  # some built-in functions have no signature
        names = []
    return names[:number] + [f"argument {k + 1}" for k in range(len(names), number)]


def _expected(exercise: Exercise, case: tuple[Any, ...]) -> Outcome:
    outcome = run(exercise.expected, case)
    if outcome.error or as_parts(outcome.value, outcome.value) is None:
        raise ValueError(
            f"The exercise is at fault, not the answer: for the case {describe(case)}, its "
            "`expected` must return numbers or a SymPy expression."
        ) from outcome.error
    return outcome
