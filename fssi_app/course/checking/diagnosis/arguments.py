"""Diagnoses about an answer's arguments: one is ignored, replaced or changed.

Each is tested by running the answer or the expected function on altered arguments.
"""

import dis
import inspect
from collections.abc import Callable, Iterator
from itertools import combinations
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
import sympy as sp

from fssi_app.course.checking.attempt import Attempt, Trial, argument_names
from fssi_app.course.checking.comparing import is_finite
from fssi_app.course.checking.running import run
from fssi_app.wording import plain
from fssi_core.internal import listed

ALTERED_SECONDS = 0.02  # an altered input may make a correct loop endless
FEWEST_RESULTS = 3  # different results that must match, so that it is not chance
CHANGES: dict[str, Callable[[Any], Any]] = {
    "{} - 1": lambda value: value - 1,
    "{} + 1": lambda value: value + 1,
    "{} + 2": lambda value: value + 2,
    "-{}": lambda value: -value,
    "abs({})": abs,
    "1 / {}": lambda value: 1 / value,
    "2 * {}": lambda value: 2 * value,
    "{} / 2": lambda value: value / 2,
    "{}**2": lambda value: value**2,
}


def notebook_variable(attempt: Attempt) -> str:
    """Finds a variable of the notebook which, set to an argument, makes the answer right."""
    answer = attempt.answer
    for variable in _notebook_variables(answer):
        for k, name in enumerate(_own_names(attempt)):

            def replaced(*case: Any, variable: str = variable, k: int = k) -> Any:
                namespace = answer.__globals__ | {variable: case[k], "__name__": "__main__"}
                parts = answer.__code__, namespace, None, answer.__defaults__, answer.__closure__
                return FunctionType(*parts)(*case)

            if attempt.would_pass(replaced, ALTERED_SECONDS):
                return (
                    f"Your function uses `{variable}` from the notebook, where it needs its own "
                    f"argument `{name}`."
                )
    return ""


def ignored_arguments(attempt: Attempt) -> str:
    """Names the arguments that change the expected result, but never the answer's."""
    trials = attempt.trials
    if attempt.is_constant or not all(
        t.theirs and len(t.case) == len(trials[0].case) for t in trials
    ):
        return ""
    ignored = [f"`{name}`" for k, name in enumerate(_own_names(attempt)) if _is_ignored(attempt, k)]
    if not ignored:
        return ""
    return f"Changing {listed(ignored, 'or')} has no effect on your result, but it should."


def outside_input(attempt: Attempt) -> str:
    """Names the notebook's variables that the answer reads.

    If every argument is used, only arrays and formulas count: the others may be constants.
    """
    variables = _notebook_variables(attempt.answer)
    if not variables:
        return ""
    code, values = attempt.answer.__code__, attempt.answer.__globals__
    # As text, because one instruction of Python 3.13 can hold a pair of names.
    used = repr([step.argval for step in dis.get_instructions(code) if "FAST" in step.opname])
    if all(repr(name) in used or name in code.co_cellvars for name in _own_names(attempt)):
        variables = [name for name in variables if isinstance(values[name], np.ndarray | sp.Expr)]
    found = listed([f"`{name}`" for name in variables])
    return found and f"Note that {found} came from the notebook, not from the arguments."


def changed_argument(attempt: Attempt) -> str:
    """Finds a change to the arguments for which the answer's results would be right."""
    trials, names = attempt.trials, _own_names(attempt)
    finite = [t for t in attempt.failed if is_finite(t.theirs) and is_finite(t.ours)]
    results = {trial.theirs[0].tobytes() for trial in finite}
    if len(results) < FEWEST_RESULTS or len({len(trial.case) for trial in trials}) > 1:
        return ""

    def explains(change: Callable[..., dict[int, Any]], *places: Any) -> bool:
        def changed(*case: Any) -> Any:
            return attempt.exercise.expected(*_with(case, change(case, *places)))

        return all(trial.gives(changed, trial.case) for trial in trials)

    start = "Your results are the ones expected with"
    for j, k in combinations(range(len(names)), 2):
        if explains(lambda case, j, k: {j: case[k], k: case[j]}, j, k):
            return f"{start} `{names[j]}` and `{names[k]}` exchanged."
    for k, name in enumerate(names):
        for text, change in CHANGES.items():
            if explains(lambda case, k, change: {k: change(case[k])}, k, change):
                return f"{start} `{text.format(name)}` in place of `{name}`."
    return ""


