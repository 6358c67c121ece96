"""Find the mistake in a wrong answer: try small edits to its code until one passes every case."""

import ast
import inspect
import linecache
import math
from time import thread_time
from typing import Any

from fssi_app.course.checking.attempt import Attempt
from fssi_app.course.checking.diagnosis.edits import edits_of, is_stored, quoted, repeated_edits
from fssi_app.course.checking.diagnosis.restricted import LimitReached, Restricted

START = "One small change can make every test pass:"
SEARCH_SECONDS = 1.5
LONGEST_CODE = 2000  # characters; the number of edits grows as its square
MOST_PLACES = 2  # a wrong sign can often be corrected in more than one place


def locate(attempt: Attempt) -> str:
    """Says where the edit is, but not what it is. Empty if none is found in time."""
    function = _syntax_tree(attempt.answer)
    if function is None:
        return ""
    deadline, last_rank = thread_time() + SEARCH_SECONDS, math.inf
    names = {node.arg for node in ast.walk(function) if isinstance(node, ast.arg)}
    names |= {n.id for n in ast.walk(function) if isinstance(n, ast.Name) and is_stored(n)}
    edits = [
        (rank, what, new, parent, old)
        for parent in ast.walk(function)
        for old in ast.iter_child_nodes(parent)
        if not _is_library_name(old, parent, names)
        for rank, what, new in edits_of(old, parent, sorted(names))
    ]
    places: dict[ast.AST, str] = {}
    for rank, what, new, parent, old in sorted(edits, key=lambda edit: edit[0]):
        if thread_time() > deadline or rank > last_rank or len(places) == MOST_PLACES:
            break
        if old in places:
            continue
        _replace(parent, old, new)
        passes = _passes(attempt, function)
        _replace(parent, new, old)
        if passes:
            is_short = isinstance(old, ast.Name | ast.Constant) and isinstance(parent, ast.expr)
            code = quoted(parent if is_short else old)
            where = "" if code in what else f" in `{code}`"
            places[old] = f"at {what}{where} (line {getattr(old, 'lineno', 1)})"
            last_rank = min(last_rank, rank + 1)
    if places:
        return f"{START} look {', or '.join(places.values())}."
    for what, edited in repeated_edits(function, sorted(names)):
        if thread_time() < deadline + SEARCH_SECONDS / 3 and _passes(attempt, edited):
            return f"{START} look at {what}."
    return ""


def _is_library_name(node: ast.AST, parent: ast.AST, names: set[str]) -> bool:
    """Whether it is the `np` or the `np.sin` of `np.sin(x)`. Such a call is edited as a whole."""
    if isinstance(node, ast.Name):
        return isinstance(parent, ast.Attribute) and node.id not in names
    return node is getattr(parent, "func", None)


def _syntax_tree(answer: Any) -> ast.FunctionDef | ast.Lambda | None:
    if not inspect.isfunction(answer) or answer.__closure__:
        return None
    code = answer.__code__
    try:
        tree = ast.parse("".join(linecache.getlines(code.co_filename)))
    except (SyntaxError, ValueError):
        return None
    found = [
        node
        for node in ast.walk(tree)
        if isinstance(node, ast.FunctionDef | ast.Lambda) and node.lineno == code.co_firstlineno
    ]
    return found[0] if len(found) == 1 and len(ast.unparse(found[0])) < LONGEST_CODE else None


def _passes(attempt: Attempt, function: ast.AST) -> bool:
    try:
        edited = Restricted(function, attempt.answer.__globals__, attempt.answer.__defaults__)
    except (LimitReached, SyntaxError, ValueError):
        return False
    return attempt.would_pass(edited)


def _replace(parent: ast.AST, old: ast.AST, new: ast.AST) -> None:
    for field, value in ast.iter_fields(parent):
        if value is old:
            setattr(parent, field, new)
        elif isinstance(value, list):
            value[:] = [new if item is old else item for item in value]
