"""Describe how wrong numbers differ from the expected ones. Each statement is an observation."""

from collections.abc import Iterator
from numbers import Real

import numpy as np

from fssi_app.course.checking.attempt import Attempt, Trial
from fssi_app.course.checking.comparing import close, count, same_shape
from fssi_app.wording import plain
from fssi_core.internal import Array, listed

FEWEST_VALUES = 3  # different values that must fit: any one value fits some factor
POWERS = (1, 2, 3, 4, 0.5, 0.25, 0.75)  # of an argument, as a factor too many or too few
MOST_LABELS = 2  # kinds of input that one sentence names
DEGREES = "That is in degrees. Use radians."
FACTORS = {
    180 / np.pi: DEGREES,
    np.pi / 180: "Your result is π/180 times the expected one, the factor from degrees to radians.",
    np.pi: "Your result is π times the expected one.",
    2 * np.pi: "Your result is 2π times the expected one.",
    1 / np.pi: "Your result is the expected one divided by π.",
    0.5 / np.pi: "Your result is the expected one divided by 2π.",
}


def about_shape(trial: Trial, part: int) -> str:
    """Too many or too few numbers, or the right ones in another order."""
    got, wanted = trial.theirs[part].ravel(), trial.ours[part].ravel()
    if getattr(trial.wanted.value, "free_symbols", None):  # its numbers are only samples
        return "" if got.size == wanted.size else "It should be one formula with a symbol in it."
    if same_shape(trial.theirs[part], trial.ours[part]):
        same = trial.close(np.sort(got), np.sort(wanted))
        return "The numbers are right, but in the wrong order." if same else ""
    ours, theirs = count(trial.ours[part]), count(trial.theirs[part])
    sizes = f"The result should hold {ours}, and yours holds {theirs}."
    for longer, shorter, state in [(wanted, got, "is missing"), (got, wanted, "is extra")]:
        for place, rest in {"last": longer[:-1], "first": longer[1:]}.items():
            if shorter.size > 1 and trial.close(rest, shorter):
                return f"{sizes} The {place} number {state}."
    if wanted.size > 1 and trial.close(got[1:-1], wanted):
        return f"{sizes} The first and the last number are extra."
    if wanted.size and got.size > wanted.size and trial.close(np.unique(got), np.unique(wanted)):
        return f"{sizes} Some numbers are repeated."
    return sizes


def about_values(attempt: Attempt, trials: list[Trial], part: int) -> str:
    """A simple formula that turns the expected numbers into the answer's, in all these trials."""
    if not all(t.theirs and same_shape(t.theirs[part], t.ours[part]) for t in trials):
        return ""
    got = np.concatenate([trial.theirs[part].ravel() for trial in trials])
    wanted = np.concatenate([trial.ours[part].ravel() for trial in trials])
    finite = np.isfinite(wanted)
    if np.unique(wanted[finite & (wanted != 0)]).size < FEWEST_VALUES:
        return ""
    sizes, arguments = [trial.ours[part].size for trial in trials], {}
    for k, name in enumerate(attempt.names):
        if all(k < len(t.case) and isinstance(t.case[k], Real) for t in trials):
            arguments[name] = np.repeat([float(t.case[k]) for t in trials], sizes)[finite]
    got, wanted = got[finite], wanted[finite]
    atol = attempt.exercise.atol if np.abs(got).max() > 1e-6 else 0  # tiny results all look equal
    if not np.isfinite(got).all() or not got.any() or close(got, wanted, 1e-7, atol):
        return ""
    if found := _first_relation(got, wanted, arguments, atol):
        return found
    if (got * wanted >= 0).all():
        return ""
    found = _first_relation(np.abs(got), np.abs(wanted), arguments, atol)  # two mistakes at once
    return found and f"Some signs are wrong. Apart from the sign, {lower_first(found)}"


def lower_first(sentence: str) -> str:
    """The sentence as the second half of another."""
    return sentence[0].lower() + sentence[1:]


def _first_relation(got: Array, wanted: Array, arguments: dict[str, Array], atol: float) -> str:
    for text, fitted in _relations(got, wanted, arguments):
        usable = np.isfinite(fitted)
        if usable.sum() > fitted.size / 2 and close(got[usable], fitted[usable], 1e-7, atol):
            return text
    return ""


