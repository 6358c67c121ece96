"""The errors that FSSI raises. Each says what happened and what to do next."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

TroubleKind = Literal["turn", "pole", "jump", "undefined", "overflow", "flat"]


class Trouble(NamedTuple):
    """A place where f cannot be inverted: a point if start == end, else a stretch."""

    kind: TroubleKind
    start: float
    end: float


class FSSIError(ValueError):
    """The base of every error that FSSI raises for bad input."""


class FormulaError(FSSIError):
    """Text that cannot be read as a formula."""


class DomainError(FSSIError):
    """f cannot be inverted on this domain.

    Attributes
    ----------
    pieces : list of (float, float)
        The sub-domains that would work, from left to right. May be empty.
    troubles : list of (kind, start, end)
        What is wrong, and where.
    """

    def __init__(
        self,
        message: str,
        pieces: Sequence[tuple[float, float]] = (),
        troubles: Sequence[Trouble] = (),
    ) -> None:
        super().__init__(message)
        self.pieces = list(pieces)
        self.troubles = list(troubles)


class NotMonotonicError(DomainError):
    """f takes some value twice on this domain: it turns round, or it is flat."""


class OutOfRangeError(FSSIError):
    """A y that f does not reach on the domain.

    Attributes
    ----------
    y : float
        The first such value.
    image : (float, float)
        The lowest and highest y that the inverse accepts.
    """

    def __init__(
        self, message: str, y: float | None = None, image: tuple[float, float] | None = None
    ) -> None:
        super().__init__(message)
        self.y = y
        self.image = image


class TableError(FSSIError):
    """A table of (x, y) that cannot be read or inverted."""
