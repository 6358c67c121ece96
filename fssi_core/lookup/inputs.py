"""Reading what a caller passed as real numbers, or saying why it cannot be done."""

import reprlib
from collections.abc import Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..exceptions import FSSIError

Floats = NDArray[np.float64]


def check_choice(name: str, value: object, choices: Sequence[str]) -> None:
    """Refuse an option that is not one of the choices."""
    if not (isinstance(value, str) and value in choices):
        listed = ", ".join(f'"{choice}"' for choice in choices)
        raise FSSIError(f"{name}={reprlib.repr(value)} is not known. Choose one of {listed}.")


def real_array(values: Any, name: str) -> NDArray[Any]:
    """`values` as an array of booleans, integers or floats, not copied if it is one already."""
    if hasattr(values, "unit") or hasattr(values, "units"):
        _refuse_units(values, name)
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.nan, real_array(values.data, name))
    if isinstance(values, list | tuple) and np.ma.MaskedArray in set(map(type, values)):
        values = [real_array(row, name) for row in values]  # np.asarray would drop the masks
    try:
        array = np.asarray(values)
    except (ValueError, TypeError) as error:
        raise FSSIError(
            f"{name} = {reprlib.repr(values)} is not an array of numbers. "
            "Give rows of equal length, or one flat list."
        ) from error
    if array.dtype.kind in "biuf":
        return array
    if array.dtype.kind in "mMV" and array.size:
        raise FSSIError(f"{name} holds {array.dtype} values. Convert them to plain numbers first.")
    return np.array([real_number(item, name) for item in array.flat]).reshape(array.shape)


def real_number(value: Any, name: str) -> float:
    """One real number of any type (int, Fraction, Decimal, SymPy, mpmath) as a float."""
    if isinstance(value, np.generic):
        value = value.item()
    shown = f"{name} must be a real number or an array of them, but got {reprlib.repr(value)}"
    if isinstance(value, str | bytes):
        raise FSSIError(f"{shown}, which is text. Convert it first, for example with float().")
    if isinstance(value, complex):
        raise FSSIError(f"{shown}, which is complex. Pass its .real if that is what you mean.")
    if value is None:
        raise FSSIError(f"{shown}. Write a missing value as nan.")
    try:
        return float(value)
    except OverflowError:
        if isinstance(value, Real | Decimal):
            return np.inf if value > 0 else -np.inf  # type: ignore[operator]
        raise
    except (TypeError, ValueError) as error:
        raise FSSIError(f"{shown}. Pass a number, a list or a NumPy array.") from error


def _refuse_units(values: Any, name: str) -> None:
    """np.asarray drops the unit of an Astropy or Pint quantity: degrees would pass as radians."""
    if type(values).__name__ in ("Quantity", "Angle", "Longitude", "Latitude"):
        raise FSSIError(f"{name} carries a unit. Convert it to plain numbers in the unit you mean.")
