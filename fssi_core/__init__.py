"""Fast Switch and Spline Inversion: the mathematics, with no plots and no widgets."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .exceptions import (
    DomainError,
    FormulaError,
    FSSIError,
    NotMonotonicError,
    OutOfRangeError,
    TableError,
)

if TYPE_CHECKING:
    from . import kepler, newton
    from .analysis import analyze
    from .formula import Formula, parse
    from .inverse import Inverse
    from .inversion import invert
    from .points import invert_points
    from .report import ErrorReport
    from .tables import read_table

__all__ = [
    "DomainError",
    "ErrorReport",
    "FSSIError",
    "Formula",
    "FormulaError",
    "Inverse",
    "NotMonotonicError",
    "OutOfRangeError",
    "TableError",
    "analyze",
    "invert",
    "invert_points",
    "kepler",
    "newton",
    "parse",
    "read_table",
]

# Names load on first use, so that a program that needs only `kepler` never waits for SymPy.
_HOMES = {
    "ErrorReport": "report",
    "Formula": "formula",
    "Inverse": "inverse",
    "analyze": "analysis",
    "invert": "inversion",
    "invert_points": "points",
    "parse": "formula",
    "read_table": "tables",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if name not in _HOMES:
        return import_module(f".{name}", __name__)
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
