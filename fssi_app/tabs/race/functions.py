"""f as the runners get it: with nothing cached, no needless overhead, and a time limit."""

from collections.abc import Callable
from dataclasses import replace
from time import perf_counter
from typing import Any

import numpy as np

from fssi_core.internal import SymbolicFunction


class OutOfTime(Exception):
    """The time is up. A kernel cannot be interrupted, so f itself raises this."""


def uncached(F: SymbolicFunction, deadline: float) -> SymbolicFunction:
    """An f that equals no other, so that no cache can shorten the set-up of FSSI."""

    def checkpoint() -> None:
        if perf_counter() > deadline:
            raise OutOfTime

    return replace(F, checkpoint=checkpoint)


def unchecked(F: SymbolicFunction, order: int, deadline: float) -> Callable[[Any], Any]:
    """F(x, order) without its checks, which would slow the Newton loop several times over."""
    evaluate, _ = F.unchecked_evaluator(order)

    def function(x: Any) -> Any:
        if perf_counter() > deadline:
            raise OutOfTime
        return evaluate(np.float64(x) if type(x) is float else x)

    return function
