"""The small changes to a function that undo students' usual small mistakes."""

import ast
import copy
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, permutations, product
from typing import Any

from fssi_app.wording import shorten

LONGEST_FORMULA = 120  # characters; the places for a pair of brackets grow as its square
OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.BitAnd, ast.BitOr)
COMPARISONS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq)
# Functions that are confused with each other.
FUNCTIONS = ["max min sum mean median", "sin cos tan", "ceil floor round int", "any all", "log exp"]
MISSING = {ast.Mult: "factor", ast.Div: "divisor", ast.Add: "term", ast.Sub: "term"}
CONSTANTS = (math.pi, math.tau, math.pi / 2, math.e)
WORD = r"\d+(?:\.\d+)?|\w+"  # a number or a name
REWRITES = [
    ("the powers, which are written with `**`", r" \* (\d)\b", r" ** \1"),
    ("the order of the row and the column", r"\[(\w+)(, |\]\[)(\w+)\]", r"[\3\2\1]"),
]

Edit = tuple[int, str, ast.AST]  # a rank (low if likely), what it changes, and the new node


def quoted(node: ast.AST) -> str:
    """The start of the node's code."""
    return shorten(ast.unparse(node).splitlines()[0], 70)


def is_stored(node: ast.AST) -> bool:
    """Whether the node is given a value, and not read."""
    return isinstance(getattr(node, "ctx", None), ast.Store)


def _with(node: ast.AST, **fields: Any) -> Any:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def edits_of(node: ast.AST, parent: ast.AST, names: list[str]) -> Iterator[Edit]:
    """What a student may have meant in place of this node. `names` are the local variables."""
    if is_stored(node):
        return
    if isinstance(node, ast.Assign | ast.AugAssign | ast.If | ast.Expr | ast.Return):
        yield -1, f"whether you need `{quoted(node)}`", ast.Pass()
    match node:
        case ast.BinOp():
            yield from _arithmetic_edits(node)
            if not isinstance(parent, ast.BinOp):
                yield from _regrouped(node)
        case ast.For() | ast.While() | ast.If():
            yield from _moved_lines(node, parent)
        case ast.Expr(ast.Name() as function):
            yield 0, "the missing brackets of a call", ast.Expr(ast.Call(function, [], []))
        case ast.Expr(value):  # such as `np.append(x, 1)` or `x[::-1]`, which leave x unchanged
            for name in names:
                stored = ast.parse(f"{name} = {ast.unparse(value)}").body[0]
                yield 0, "the result that is calculated but not stored", stored
        case ast.AugAssign():
            yield from ((0, "the operator", _with(node, op=op())) for op in OPERATORS)
        case ast.Compare(ops=ops):
            for k in range(len(ops)):
                for op in COMPARISONS:
                    yield 0, "the comparison", _with(node, ops=[*ops[:k], op(), *ops[k + 1 :]])
        case ast.BoolOp(op=op_now):
            other = ast.Or() if isinstance(op_now, ast.And) else ast.And()
            yield 0, "`and` or `or`", _with(node, op=other)
        case ast.UnaryOp(op=sign, operand=operand):
            yield 0, "the sign" if isinstance(sign, ast.USub) else "the negation", operand
        case ast.Constant(bool(value)):
            yield 0, f"`{value}`", ast.Constant(not value)
        case ast.Constant(int(value) | float(value)):
            numbers = [value + 1, value - 1, value * 2, value / 2, *range(5), 10]
            for number in dict.fromkeys(numbers):
                yield 1, f"the number {value}", ast.Constant(number)
            yield from ((3, f"the number {value}", ast.Name(name)) for name in names)
        case ast.Name(id=name):
            yield from ((1, f"the name `{name}`", ast.Name(other)) for other in names)
        case ast.Call():
            yield from _call_edits(node)
    if isinstance(node, ast.BinOp | ast.Call | ast.Subscript | ast.Name):
        text = quoted(node)
        rank = 2 if isinstance(node, ast.Name) else 3
        yield rank, f"the sign of `{text}`", ast.UnaryOp(ast.USub(), node)
        yield 3, f"the sign of `{text}`", ast.Call(ast.Name("abs"), [node], [])
        for step in (ast.Add(), ast.Sub()):
            yield 4, f"an offset of 1 in `{text}`", ast.BinOp(node, step, ast.Constant(1))
        yield from _missing_parts(node, names)


def _missing_parts(node: ast.expr, names: list[str]) -> Iterator[Edit]:
    """The value with one more factor, divisor or term, or inside one more call."""
    text = quoted(node)
    for function in [*names, "np.sqrt", "np.log", "np.exp"]:  # an edit is run from its text
        yield 5, f"whether `{text}` needs a function", ast.Call(ast.Name(function), [node], [])
    for (operator, part), name in product(MISSING.items(), names):
        yield 6, f"whether `{text}` needs a {part}", ast.BinOp(node, operator(), ast.Name(name))


