"""Splits a run of letters such as xsinx into names, and refuses one that looks misspelt."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from itertools import groupby, pairwise

from fssi_core.formula.names import (
    BLACKBOARD,
    FUNCTIONS,
    LIST_FUNCTIONS,
    LONG_NAMES,
    MISSPELT,
    SPELLINGS,
    TRIGONOMETRIC,
    UNSUPPORTED,
)
from fssi_core.formula.text.source import Source


def _in_any_case(names: Iterable[str]) -> set[str]:
    return {form for name in names for form in (name, name.upper(), name.title())}


def longest_of(names: Iterable[str]) -> str:
    """A pattern that matches the longest of these that it can."""
    return "|".join(map(re.escape, sorted(names, key=len, reverse=True)))


# Only the blackboard's names are looked for inside a longer word.
_GLUED = _in_any_case([*BLACKBOARD, *(f"a{name}" for name in TRIGONOMETRIC)])
_GLUED -= {f"A{name}" for name in TRIGONOMETRIC}  # Asin(x) is an amplitude times a sine
_NAMED = _GLUED | LONG_NAMES | {"Pi", "PI"}
_PIECE = re.compile(longest_of(_NAMED) + "|.")
_UNKNOWN_FUNCTION = re.compile(f"(x?)({longest_of(_in_any_case([*MISSPELT, *UNSUPPORTED]))})(x?)")
_OPERAND = re.compile(r"\d*(?:\^\{?-?\d\}?)?(?:\s*[(\[{⟦]|\s+[\w√]|[α-ω])")
# A power that is not just a number. Only then can the e of Ae^… be Euler's number.
OPEN_POWER = r"(?:\^|\*\*)(?!-?[\d.]+|[({][-\d./ ]+[)}])"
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


def is_called(word: str, following: str) -> bool:
    """Whether a word is a function with an argument, which no declared name can hide."""
    has_argument = re.match(r"[\s_]*[\w(\[{|⟦√⅟⎷]|\s*\^\s*\S+?\s*[\w(]", following)
    is_followed_by_word = re.match(r"\s+(if|else|and|or)\b", following)
    if word.lower() in LIST_FUNCTIONS:
        return following.lstrip().startswith(tuple("([{"))
    return bool(function_named(word, following) and has_argument and not is_followed_by_word)


def is_function(piece: str) -> bool:
    return piece in _GLUED


def split_word(source: Source, start: int, end: int) -> list[str]:
    """The functions, Greek names and single letters that make up a word."""
    word, following = source.text[start:end], source.text[end:]
    pieces, applied = _PIECE.findall(word), _is_applied(following)
    if declared := _with_declared_names(word, source.names, len(pieces)):
        return declared
    if word.lower() in ("inf", "infinity", "oo", "nan"):
        raise source.error(f"{word} is not a number that a formula can hold.", start)
    if word in LONG_NAMES and not following.startswith(("(", "[")):
        return pieces
    unknown = _UNKNOWN_FUNCTION.fullmatch(word)  # perhaps with an x before or after it
    if unknown and (applied or unknown[3] or len(unknown[2]) > 2):
        raise unknown_function(source, start + unknown.start(2), start + unknown.end(2))
    if len(pieces) == 1 or not _looks_like_one_name(word, pieces, applied):
        return pieces
    if applied or any(map(is_function, pieces)) or word.endswith("x") and word.islower():
        ends_in_argument = word.endswith("x") and not applied
        raise unknown_function(source, start + word.startswith("x"), end - ends_in_argument)
    reason = (
        f"{word} is not a known name. Declare it: {how_to_declare(word)}, or in Python give each "
        "parameter a value in params. For a product, put * between the letters."
    )
    with_subscript = [f"{word[0]}_{word[1:]}"] if word.istitle() else []
    raise source.error(reason, start, end, *with_subscript)


def _with_declared_names(word: str, names: set[str], plain_count: int) -> list[str] | None:
    """VmaxS as Vmax and S, if declared names explain the word better than its letters do."""
    if not (inside := {name for name in names if len(name) > 1 and name in word}):
        return None
    pieces = re.findall(f"{longest_of(inside | _NAMED)}|.", word)
    unexplained = sum(piece not in names and len(piece) == 1 for piece in pieces)
    return pieces if len(pieces) < plain_count and unexplained <= 2 else None


def declared_start(source: Source, letter: str, subscript: str) -> tuple[str, str] | None:
    """k_BT as k_B and T, if k_B is declared. v_in stays whole where v_i is used too."""
    for cut in range(len(subscript) - 1, 0, -1):
        first, rest = f"{letter}_{subscript[:cut]}", subscript[cut:]
        if first in source.names and (len(rest) == 1 or rest in source.names):
            is_used = re.search(rf"_{subscript[:cut]}\b", source.text.split("=", 1)[-1])
            if rest[0].isupper() or not is_used:
                return first, rest
    return None


def how_to_declare(word: str) -> str:
    return f"start with f({word}) = if it is the variable, or else list it, as in f(x; {word}) = …"


def unknown_function(source: Source, start: int, end: int) -> Exception:
    """The refusal of an unknown function, with the nearest known one if any is near."""
    word = source.text[start:end]
    if word.lower() in ("min", "max"):
        return source.error(f"{word} takes its arguments in brackets, as in {word}(x, 0).", start)
    if hint := UNSUPPORTED.get(word.lower()):
        return source.error(f"{word} is not one of the functions known here. {hint}", start)
    if meant := _nearest_function(word.lower()):
        reason = f"{word} is not a known function. Did you mean {meant}?"
        if meant == word.lower():
            reason = f"Put a space or * between {word} and the letter beside it."
            meant = f" {word}"
        gap = " " if source.text[end : end + 1].isalpha() else ""
        return source.error(reason, start, end, meant + gap)
    reason = f"{word} is not a known function. If it is a product, put * between the letters."
    if not source.text[end:].lstrip().startswith("("):
        reason += f" If it is one name, declare it: {how_to_declare(word)}"
    return source.error(reason, start)


def unknown_command(source: Source, start: int, end: int) -> Exception:
    command = source.text[start + 1 : end]
    reason = f"The LaTeX command \\{command} is not known here."
    stem = command.removesuffix("x")
    if command in ("int", *UNSUPPORTED) or not (meant := _nearest_function(stem)):
        return source.error(f"{reason} Write the formula without it.", start)
    fix = meant if stem == command else f"{meant} x"
    return source.error(f"{reason} Did you mean {fix}?", start, end, fix)


def _nearest_function(word: str) -> str | None:
    usual = [*FUNCTIONS, *(f"arc{name}" for name in TRIGONOMETRIC)]
    if word in SPELLINGS or word in MISSPELT:
        return MISSPELT.get(word, word)
    shuffled = [name for name in usual if sorted(name) == sorted(word)]
    return next(iter(shuffled or get_close_matches(word, usual, cutoff=0.65)), None)


def _is_applied(following: str) -> bool:
    """Whether what follows a word could be its argument."""
    if (word := _NEXT_WORD.match(following)) and is_function(_PIECE.findall(word[1])[0]):
        return False
    return bool(_OPERAND.match(following))


def _looks_like_one_name(word: str, pieces: list[str], applied: bool) -> bool:
    """Whether the word is more likely a name that we lack than a product of letters."""
    if "o" in pieces:  # nobody calls a parameter o
        return True
    if any(map(is_function, pieces)):
        runs = [[p for p in run if p != "e"] for f, run in groupby(pieces, is_function) if not f]
        doubled = any(a == b[0] != "e" and is_function(b) for a, b in pairwise(pieces))  # ssin
        ends_in_letter = not is_function(pieces[-1]) and pieces[-1] not in ("x", "pi")
        return doubled or (applied and ends_in_letter) or any(len(run) > 2 for run in runs)
    if any(first == second for first, second in pairwise(pieces)):
        return word != "xx"
    has_inner_capital = not word[1:].islower() and not word.isupper()  # as in nRT and GMm
    if len(pieces) > 3:
        return len(pieces) > 5 or not (has_inner_capital or word.endswith("xe"))
    return applied and len(pieces) == 3 and not (has_inner_capital or word.endswith(("x", "xe")))
