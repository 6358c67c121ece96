"""Splits a run of letters such as xsinx into names, and refuses one that looks like a slip."""

import re
from difflib import get_close_matches
from itertools import groupby

from .names import LONG_NAMES, MISSPELT, SPELLINGS, TEX_FUNCTIONS, TRIGONOMETRIC, UNSUPPORTED
from .source import Source

# Only the blackboard's names are looked for inside a longer word.
_GLUED = {*TEX_FUNCTIONS, *(f"a{name}" for name in TRIGONOMETRIC), "sqrt", "cbrt", "sign", "floor"}
_GLUED |= {"cosec", "cosech", "cotan", "cotg", "arsinh", "arcosh", "artanh", "sen"}
_CASES = {form for name in _GLUED for form in (name, name.upper(), name.title())}
_CASES -= {f"A{name}" for name in TRIGONOMETRIC}  # Asin(x) is an amplitude times a sine
_PIECE = re.compile("|".join([*sorted(_CASES | LONG_NAMES | {"Pi", "PI"}, key=len)[::-1], "."]))
_OPERAND_NEXT = re.compile(r"\d*(?:\^\{?-?\d\}?)?\s*[(\[{]|\s+[\w√]|[α-ω]")
_NEXT_WORD = re.compile(r"\s+([A-Za-z]+)")


def function_named(word: str, following: str) -> str | None:
    """The function that a whole word stands for, if it does."""
    if word[0] == "A" and word[1:] in TRIGONOMETRIC:
        return None
    if word.lower() == "gamma" and not following.lstrip().startswith(("(", "[", "{(")):
        return None
    if word.lower() in ("sh", "ch", "th") and not (word.islower() and _is_applied(following)):
        return None
    return SPELLINGS.get(word.lower())


def split_word(source: Source, start: int, end: int) -> list[str]:
    """The functions, Greek names and single letters that make up a word."""
    word, following = source.text[start:end], source.text[end:]
    pieces = _PIECE.findall(word)
    if word.lower() in ("inf", "infinity", "oo", "nan"):
        raise source.error(f"{word} is not a number that a formula can hold.", start)
    if word.lower() in UNSUPPORTED and (len(pieces) > 1 or following.startswith(("(", "["))):
        raise unsupported(source, start, end)
    if len(pieces) > 1 and _is_suspect(word, pieces, _is_applied(following)):
        raise _unknown(source, start, end, pieces)
    return pieces


def is_function(piece: str) -> bool:
    return piece in _CASES


def unsupported(source: Source, start: int, end: int) -> Exception:
    word = source.text[start:end]
    reason = f"{word} is not one of the functions known here. {UNSUPPORTED[word.lower()]}"
    return source.error(reason, start)


def _is_applied(following: str) -> bool:
    """Whether what follows a word could be its argument."""
    if (word := _NEXT_WORD.match(following)) and is_function(_PIECE.findall(word[1])[0]):
        return False
    return bool(_OPERAND_NEXT.match(following))


def _is_suspect(word: str, pieces: list[str], applied: bool) -> bool:
    """Whether the word is more likely a name that we lack than a product of letters."""
    lower = word.lower()
    if lower in MISSPELT and (applied or len(word) > 2):
        return True
    if any(lower.endswith(slip + "x") for slip in MISSPELT if len(slip) > 3 or lower[:-1] == slip):
        return True
    if lower[:-1] in UNSUPPORTED and len(word) > 4 or lower[1:] in MISSPELT and applied:
        return not any(map(is_function, pieces[-1:])) or lower[1:] in MISSPELT
    runs = ["".join(p[0] for p in run) for f, run in groupby(pieces, is_function) if not f]
    if any(map(is_function, pieces)):
        doubled = is_function(pieces[1]) and pieces[0] == pieces[1][0] != "e"
        dangling = applied and not is_function(pieces[-1]) and pieces[-1] not in ("x", "pi")
        return doubled or dangling or any(len(run.rstrip("e")) > 2 for run in runs)
    if any(a == b != "x" for a, b in zip(pieces, pieces[1:], strict=False)):
        return True
    has_inner_capital = not word[1:].islower() and not word.isupper()
    if len(pieces) > 3:
        return len(pieces) > 5 or not (has_inner_capital and not applied or word.endswith("xe"))
    return applied and len(word) > 2 and "x" not in pieces[1:] and not has_inner_capital


def _unknown(source: Source, start: int, end: int, pieces: list[str]) -> Exception:
    """The refusal of an unknown word, with the nearest function if one is near."""
    word = source.text[start:end]
    applied = _is_applied(source.text[end:])
    stem, tail = (word[:-1], " x") if word.endswith("x") and not applied else (word, "")
    near = get_close_matches(stem.lower(), SPELLINGS, n=1, cutoff=0.65 if applied or tail else 0.8)
    near = [name for name in SPELLINGS if sorted(name) == sorted(stem.lower())] or near
    if meant := MISSPELT.get(stem.lower(), near[0] if near else None):
        reason = f"{stem} is not a known function. Did you mean {meant}?"
        return source.error(reason, start, end, meant + tail)
    if applied:
        reason = f"{word} is not a known function. If it is a product, put * between the letters."
        return source.error(reason, start)
    reason = (
        f"{word} is not a known name. A parameter is one letter or a Greek name, and may have a "
        f"subscript, as in {word[0]}_{word[1:]}. For a product, put * between the letters."
    )
    return source.error(reason, start, end, f"{word[0]}_{word[1:]}", "*".join(pieces))
