"""Run an edited copy of a student's function with strict limits: an edit can do anything.

The copy can reach only the functions that are listed here, and none of the notebook's variables.
Every value that it calculates must be small, so no single operation can take long or fill memory.
It may calculate only so many values, so every loop ends. Code that needs more simply fails.
"""

import ast
import builtins
import math
from types import FunctionType
from typing import Any

import numpy as np

MOST_VALUES = 20_000  # in one call; counting up to the n of lesson 4 takes half of these
MOST_ITEMS = 100  # in one list or array
LARGEST_INTEGER = 2000  # an integer can be the length of an array, or an exponent
TEXTS = ("left", "right", "nan", "inf")  # any other could be a format that makes a huge text
# A name is safe here only if small arguments give it a small result. `arange(0, 1, tol)` does not.
NAMES = frozenset(
    """abs absolute all amax amin any append argmax argmin argsort array asarray ceil clip
    concatenate copy cos count_nonzero diff e enumerate exp extend fabs flatnonzero flip float floor
    inf insert int interp len linspace list log log10 log2 max maximum mean median min minimum nan
    nonzero pi polyval range reversed round searchsorted shape sign sin size sort sorted sqrt square
    sum tan tau tuple union1d unique where zip""".split()  # noqa: SIM905
)


class LimitReached(Exception):
    """The copy went beyond a limit."""


class Restricted:
    """A function, from its syntax tree. Of `notebook`, it sees only NumPy, `math` and NAMES."""

    def __init__(self, function: ast.AST, notebook: dict[str, Any], defaults: Any = ()) -> None:
        tree = ast.fix_missing_locations(_Limiter().visit(ast.parse(ast.unparse(function))))
        constants = compile(tree, "<edited>", "exec").co_consts
        self.code = [constant for constant in constants if hasattr(constant, "co_code")][-1]
        self.names = {name: value for name, value in notebook.items() if _is_library(name, value)}
        self.names["__builtins__"] = {k: v for k, v in vars(builtins).items() if k in NAMES}
        self.defaults = tuple(v if isinstance(v, int | float) else None for v in defaults or ())
        self.values = 0

    def __call__(self, *arguments: Any) -> Any:
        self.values = 0
        names = self.names | {"<small>": self.small}
        return FunctionType(self.code, names, None, self.defaults)(*arguments)

    def small(self, value: Any) -> Any:
        """The value, if it is within the limits."""
        self.values += len(value) if isinstance(value, range) else 1
        items, size = [value], 0
        for item in items:  # this also ends for a list that holds itself
            if isinstance(item, list | tuple | set):
                size += len(item)
                items += item
            elif isinstance(item, np.ndarray):
                size += item.size
            if self.values > MOST_VALUES or size > MOST_ITEMS or not _is_allowed(item):
                raise LimitReached
        return value


def _is_library(name: str, value: Any) -> bool:
    own = [getattr(module, name, np) for module in (np, math) if name in NAMES]
    return any(value is known for known in (np, math, *own))


def _is_allowed(item: Any) -> bool:
    if isinstance(item, int | np.integer):
        return abs(int(item)) <= LARGEST_INTEGER
    if isinstance(item, np.ndarray):
        return item.dtype.kind in "bf" or (
            item.dtype.kind == "i" and all(map(_is_allowed, item.flat))
        )
    if isinstance(item, str | bytes):
        return item in TEXTS
    return not isinstance(item, dict) and not hasattr(item, "free_symbols")  # algebra can be slow


class _Limiter(ast.NodeTransformer):
    """Passes every value through `Restricted.small`, and refuses code that it cannot limit."""

    def visit(self, node: Any) -> Any:
        is_read = isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
        match node:
            case ast.Expr(ast.Constant(str()) | ast.Call(ast.Name("print"))):
                return ast.Pass()
            case ast.Try() | ast.TryStar() | ast.JoinedStr() | ast.Match():
                raise LimitReached
            case ast.Attribute(attr=name) if name not in NAMES or not is_read:
                raise LimitReached
            case ast.AugAssign(target):  # `x *= 2` changes x without reading it as an expression
                result = ast.parse(ast.unparse(target)).body[0]
                return [self.generic_visit(node), self.generic_visit(result)]
        node = self.generic_visit(node)
        if is_read and isinstance(node, ast.expr) and not isinstance(node, ast.Slice | ast.Starred):
            return ast.Call(ast.Name("<small>", ast.Load()), [node], [])
        return node
