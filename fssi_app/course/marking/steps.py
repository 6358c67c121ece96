"""Turn a notebook into steps: its statements, and the points at which to judge an answer.

Each statement is run by itself, so that one that fails does not lose the rest of its cell.
"""

import ast
import json
import re
import warnings
from dataclasses import dataclass
from pathlib import Path

from IPython.core.inputtransformer2 import TransformerManager

from fssi_app.course.exercises import EXERCISES

DEFINITIONS = (ast.Import, ast.ImportFrom, ast.FunctionDef, ast.ClassDef)


@dataclass(frozen=True)
class Statement:
    """A top-level statement of a code cell."""

    code: str
    place: str  # such as "code cell 3, line 2"
    is_definition: bool = False  # quick to run, and an answer may need it


@dataclass(frozen=True)
class Answer:
    """A function to judge, by its name or as a lambda."""

    exercise: str
    expression: str


Step = Statement | Answer


def read_cells(notebook: Path) -> list[str]:
    """The source of each code cell. Raises ValueError if the file is not a notebook."""
    content = notebook.read_bytes()
    text = content.decode(json.detect_encoding(content), errors="replace")
    try:
        cells = [cell for cell in json.loads(text)["cells"] if isinstance(cell, dict)]
        return [
            "".join(cell.get("source") or "") for cell in cells if cell.get("cell_type") == "code"
        ]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise ValueError("The file is damaged, or is not a notebook. Ask for it again.") from None


def plan(cells: list[str]) -> list[Step]:
    """Judge each answer after the cell that last defines it, as later cells may reuse its names.

    Judge it at the end too, in case it needs a later cell. The notebook's own checks are not run.
    """
    statements: list[list[Statement]] = []
    defined_in: dict[str, int] = {}  # the last cell that defines each function
    answers: dict[Answer, int] = {}  # the last cell that checks each answer
    for index, cell in enumerate(cells):
        statements.append([])
        for code, line, node in _split(cell):
            for name in _functions_defined(code, node):
                defined_in[name] = index
            checked = dict.fromkeys(_checked(node), index)
            answers |= checked
            if not (isinstance(node, ast.Expr) and checked):
                place = f"code cell {index + 1}, line {line}"
                # Empty comments keep the line numbers of the cell in feedback.
                padded = "#\n" * (line - 1) + code
                statements[-1].append(Statement(padded, place, _is_definition(node)))
    checked_ids = {answer.exercise for answer in answers}
    with_lessons_name = {
        Answer(key, task.function): 0
        for key, task in EXERCISES.items()
        if task.function in defined_in or key in checked_ids
    }
    answers = with_lessons_name | answers
    steps: list[Step] = []
    for index, cell_statements in enumerate(statements):
        steps += cell_statements
        steps += [a for a, at in answers.items() if defined_in.get(a.expression, at) == index]
    return steps + list(answers)


def _split(cell: str) -> list[tuple[str, int, ast.stmt | None]]:
    """Each statement's code, first line and tree. Text that is not Python has no tree."""
    cell = cell.replace("\r\n", "\n").encode(errors="replace").decode()
    try:
        lines = TransformerManager().transform_cell(cell).split("\n")  # %magics become Python
    except Exception:  # IPython raises many kinds for broken text; the kernel will report it
        lines = cell.split("\n")
    margins = [k for k, line in enumerate(lines) if re.match(r"[^\s#]", line)] + [len(lines)]
    found: list[tuple[str, int, ast.stmt | None]] = []
    start = 0
    while start < len(lines):
        ends = [end for end in margins if end > start]
        for end in reversed(ends):  # the longest part that is valid
            text = "\n" * start + "\n".join(lines[start:end])
            if (tree := _parse(text)) is not None:
                found += [_statement(text, node) for node in tree.body]
                break
        else:
            found.append(("\n".join(lines[start:end]), start + 1, None))
        start = end
    return found


def _parse(text: str) -> ast.Module | None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return ast.parse(text)
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return None


def _statement(text: str, node: ast.stmt) -> tuple[str, int, ast.stmt]:
    if decorators := getattr(node, "decorator_list", None):
        node.lineno = decorators[0].lineno
    return ast.get_source_segment(text, node) or "", node.lineno, node


def _functions_defined(code: str, node: ast.stmt | None) -> list[str]:
    if node is None:  # so that a definition with a syntax error is reported
        return re.findall(r"^def (\w+)", code)
    if isinstance(node, ast.Assign) and isinstance(node.value, ast.Lambda | ast.Name):
        return [target.id for target in node.targets if isinstance(target, ast.Name)]
    if isinstance(node, ast.ImportFrom):
        return [alias.asname or alias.name for alias in node.names]
    if isinstance(node, ast.Expr):  # a cell under %%time
        return re.findall(r"(?:'|\\n)def (\w+)", code)
    return [inner.name for inner in ast.walk(node) if isinstance(inner, ast.FunctionDef)]


def _is_definition(node: ast.stmt | None) -> bool:
    if isinstance(node, ast.Assign):
        calls = any(isinstance(inner, ast.Call) for inner in ast.walk(node))
        return isinstance(node.value, ast.Lambda) or not calls
    return isinstance(node, DEFINITIONS)


def _checked(node: ast.stmt | None) -> list[Answer]:
    """The functions that a statement gives to `check`: a student may have renamed them."""
    answers = []
    for call in ast.walk(node) if node else []:
        if isinstance(call, ast.Call) and ast.unparse(call.func).split(".")[-1] == "check":
            match [*call.args, *(keyword.value for keyword in call.keywords)]:
                case [ast.Constant(str(key)), ast.Name() | ast.Lambda() as f] if key in EXERCISES:
                    answers.append(Answer(key, ast.unparse(f)))
    return answers