def wrong_power(attempt: Attempt) -> str:
    """Finds an argument that must scale the result by a fixed factor if doubled, but does not."""
    trials = [t for t in attempt.trials if _is_one_number(t.theirs) and _is_one_number(t.ours)]
    if len(trials) < FEWEST_RESULTS:
        return ""
    for k, name in enumerate(_own_names(attempt)):
        ours = np.array([_growth(t, attempt.exercise.expected, k, t.ours) for t in trials])
        theirs = np.array([_growth(t, attempt.answer, k, t.theirs) for t in trials])
        if np.allclose(ours, ours[0]) and not np.isclose(ours[0], 1) and np.isfinite(theirs).all():
            worst = theirs[np.abs(theirs - ours).argmax()]
            if not np.isclose(worst, ours[0], rtol=0.01):
                return (
                    f"When `{name}` is doubled, the result must be multiplied by "
                    f"{plain(ours[0], 3)}. In one test, yours was multiplied by {plain(worst, 3)}."
                )
    return ""


def _is_one_number(parts: list[Any]) -> bool:
    """Whether the result is a single finite number other than 0."""
    return len(parts) == 1 and parts[0].size == 1 and is_finite(parts) and parts[0].all()


def _growth(trial: Trial, function: Callable[..., Any], k: int, before: list[Any]) -> float:
    """The factor by which the result grows when argument k is doubled."""
    if k >= len(trial.case) or not isinstance(trial.case[k], float | np.ndarray):
        return np.nan
    after = trial.parts(run(function, _with(trial.case, {k: 2 * trial.case[k]}), ALTERED_SECONDS))
    return after[0].item() / before[0].item() if after and after[0].size == 1 else np.nan


def _is_ignored(attempt: Attempt, k: int) -> bool:
    matters = False
    for trial in attempt.trials:
        for value in _other_values(attempt, trial.case[k], k):
            case = _with(trial.case, {k: value})
            theirs = trial.parts(run(attempt.answer, case, ALTERED_SECONDS))
            if len(theirs) != len(trial.theirs) or not all(map(_equal, theirs, trial.theirs)):
                return False
            if not matters:
                ours = trial.parts(run(attempt.exercise.expected, case, ALTERED_SECONDS))
                matters = bool(ours) and not trial.same(ours, trial.ours)
    return matters


def _other_values(attempt: Attempt, value: Any, k: int) -> Iterator[Any]:
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        yield from (1.5 * value + 0.25, value + np.arange(value.size).reshape(value.shape) ** 2)
        yield value[:-1] if value.ndim else value
    else:
        yield from (trial.case[k] for trial in attempt.trials if trial.case[k] is not value)


def _equal(first: Any, second: Any) -> bool:
    """Equal within round-off: an argument that cancels can still change the last digits."""
    return first.shape == second.shape and np.allclose(first, second, 1e-13, 0, equal_nan=True)


def _with(case: tuple[Any, ...], changes: dict[int, Any]) -> tuple[Any, ...]:
    return tuple(changes.get(k, value) for k, value in enumerate(case))


def _own_names(attempt: Attempt) -> list[str]:
    return argument_names(attempt.answer, len(attempt.trials[0].case))


def _notebook_variables(answer: Any) -> list[str]:
    """The global names that it reads, but for modules and NumPy's own functions and constants."""
    if not inspect.isfunction(answer):
        return []

    def is_variable(name: str) -> bool:
        value = answer.__globals__.get(name, np)
        if isinstance(value, ModuleType | type):
            return False
        library = str(getattr(value, "__module__", "")).split(".")[0]
        if callable(value) and library in ("numpy", "scipy", "math"):
            return name not in (getattr(value, "__name__", name), "abs", "ln")
        return value is not answer and not (isinstance(value, float) and value in (np.pi, np.e))

    return [name for name in dict.fromkeys(_global_names(answer.__code__)) if is_variable(name)]


def _global_names(code: CodeType) -> Iterator[str]:
    """The names that the code, or code inside it, looks up outside itself."""
    yield from (step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL")
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _global_names(inner)
