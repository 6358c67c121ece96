"""Read the lessons, and run their cells as a notebook would, without a kernel."""

import ast
import io
import json
import linecache
from contextlib import redirect_stdout
from pathlib import Path

from fssi_app.course.files import read_solutions

FOLDER = Path(__file__).parents[2] / "lessons"
LESSONS = sorted(FOLDER.glob("*.ipynb"))
SOLUTIONS = {name: code for lesson in LESSONS for name, code in read_solutions(lesson).items()}


def cells(notebook, kind):
    """The source of each "code" or "markdown" cell of a file or its bytes, by the cell's id."""
    content = notebook if isinstance(notebook, bytes) else notebook.read_bytes()
    found = json.loads(content)["cells"]
    return {cell["id"]: "".join(cell["source"]) for cell in found if cell["cell_type"] == kind}


def run_cell(source, namespace):
    """Returns the value of the cell's last line, and what the cell printed."""
    name = f"<cell {hash(source)}>"
    linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)
    tree = ast.parse(source)
    last = tree.body.pop().value if isinstance(tree.body[-1], ast.Expr) else None
    with redirect_stdout(io.StringIO()) as printed:
        exec(compile(tree, name, "exec"), namespace)
        value = last and eval(compile(ast.Expression(last), name, "eval"), namespace)
    return value, printed.getvalue()


def feedback_on(source):
    """Run a student's cell that ends in a check."""
    namespace = {"__name__": "__main__"}
    imports = "import math, numpy as np, sympy as sp; from fssi_app.course import *"
    run_cell(imports, namespace)
    return run_cell(source, namespace)[0]


def with_body(name, body, before=""):
    """The feedback on an exercise's function with this body, after some other code."""
    first, *_, last = SOLUTIONS[name].splitlines()
    return feedback_on(before + "\n    ".join([first, *body.splitlines()]) + f"\n{last}")
