"""The part of marking that runs in the student's kernel. It is imported before their code runs."""

import json
import os
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from fssi_app.course.checking.feedback import Feedback
from fssi_app.course.checking.judging import judge
from fssi_app.course.exercises import EXERCISES

INSTALLED = dict(EXERCISES)  # a copy, in case a notebook replaces an exercise


def prepare(shell: Any, folder: str) -> None:
    """Discard all output, so that endless printing fills no memory, and enter the folder."""
    import_module("fssi_app.course.plot")  # slow, so it must not count against a cell's time
    sys.stdout = sys.stderr = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    shell.ast_node_interactivity = "none"
    shell.display_pub.publish = lambda *_, **__: None
    shell.ask_exit = lambda: None  # exit() would end the kernel later, during another statement
    os.chdir(folder)


def record(exercise: str, find_answer: Callable[[], Any], file: str) -> None:
    """Write the feedback on an answer to a file, or nothing if the answer is not defined."""
    try:
        answer = find_answer()
    except NameError:
        return
    if not callable(answer):
        return
    if str(getattr(answer, "__module__", "")).startswith("fssi_app.course"):
        feedback = Feedback("wrong", "This function belongs to the course, not to the student.")
    else:
        feedback = judge(INSTALLED[exercise], answer)
    Path(file).write_text(json.dumps([feedback.status, feedback.message, feedback.evidence]))