def _relations(
    got: Array, wanted: Array, arguments: dict[str, Array]
) -> Iterator[tuple[str, Array]]:
    """Each statement, with the numbers for which it would be true."""
    yield "The size is right, but the sign is wrong.", -wanted
    yield "The size is right, but yours is positive where it must be negative.", np.abs(wanted)
    yield "The size is right, but the sign is sometimes wrong.", np.copysign(wanted, got)
    yield "Your result is the reciprocal of the expected one: 1 divided by it.", 1 / wanted
    yield "Your result is the square of the expected one.", wanted**2
    yield "Your result is the square root of the expected one.", np.sqrt(wanted)
    for factor, text in FACTORS.items():
        yield text, factor * wanted
    largest = np.abs(wanted).argmax()
    factor, offset = got[largest] / wanted[largest], (got - wanted)[np.abs(wanted).argmin()]
    if 0 < abs(factor) < 1 and np.isclose(1 / factor, np.round(1 / factor), 0, 1e-6):
        yield f"Your result is the expected one divided by {plain(1 / factor)}.", factor * wanted
    yield f"Your result is {plain(factor, 6)} times the expected one.", factor * wanted
    more = "large" if offset > 0 else "small"
    yield f"Your result is too {more} by a constant, {plain(abs(offset), 6)}.", wanted + offset
    start = "Your result is the expected one"
    for name, value in arguments.items():
        yield f"Your result is equal to the argument `{name}`.", value
        yield f"{start} plus `{name}`.", wanted + value
        yield f"{start} minus `{name}`.", wanted - value
        for power in POWERS:
            text = name if power == 1 else f"{name}**{power}"
            yield f"{start} multiplied by `{text}`.", wanted * value**power
            yield f"{start} divided by `{text}`.", wanted / value**power
    yield f"{start} rounded to a whole number. Do not round it.", np.round(wanted)
    yield f"{start} rounded down to a whole number. Do not round it.", np.floor(wanted)
    yield f"{start} rounded up to a whole number. Do not round it.", np.ceil(wanted)
    yield f"{start} without its fractional part.", np.trunc(wanted)
    for digits in range(1, 7):
        text = f"It is not accurate enough: it is rounded to the nearest {10.0**-digits:g}."
        yield text, wanted.round(digits)


def about_labels(attempt: Attempt, shown: Trial, only_one_kind: bool) -> str:
    """Which kinds of input fail, if the kind alone decides it. `shown`'s kind comes first."""
    verdicts: dict[str, set[bool]] = {}
    for trial in attempt.trials:
        verdicts.setdefault(getattr(trial.case, "label", ""), set()).add(trial.right)
    right = [f"for {label}" for label, seen in verdicts.items() if seen == {True}]
    wrong = [f"for {label}" for label, seen in verdicts.items() if seen == {False}]
    if "" in verdicts or not right or len(right) + len(wrong) < len(verdicts):
        return ""
    if only_one_kind and len(wrong) > 1:
        return ""
    wrong.sort(key=lambda text: text != f"for {getattr(shown.case, 'label', '')}")
    return f"It is right {listed(right[:MOST_LABELS])}, but wrong {listed(wrong[:MOST_LABELS])}."


def about_size(attempt: Attempt, trial: Trial, part: int) -> str:
    """What is left to say when no pattern fits."""
    got, wanted = trial.theirs[part].ravel(), trial.ours[part].ravel()
    if close(got, wanted, 1e-3, 0):
        return "It is close, but not accurate enough. Is something rounded, or stopped early?"
    if len(attempt.failed) < len(attempt.trials):
        return "It is right for some inputs, but not for this one. What is different about it?"
    if trial.close(-got, wanted):
        return "For this input the size is right, but the sign is wrong."
    if trial.close(np.radians(got), wanted):
        return DEGREES
    k = int(np.abs(got - wanted).argmax())
    item = f"the item at index {k}" if got.size > 1 else "the value"
    more = "large" if got[k] > wanted[k] else "small"
    return f"For this input, {item} is too {more}. Calculate it by hand, then follow your code."
