"""Try an answer on every case of its exercise, and say what went wrong.

A cause is named only when it was verified on the cases. Otherwise the feedback is an observation.
"""

import warnings
from typing import Any

import numpy as np

from fssi_app.course.checking.attempt import Attempt, Trial
from fssi_app.course.checking.comparing import (
    SAMPLE_POINTS,
    blanks,
    describe,
    is_finite,
    sample_point,
)
from fssi_app.course.checking.diagnosis import arguments, patterns
from fssi_app.course.checking.diagnosis.errors import (
    ENDLESS,
    UNFINISHED,
    explain_error,
    explain_type,
)
from fssi_app.course.checking.diagnosis.locating import locate
from fssi_app.course.checking.exercise import AnyFunction, Exercise, Task
from fssi_app.course.checking.feedback import Feedback
from fssi_app.course.checking.running import EndlessLoop, run
from fssi_app.wording import shorten
from fssi_core.internal import listed

PRINTED_LINES = 8
# One mistake can raise these in plain Python, and give NaN or infinity in NumPy.
NUMERICAL_ERRORS = (ArithmeticError, IndexError)
NOT_FINITE = "Your result holds NaN or infinity where a finite number is expected."
WHY_NOT_FINITE = "Look for a division by zero, or a root or a logarithm of a negative number."


def judge(exercise: Exercise, answer: Any) -> Feedback:
    """The feedback on one answer."""
    if answer is ...:
        return Feedback("untried", "Put your function in place of `...`.", hints=exercise.hints)
    if not callable(answer):
        return Feedback("wrong", "Give `check` your function's name, with no brackets after it.")
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        attempt = Attempt(exercise, answer)
        if all(all(blanks(trial.got.value)) for trial in attempt.trials):
            message = "Replace each `...`, then run the cell again."
            return Feedback("untried", message, hints=exercise.hints)
        if not attempt.failed:
            return Feedback("right", exercise.praise)
        message, trial = _diagnosis(attempt)
        return Feedback("wrong", message, _evidence(attempt, trial), exercise.hints)


def _diagnosis(attempt: Attempt) -> tuple[str, Trial]:
    """The message, and the trial to show with it."""
    if attempt.is_endless:
        return ENDLESS, attempt.trials[-1]
    # A few special inputs that raise must not hide a mistake in all the others.
    numeric = [trial for trial in attempt.failed if trial.theirs]
    trial = numeric[0] if 2 * len(numeric) > len(attempt.failed) else attempt.failed[0]
    if any(blanks(trial.got.value)):
        return UNFINISHED, trial
    if found := arguments.notebook_variable(attempt) or _known_mistake(attempt):
        return found, trial
    if all(t.same([np.flip(part) for part in t.theirs], t.ours) for t in attempt.failed):
        return "The numbers are right, but in reverse order.", trial
    everywhere = _about_all_results(attempt, trial) if trial.theirs else ""
    said = [patterns.about_labels(attempt, trial, only_one_kind=bool(everywhere)), everywhere]
    if trial.got.error:
        said.append(explain_error(attempt, trial))
    elif not trial.theirs:
        said += [explain_type(attempt, trial), getattr(trial.case, "rule", "")]
    elif not everywhere:
        said.append(_about_this_result(attempt, trial))
    said.append(arguments.outside_input(attempt))
    said.append(locate(attempt) if isinstance(attempt.exercise, Task) else "")
    if not any(said):
        said = [_which_part(trial) + patterns.about_size(attempt, trial, trial.wrong_parts[0])]
    return " ".join(filter(None, said)), trial


def _known_mistake(attempt: Attempt) -> str:
    """The message of the first mistake that behaves as the answer does on all the cases."""
    if any(trial.theirs for trial in attempt.trials):
        for message, forms in attempt.exercise.mistakes.items():
            if any(_behaves_as(attempt, form) for form in ([forms] if callable(forms) else forms)):
                return message
    return ""


