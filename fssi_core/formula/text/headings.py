"""What stands before a formula, such as `y =` or `v(S; Vmax, Km) =`: reading it and writing it."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from fssi_core.formula.names import SPELLINGS, plain_name
from fssi_core.formula.text.source import Source
from fssi_core.formula.text.tokens import tokenize

_NAME = r"[^\W\d_]\w*(?:\{[\w ]+\})?"
_NAMES = rf"(?P<names>{_NAME}(?:\s*[,;]\s*{_NAME})*)"
_HEADINGS = [
    re.compile(rf"\s*(?:{pattern})")
    for pattern in (
        rf"(?P<label>{_NAME})['′’]?\s*[(\[]\s*{_NAMES}\s*[)\]]\s*(?::=|=(?![=>])|:)",  # f(x) =
        rf"lambda\s+{_NAMES}\s*:(?!=)",
        rf"@\s*\(\s*{_NAMES}\s*\)",
        rf"(?:{_NAME}\s*:\s*)?\(?{_NAMES}\)?\s*(?:↦|→|\|?->|=>)",
        rf"(?P<label>{_NAME})['′’]?\s*:?=(?![=>])",  # y =
    )
]
_FUNCTIONS = SPELLINGS.keys() - {"gamma"}


class Heading(NamedTuple):
    end: int = 0
    variable: str | None = None
    function: str = ""  # the v of v(S) =
    label: str = ""  # the y of y =
    label_start: int = 0


def read_heading(source: Source) -> Heading:
    """Read `f(t) =`, `y =`, `lambda x:` and the like, or a chain such as `y = f(x) =`."""
    heading, is_settled = Heading(), False
    while match := next(filter(None, (h.match(source.text, heading.end) for h in _HEADINGS)), None):
        label, listed = (match.groupdict().get(key, "") for key in ("label", "names"))
        if _is_left_side(label, listed, source.text[match.end() :]):
            break
        if not listed:
            if log := re.fullmatch("(ln|log|log10)([A-Za-z])", label):
                source.note(
                    f"{label} is read as y. To solve for {log[2]}, write {log[1]} {log[2]}."
                )
            typed = match[0].rstrip(":= ").strip()  # with its prime, as E′ is not E
            heading = heading._replace(label=plain_name(typed), label_start=heading.end)
        else:
            if "=" in source.text[match.end() :]:  # the y of an equation
                source.declare([label])
            names = _declared(source, match)
            if not is_settled:
                is_settled = ";" in listed  # what follows a semicolon is a parameter, even x
                variable = "x" if "x" in names and not is_settled else names[0]
                heading = heading._replace(variable=variable, function=plain_name(label))
        heading = heading._replace(end=match.end())
    return heading


def _is_left_side(label: str, listed: str, rest: str) -> bool:
    """Whether this only looks like a heading, as ln(p) =, log_3(p) = and tanx = do."""
    if not listed:
        return label.endswith("x") and label[:-1] in _FUNCTIONS and "x" in rest and len(label) > 2
    is_logarithm = re.fullmatch(r"log_?\{?\d+\}?", label) and listed not in rest
    return label.lower() in _FUNCTIONS or bool(is_logarithm)


def _declared(source: Source, heading: re.Match[str]) -> list[str]:
    listed = re.split("[,;]", heading["names"])
    source.declare(listed)
    tokens = [t for t in tokenize(source, *heading.span("names")) if t.type != "COMMA"]
    if len(tokens) != len(listed) or tokens[0].type != "NAME":
        reason = "Name the variable with a letter or a word, as in f(t) = t^3."
        raise source.error(reason, heading.start("names"))
    return list(map(str, tokens))


def with_heading(body: str, variable: str, parameters: Iterable[str], function: str = "") -> str:
    """The formula under a heading that fixes its variable and its parameters."""
    listed = ", ".join(parameters)
    names = f"{variable}; {listed}" if listed else variable
    return f"{function or 'f'}({names}) = {body.strip()}"


def without_heading(source: Source, heading: Heading) -> str:
    """What was typed, less a heading in plain text. A heading in LaTeX or Python has to stay."""
    plain = re.match(r"\s*\w+\s*(\([\w;, ]+\))?\s*=(?![=>])", source.typed)
    return source.typed[plain.end() :] if plain and heading.end else source.typed