def _arithmetic_edits(node: ast.BinOp) -> Iterator[Edit]:
    left, right = node.left, node.right
    yield from ((0, "the operator", _with(node, op=other())) for other in OPERATORS)
    yield -1, "the order of the two sides", _with(node, left=right, right=left)
    yield -1, f"whether you need `{quoted(right)}`", left
    yield -1, f"whether you need `{quoted(left)}`", right
    if isinstance(left, ast.BinOp):
        yield 1, "the brackets", _with(left, right=_with(node, left=left.right))
        yield 2, "the two operators", _with(node, left=_with(left, op=node.op), op=left.op)
    if isinstance(right, ast.Call) and len(right.args) == 1:
        yield 1, "the brackets", _with(right, args=[_with(node, right=right.args[0])])
    if isinstance(right, ast.BinOp):
        yield 1, "the brackets", _with(right, left=_with(node, right=right.left))


def _regrouped(formula: ast.BinOp) -> Iterator[Edit]:
    """Edits of the text that change which operations come first: more brackets, or `**` for `*`."""
    text = ast.unparse(formula)
    signs = list(re.finditer(r" [-+*/]+ ", text)) if len(text) < LONGEST_FORMULA else []
    sides = [(text[: sign.start()], sign[0].strip(), text[sign.end() :]) for sign in signs]
    starts, ends = [0, *(s.end() for s in signs)], [*(s.start() for s in signs), len(text)]
    powers = [f"{left} ** {right}" for left, sign, right in sides if sign == "*"]
    pairs = [f"({left}) / ({right})" for left, sign, right in sides if sign == "/"]
    pairs += [f"{text[:j]}({text[j:k]}){text[k:]}" for j, k in product(starts, ends) if j < k]
    for rank, what, texts in [(1, "the powers", powers), (2, "the brackets", pairs)]:
        for changed in texts:
            with suppress(SyntaxError):
                new = ast.parse(changed, mode="eval").body
                if ast.unparse(new) != text:
                    yield rank, what, new


def _moved_lines(block: ast.For | ast.While | ast.If, parent: ast.AST) -> Iterator[Edit]:
    """The block's last line put after it, or an earlier assignment repeated at its start."""
    *rest, last = block.body
    if isinstance(last, ast.If) and last.orelse:  # only the `else` part moves
        rest, last = [*rest, _with(last, orelse=[])], last.orelse[0]
    if rest:
        shorter = _with(block, body=rest)
        yield 0, f"the indentation of `{quoted(last)}`", ast.Module([shorter, last], [])
    for line in ast.iter_child_nodes(parent):
        if isinstance(line, ast.Assign) and line.lineno < block.lineno:
            longer = _with(block, body=[line, *block.body])
            yield 1, f"whether `{quoted(line)}` belongs", longer


def _call_edits(node: ast.Call) -> Iterator[Edit]:
    field = "attr" if isinstance(node.func, ast.Attribute) else "id"
    name, given = getattr(node.func, field, ""), node.args
    for family in map(str.split, FUNCTIONS):
        for other in family if name in family else []:
            yield 1, f"the function `{name}`", _with(node, func=_with(node.func, **{field: other}))
    if given:
        yield 2, f"the call of `{name}`", given[0]
        yield 4, f"whether you need `{quoted(node)}`", ast.Constant(1)
    if name == "range" and len(given) == 1:
        yield 1, "the start of the range", _with(node, args=[ast.Constant(1), *given])
    if len(given) == 1 and isinstance(inner := given[0], ast.BinOp):
        yield 1, "the brackets", _with(inner, left=_with(node, args=[inner.left]))
    for order in list(permutations(given[:3]))[1:]:
        yield 1, "the order of the arguments", _with(node, args=[*order, *given[3:]])


def repeated_edits(function: ast.AST, names: list[str]) -> Iterator[tuple[str, ast.AST]]:
    """The whole function, with one change made at every place where it applies."""
    text = ast.unparse(function)
    header, colon, body = text.partition(":\n")  # the arguments keep their names
    words = sorted(set(re.findall(WORD, body)))
    exact = {
        word: repr(value)
        for word, value in product(words, CONSTANTS)
        if word[0].isdecimal() and math.isclose(float(word), value, rel_tol=0.01)
    }
    angles = {"180": repr(math.pi), "360": repr(math.tau)}
    changes = [(f"the rounded value of π or e, {' and '.join(exact)}", exact)]
    changes += [("the angles in degrees, which must be in radians", angles)]
    for a, b in [("sin", "cos"), ("min", "max"), *combinations(names, 2)]:
        changes += [(f"whether `{a}` and `{b}` have changed places", {a: b, b: a})]
    for a, b in permutations(names, 2):
        changes += [(f"whether `{a}` should be `{b}` everywhere", {a: b})]
    pieces = re.split(f"({WORD})", body)
    bodies = [(what, re.sub(old, new, body)) for what, old, new in REWRITES]
    bodies += [(what, "".join(change.get(p, p) for p in pieces)) for what, change in changes]
    for what, changed in bodies:
        if changed != body:
            with suppress(SyntaxError):
                yield what, ast.parse(header + colon + changed).body[0]
