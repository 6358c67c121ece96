"""A limit on the time of one calculation. A page has no way to interrupt its kernel."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import thread_time

from fssi_core import FSSIError

# Of processor time, so that a busy class does not shorten it. The slowest ordinary formulas take a
# few seconds, but max(sin(999x), 0) plus a long sum of factorials would take minutes.
SECONDS = 20
_deadline = ContextVar("deadline", default=math.inf)


@contextmanager
def time_limit() -> Iterator[None]:
    """Within this block, `check_time` raises an error once the time is spent."""
    token = _deadline.set(thread_time() + SECONDS)
    try:
        yield
    finally:
        _deadline.reset(token)


def check_time() -> None:
    """Called before each evaluation of f."""
    if thread_time() > _deadline.get():
        raise FSSIError(
            f"This calculation was stopped after {SECONDS} seconds.",
            advice="Try a shorter formula or a smaller domain. In Python, invert() has no limit.",
        )
