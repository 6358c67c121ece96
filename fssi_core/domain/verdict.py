"""Accept a domain, or refuse it with the cause, the place and the pieces that would work."""

import numpy as np

from fssi_core.domain.pieces import working_pieces
from fssi_core.domain.survey import Step, Tol, show_place
from fssi_core.domain.surveyors import surveyor_for
from fssi_core.domain.troubles import find_troubles
from fssi_core.exceptions import DomainError, NotMonotonicError, Trouble
from fssi_core.function import Function
from fssi_core.notes import Note
from fssi_core.values import Array
from fssi_core.values.formatting import digits_apart, listed, rounded, show, show_in_full

MOST_NAMED = 4  # places or pieces in one message
POLE_GROWTH = 8  # as the distance shrinks 16 times; ln x and 1/√x grow less, and have no pole
MOST_LOST = 0.01  # of a piece, at each end, by rounding it inwards

AT_POINT = {
    "turn": "turns round at x = {}",
    "pole": "has a pole (it goes to infinity) at x = {}",
    "slow pole": "goes to infinity at x = {}",
    "jump": "jumps at x = {}",
    "undefined": "is undefined at x = {}",
}
ALONG_STRETCH = {
    "undefined": "is undefined for x {}",
    "overflow": "overflows (it, or a part of it, passes 1.8e308) for x {}",
    "flat": "is flat (constant in floating point) for x {}",
}


def require_invertible(
    F: Function, also_at: Array | None = None, tol: Tol = None
) -> tuple[Note, ...]:
    """Raise DomainError unless f is invertible. Notes name unproven parts and small steps."""
    surveyor = surveyor_for(F)
    if surveyor.accepted is not None and also_at is None:
        return surveyor.accepted
    cells = surveyor.survey(also_at, tol)
    troubles, steps = find_troubles(surveyor, cells, tol)
    if troubles:
        proven = not (cells.unproven.any() or steps)
        raise _refusal(F, troubles, working_pieces(F, troubles, proven, tol))
    notes = surveyor.caveats(cells) + ((_step_note(F, max(steps)),) if steps else ())
    if also_at is None and not (steps and tol):
        surveyor.accepted = notes
    return notes


def _step_note(F: Function, step: Step) -> Note:
    size, x = step
    return Note(
        "noise",
        f"f has a small step or noise, of about {show(size, 2)} in y near x = {show_place(F, x)}. "
        "It is accepted, but S may be wrong there by this step divided by the slope of f.",
    )


def _refusal(
    F: Function, troubles: list[Trouble], pieces: list[tuple[float, float]]
) -> DomainError:
    ends = [*F.domain, *(end for t in troubles for end in (t.start, t.end))]
    digits = digits_apart(ends, tries=range(3, 17)) + 1
    places: dict[str, list[str]] = {}
    for kind, start, end in troubles:
        if start == end and kind in AT_POINT:
            slow = kind == "pole" and not _is_a_true_pole(F, start)
            words = AT_POINT["slow pole" if slow else kind]
            places.setdefault(words, []).append(show_in_full(start, digits))
        else:
            stretch = f"from {show_in_full(start, digits)} to {show_in_full(end, digits)}"
            places.setdefault(ALONG_STRETCH[kind], []).append(stretch)
    causes = ", and ".join(words.format(_some(where, "and")) for words, where in places.items())
    a, b = (show_in_full(end, digits) for end in F.domain)
    reverses = any(trouble.kind in ("turn", "flat") for trouble in troubles)
    result = "is not monotonic and has no inverse" if reverses else "cannot be inverted"
    advice = "Try another domain, or another formula."
    if pieces:
        advice = f"Try {_some([_as_typed(piece, digits) for piece in pieces], 'or')}."
    if all(t.kind == "jump" for t in troubles) and (not pieces or surveyor_for(F).resolution):
        advice += " If the steps are only rounding or noise, give a tol that allows for them."
    error = NotMonotonicError if reverses else DomainError
    return error(f"f {causes}, so it {result} on [{a}, {b}].", pieces, troubles, advice=advice)


def _is_a_true_pole(F: Function, x: float) -> bool:
    """Whether f grows at least as 1/distance does, on one side of x."""
    distance = max(abs(x) * 1e-12, np.ptp(F.domain) * 1e-12)
    with np.errstate(all="ignore"):
        y = F.accurate((x + np.outer([-1, 1], [1, 16, 256]) * distance).clip(*F.domain).ravel())[0]
        steps = np.abs(np.diff(y.reshape(2, 3)))
    return bool((steps[:, 0] > POLE_GROWTH * steps[:, 1]).any())


def _as_typed(piece: tuple[float, float], digits: int) -> str:
    """Rounded inwards, so that the piece still works when it is typed back in."""
    a, b = piece
    while max(rounded(a, digits, 1) - a, b - rounded(b, digits, -1)) > MOST_LOST * (b - a):
        digits += 1
    a, b = rounded(a, digits, 1), rounded(b, digits, -1)
    return f"[{show_in_full(a, digits)}, {show_in_full(b, digits)}]"


def _some(items: list[str], word: str) -> str:
    if len(items) > MOST_NAMED:
        items = [*items[: MOST_NAMED - 1], "others"]
    return listed(items, word)