def _behaves_as(attempt: Attempt, mistake: AnyFunction) -> bool:
    """Whether the two agree on every case, but for a few in which one has no finite result."""
    matched = excused = 0
    for trial in attempt.trials:
        outcome, error = run(mistake, trial.case), trial.got.error
        parts = trial.parts(outcome)
        if trial.same(trial.theirs, parts):
            matched += not trial.right and is_finite(parts)
        elif error and type(error) is type(outcome.error):
            continue
        elif isinstance(error, NUMERICAL_ERRORS) or (trial.theirs and not is_finite(parts)):
            excused += 1
        else:
            return False
    return not excused or matched > 2 * excused


def _about_all_results(attempt: Attempt, trial: Trial) -> str:
    """One observation that explains every case, if there is one."""
    if all(other.same(other.theirs[::-1], other.ours) for other in attempt.trials):
        return "Your results are right, but in the wrong order."
    if ignored := arguments.ignored_arguments(attempt):
        return ignored
    if found := patterns.about_values(attempt, attempt.trials, trial.wrong_parts[0]):
        return _which_part(trial) + found
    return arguments.changed_argument(attempt)


def _about_this_result(attempt: Attempt, trial: Trial) -> str:
    """What the failing cases have in common, or else what must hold for this one."""
    part = trial.wrong_parts[0]
    if found := patterns.about_values(attempt, attempt.failed, part):
        return f"{_which_part(trial)}Where it fails, {patterns.lower_first(found)}"
    broken_property = getattr(attempt.exercise, "broken_property", None)
    rule = broken_property(trial.theirs, *trial.case) if broken_property else ""
    rule = rule or getattr(trial.case, "rule", "")
    found = patterns.about_shape(trial, part)
    if attempt.is_constant:
        found = f"Your result is the same whatever the input. {found}".strip()
    elif not found and is_finite(trial.ours) and not is_finite(trial.theirs):
        found = NOT_FINITE if rule else f"{NOT_FINITE} {WHY_NOT_FINITE}"
    said = " ".join(filter(None, [found, rule, "" if found else arguments.wrong_power(attempt)]))
    if said and len(wrong := trial.wrong_parts) > 1:  # the rule may be about any of them
        return f"Results {listed([str(k + 1) for k in wrong])} are wrong. {said}"
    return _which_part(trial) + said if said else ""


def _which_part(trial: Trial) -> str:
    total = len(trial.ours)
    return f"Look at result {trial.wrong_parts[0] + 1} of {total}. " if total > 1 else ""


def _evidence(attempt: Attempt, trial: Trial) -> str:
    """The input, both results, and what the answer printed, as rows of text."""
    got, wanted = trial.got, trial.wanted.value
    given = [f"{n} = {describe(v)}" for n, v in zip(attempt.names, trial.case, strict=False)]
    rows = {"given": (",  " if sum(map(len, given)) < 75 else "\n").join(given)}
    digits = 17 if describe(got.value) == describe(wanted) else 8
    if got.error is None:
        rows["yours"] = describe(got.value, digits)
    else:
        rows["stopped"] = got.line
        if not isinstance(got.error, EndlessLoop):
            rows["error"] = shorten(f"{type(got.error).__name__}: {got.error}", 300)
    if getattr(wanted, "free_symbols", None):  # the formula itself would give the answer away
        point = sample_point(wanted, SAMPLE_POINTS[0])
        at = ", ".join(f"{symbol} = {value}" for symbol, value in point.items())
        rows["expected"] = f"a formula whose value at {at} is {describe(trial.ours[0].flat[0])}"
        if trial.theirs and getattr(got.value, "free_symbols", None) == wanted.free_symbols:
            rows["yours"] += f"\nwhose value at {at} is {describe(trial.theirs[0].flat[0])}"
    else:
        rows["expected"] = describe(wanted, digits)
    rows["printed"] = "\n".join(got.printed.strip().splitlines()[:PRINTED_LINES])
    return "\n".join(
        f"{label:<10}" + text.replace("\n", "\n" + " " * 10) for label, text in rows.items() if text
    )
