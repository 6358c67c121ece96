"""Read, compare and describe whatever a function returned."""

from typing import Any

import numpy as np

from fssi_app.wording import plain, shorten
from fssi_core.internal import Array

SAMPLE_POINTS = (0.3, 0.7, 1.1)  # where SymPy expressions are compared
MOST_ITEMS = 12  # of an array that is shown


def as_parts(value: Any, like: Any) -> list[Array] | None:
    """The value as arrays of floats, one for each result in `like`. None if it cannot be."""
    try:
        if not isinstance(like, tuple):
            return [_as_array(value)]
        if len(value) == len(like) and not isinstance(value, dict | set):
            return [_as_array(part) for part in value]
    except Exception:  # an object of any kind may be returned, and may raise anything
        pass
    return None


def _as_array(value: Any) -> Array:
    if getattr(value, "free_symbols", None):  # equal values, so that any form of it will do
        formula = value.doit()
        points = [sample_point(formula, t) for t in SAMPLE_POINTS]
        try:
            value = [formula.xreplace(point) for point in points]  # much faster than subs
        except ValueError:  # a symbol is also the variable of a derivative or an integral
            value = [formula.subs(point) for point in points]
    array = np.asarray(value)
    if array.dtype.kind == "c" and not array.imag.any():
        array = array.real
    if array.dtype.kind not in "biufO" or value is None:
        raise TypeError("not real numbers")
    return array.astype(float)


def sample_point(formula: Any, near: float) -> dict[Any, float]:
    """A value for each symbol that depends on its name, so that x and y are not confused."""
    return {s: round(near + sum(map(ord, s.name)) / 997, 3) for s in formula.free_symbols}


def same_shape(got: Array, wanted: Array) -> bool:
    """A column is as good as a row, and a list of one number as the number."""
    return got.squeeze().shape == wanted.squeeze().shape


def close(got: Array, wanted: Array, rtol: float, atol: float) -> bool:
    """Whether two arrays hold the same numbers, with NaN equal to NaN."""
    return same_shape(got, wanted) and np.allclose(
        got.squeeze(), wanted.squeeze(), rtol=rtol, atol=atol, equal_nan=True
    )


def is_finite(parts: list[Array]) -> bool:
    """Whether it is a result, with no NaN and no infinity in it."""
    return bool(parts) and all(np.isfinite(part).all() for part in parts)


def blanks(value: Any) -> list[bool]:
    """For each result, whether it is still `...`."""
    parts = value if isinstance(value, tuple | list) and len(value) else [value]
    return [part is ... for part in parts]


def describe(value: Any, digits: int = 8) -> str:
    """A value on one short line."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, float | np.floating | np.integer):
        return plain(float(value), digits)
    if isinstance(value, tuple):
        return shorten(f"({', '.join(describe(part, digits) for part in value[:6])})", 300)
    if isinstance(value, list | np.ndarray):
        items = [describe(item, max(digits - 3, 5)) for item in value[:MOST_ITEMS]]
        return shorten(f"[{', '.join(items)}{', …' if len(value) > MOST_ITEMS else ''}]", 300)
    try:
        return shorten(getattr(value, "__name__", None) or repr(value), 200)
    except ValueError:  # Python refuses to write out an integer of thousands of digits
        return "a huge number"


def count(array: Array) -> str:
    """How many numbers an array holds, in words."""
    if array.squeeze().ndim > 1:
        return f"an array of shape {array.shape}"
    return {0: "no numbers", 1: "one number"}.get(array.size, f"{array.size} numbers")
