"""Copy the course for a student, and make the worked notebooks from the solutions."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from fssi_app import resources

GUIDE = "TEACHING.md"  # it gives answers away, so it comes with the solutions


def copy_course(target: Path, solutions: bool) -> tuple[list[Path], list[Path]]:
    """Copy the lessons to a folder, and with `solutions` the worked ones to its solutions/.

    A file that is already there is never touched. Returns the files copied and those kept.
    """
    copied, kept = [], []
    for name, content in _contents(solutions):
        path = Path(target) / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if _create(path, content):
            copied.append(path)
        else:
            kept.append(path)
    return copied, kept


def read_solutions(lesson: Path) -> dict[str, str]:
    """A lesson's solutions, by the id of the cell that each belongs in."""
    file = lesson.parent / "solutions" / f"{lesson.stem}.py"
    if not file.exists():  # a lesson that a teacher has added need not have any
        return {}
    _, *parts = re.split(r"^# %% (\S+)\n", file.read_text(encoding="utf-8"), flags=re.MULTILINE)
    return {name: code.strip() for name, code in zip(parts[::2], parts[1::2], strict=True)}


def worked_notebook(lesson: Path) -> bytes:
    """The lesson, with each solution in place of the cell that has its id."""
    notebook = json.loads(lesson.read_bytes())
    solutions = read_solutions(lesson)
    for cell in notebook["cells"]:
        if cell.get("id") in solutions:
            cell["source"] = solutions[cell["id"]].splitlines(keepends=True)
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def _contents(solutions: bool) -> Iterator[tuple[str, bytes]]:
    for file in sorted(resources.path("lessons").glob("[!.]*.*")):
        if solutions or file.name != GUIDE:
            yield file.name, file.read_bytes()
        if solutions and file.name != GUIDE:  # the glossary too, so that links to it work
            worked = worked_notebook(file) if file.suffix == ".ipynb" else file.read_bytes()
            yield f"solutions/{file.name}", worked


def _create(path: Path, content: bytes) -> bool:
    """Write a new file. False if the name is taken."""
    if path.exists():
        return False
    try:
        with path.open("xb") as file:
            file.write(content)
    except FileExistsError:
        return False
    except OSError:
        path.unlink(missing_ok=True)  # half a file would pass for a student's work next time
        raise
    return True
