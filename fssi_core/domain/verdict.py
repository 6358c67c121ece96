"""Accept a domain, or refuse it with the cause, the place and the pieces that would work."""

from functools import lru_cache
from itertools import pairwise

from ..exceptions import DomainError, NotMonotonicError, Trouble
from ..function import Function, SymbolicFunction
from ..values import Array, rounded, roundest, show
from .survey import Survey, survey
from .troubles import find_troubles

MOST_PIECES = 32
MOST_NAMED = 4  # places or pieces in one message
MARGINS = (0.0, 1e-3, 1e-2, 0.1, 0.3)  # shares of a piece given up next to a trouble

AT_POINT = {
    "turn": "turns round at x = {}",
    "pole": "has a pole (it runs off to infinity) at x = {}",
    "jump": "jumps at x = {}",
    "undefined": "is undefined at x = {}",
}
ALONG_STRETCH = {
    "undefined": "is undefined for x {}",
    "overflow": "overflows (it, or a part of it, passes 1.8e308) for x {}",
    "flat": "is flat (constant in floating point) for x {}",
}


def require_invertible(F: Function, also_at: Array = ()) -> tuple[str, ...]:
    """Raise DomainError unless f is invertible. The note returned says if that is unproven."""
    if isinstance(F, SymbolicFunction) and not len(also_at):
        return _accepted(F)
    return _check(F, survey(F, also_at))


@lru_cache(maxsize=32)
def _accepted(F: SymbolicFunction) -> tuple[str, ...]:
    return _check(F, survey(F))


def _check(F: Function, cells: Survey) -> tuple[str, ...]:
    troubles = find_troubles(F, cells)
    if troubles:
        pieces = _pieces(F, troubles, trust=not cells.unproven.any())
        same_y_twice = any(trouble.kind in ("turn", "flat") for trouble in troubles)
        error = NotMonotonicError if same_y_twice else DomainError
        raise error(_message(F, troubles, pieces), pieces, troubles)
    if not isinstance(F, SymbolicFunction):
        return (
            "That f is monotonic rests on sampling only, so a narrow dip or pole could be "
            "missed. Typed as a formula, f would be checked everywhere.",
        )
    if cells.unproven.any():
        low, high = cells.x[:-1][cells.unproven][0], cells.x[1:][cells.unproven][-1]
        where = f"Between x = {show(low)} and {show(high)}"
        if high - low < 1e-3 * (F.domain[1] - F.domain[0]):
            where = f"Very near x = {show(roundest(2 * low - high, 2 * high - low), 6)}"
        return (
            f"{where}, that f is monotonic rests on sampling only: interval arithmetic could not "
            "settle it.",
        )
    return ()


def _pieces(F: Function, troubles: list[Trouble], trust: bool) -> list[tuple[float, float]]:
    """The stretches between the troubles, each drawn in until it works."""
    pieces = []
    for before, after in list(pairwise([None, *troubles, None]))[:MOST_PIECES]:
        low = before.end if before else F.domain[0]
        high = after.start if after else F.domain[1]
        if high - low <= 1e-9 * max(abs(low), abs(high)):
            continue
        only_turns = all(t is None or t.kind == "turn" for t in (before, after))
        if trust and only_turns and _moves(F, low, high) and _moves(F, high, low):
            pieces.append((low, high))
        elif piece := _draw_in(F, low, high, before, after):
            pieces.append(piece)
    return pieces


def _moves(F: Function, end: float, other: float) -> bool:
    """Whether f changes so much next to this end that it cannot count as flat there."""
    first, second = F([end, end + (other - end) / 100]).tolist()
    return abs(second - first) > 1e-13 * abs(first)


def _first_margin(F: Function, trouble: Trouble | None, end: float, other: float) -> int:
    """Hard against a pole or a flat stretch, a piece would pass the check but serve badly."""
    if trouble and trouble.kind == "flat" and not _moves(F, end, other):
        return 2
    return 1 if trouble and trouble.kind in ("pole", "overflow") else 0


def _draw_in(
    F: Function, low: float, high: float, before: Trouble | None, after: Trouble | None
) -> tuple[float, float] | None:
    left, right = _first_margin(F, before, low, high), _first_margin(F, after, high, low)
    while max(left, right) < len(MARGINS):
        a, b = _inside(low, high, MARGINS[left]), _inside(high, low, MARGINS[right])
        remaining = find_troubles(F.on(a, b), survey(F.on(a, b)))
        if not remaining:
            return a, b
        at_left, at_right = remaining[0].start - a, b - remaining[-1].end
        if min(at_left, at_right) > 0.01 * (b - a):
            return None
        left, right = left + (at_left <= 0.01 * (b - a)), right + (at_right <= 0.01 * (b - a))
    return None


def _inside(end: float, other: float, margin: float) -> float:
    """A short number that lies this share of the way from one end to the other, or just more."""
    if not margin:
        return end
    x, direction = end + margin * (other - end), 1 if other > end else -1
    shorter = (rounded(x, digits, direction) for digits in range(1, 18))
    return next(short for short in shorter if abs(short - x) <= abs(x - end))


def _message(F: Function, troubles: list[Trouble], pieces: list[tuple[float, float]]) -> str:
    digits = _digits([*F.domain, *(end for t in troubles for end in (t.start, t.end))])
    places: dict[str, list[str]] = {}
    for kind, start, end in troubles:
        if start == end and kind in AT_POINT:
            places.setdefault(AT_POINT[kind], []).append(show(start, digits))
        else:
            stretch = f"from {show(start, digits)} to {show(end, digits)}"
            places.setdefault(ALONG_STRETCH[kind], []).append(stretch)
    causes = ", and ".join(words.format(_some(where, "and")) for words, where in places.items())
    a, b = (show(end, digits) for end in F.domain)
    reverses = any(trouble.kind in ("turn", "flat") for trouble in troubles)
    result = "is not monotonic and has no inverse" if reverses else "cannot be inverted"
    advice = "Try another domain, or another formula."
    if pieces:
        advice = f"Try {_some([_as_typed(F, piece, digits) for piece in pieces], 'or')}."
    return f"f {causes}, so it {result} on [{a}, {b}]. {advice}"


def _as_typed(F: Function, piece: tuple[float, float], digits: int) -> str:
    """Rounded inwards, so that the piece still works when it is typed back in."""
    digits = max(digits, _digits(list(piece)))
    low, high = rounded(piece[0], digits, 1), rounded(piece[1], digits, -1)
    return f"[{show(low, digits)}, {show(high, digits)}]"


def _digits(places: list[float]) -> int:
    """How many digits it takes to tell the places well apart."""
    apart = (d for d in range(3, 16) if len({rounded(x, d) for x in places}) == len(set(places)))
    return next(apart, 16) + 1


def _some(items: list[str], word: str) -> str:
    if len(items) > MOST_NAMED:
        items = [*items[: MOST_NAMED - 1], "others"]
    return f"{', '.join(items[:-1])} {word} {items[-1]}" if items[1:] else items[0]
