"""Run a student's function: catch its errors and its output, and stop an endless loop."""

import copy
import io
import linecache
import sys
import warnings
from collections.abc import Callable
from contextlib import redirect_stdout
from time import monotonic
from traceback import walk_tb
from types import FrameType
from typing import Any, NamedTuple

import numpy as np

from fssi_app.course.checking.exercise import AnyFunction

PATIENCE = 2.0  # seconds for a loop that has gone round many times; ten times that for any loop
MANY_TURNS = 200
MOST_PRINTED = 400  # characters


class EndlessLoop(BaseException):
    """Not an Exception, so that a student's `except Exception` lets it pass."""


class Outcome(NamedTuple):
    """What one call returned or raised."""

    value: Any = None
    error: BaseException | None = None
    line: str = ""  # the student's line that raised
    printed: str = ""


def run(function: AnyFunction, arguments: tuple[Any, ...], seconds: float | None = None) -> Outcome:
    """Call the function on a copy of the arguments. `seconds` replaces PATIENCE."""
    namespace = getattr(function, "__globals__", None)

    def is_students(frame: FrameType) -> bool:
        return frame.f_globals is namespace or frame.f_globals.get("__name__") == "__main__"

    arguments, printed, debugger = copy.deepcopy((*arguments,)), _ShortText(), sys.gettrace()
    try:
        with redirect_stdout(printed), np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            sys.settrace(_loop_guard(is_students, seconds or PATIENCE))
            try:
                value = function(*arguments)
            finally:
                sys.settrace(debugger)
    except (Exception, EndlessLoop, SystemExit) as error:
        lines = [_quote(*place) for place in walk_tb(error.__traceback__) if is_students(place[0])]
        return Outcome(None, error, lines[-1] if lines else "", printed.getvalue())
    return Outcome(value, printed=printed.getvalue())


def _loop_guard(is_students: Callable[[FrameType], bool], seconds: float) -> Any:
    """A trace function that ends a loop when time is up. It needs no signal and no thread."""
    start, turns = monotonic(), 0

    def on_call(frame: FrameType, *_: Any) -> Any:
        if not is_students(frame):
            return None
        frame.f_trace_opcodes = True  # `while True: pass` never starts a new line
        last = {"line": -1, "opcode": -1}  # the place in the code of the last such event

        def on_step(frame: FrameType, event: str, _: Any) -> Any:
            nonlocal turns
            if event not in last:
                return on_step
            # Only where a loop starts again: inside its body, a bare `except:` could catch us.
            if frame.f_lasti <= last[event]:
                turns += 1
                if monotonic() - start > seconds * (1 if turns > MANY_TURNS else 10):
                    raise EndlessLoop
            last[event] = frame.f_lasti
            return on_step

        return on_step

    return on_call


def _quote(frame: FrameType, number: int | None) -> str:
    number = number or frame.f_code.co_firstlineno
    source = linecache.getline(frame.f_code.co_filename, number).strip()
    return f"line {number}, in {frame.f_code.co_name}: {source}".removesuffix(": ")


class _ShortText(io.StringIO):
    """Keeps the start of what is printed: a print in an endless loop would flood the page."""

    def write(self, text: str) -> int:
        super().write(text[: MOST_PRINTED - self.tell()])
        return len(text)
