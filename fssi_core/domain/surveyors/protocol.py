"""Surveyor: all that depends on whether f is a formula, or can only be called."""

from typing import Protocol

from fssi_core.domain.survey import Seams, Survey, Tol
from fssi_core.exceptions import Trouble
from fssi_core.function import Function
from fssi_core.notes import Note
from fssi_core.values import Array, Mask


class Surveyor(Protocol):
    resolution: float  # the distance between samples; 0 if no feature is too narrow to be found
    accepted: tuple[Note, ...] | None  # the notes, once `require_invertible` has accepted f

    @property
    def F(self) -> Function: ...

    @property
    def landmarks(self) -> Array:
        """Points at which to measure the error, so that no narrow feature of f is missed."""

    @property
    def seams(self) -> Seams:
        """The points at which one of f′ to f⁗ is known to jump."""

    @property
    def may_cancel(self) -> bool:
        """Whether f is known to have a point, such as a 0/0, at which noise can rise suddenly."""

    def survey(self, also_at: Array | None = None, tol: Tol = None) -> Survey:
        """Cut the domain into cells, finely wherever it is not clear what f does."""

    def may_break(self, cells: Survey) -> Mask:
        """The cells that may hold a pole, a jump or an undefined point."""

    def second_opinion(self, cells: Survey) -> "Surveyor | None":
        """Another surveyor, if this one could learn nothing of a part of the domain."""

    def exact_flats(self, cells: Survey) -> list[Trouble]:
        """The stretches, however short, on which f′ is known to be exactly 0."""

    def bracket_extremum(self, x: Array, direction: float) -> tuple[int, int]:
        """The indices of two x between which f stops moving in this direction."""

    def singular_point(self) -> str | None:
        """A place where f′ is 0 or f is not smooth, in words, if one is known."""

    def caveats(self, cells: Survey) -> tuple[Note, ...]:
        """What the survey has not proven."""
