"""Rewrites what pages, word processors, LaTeX and programs add, leaving plain text."""

import re
import unicodedata

from fssi_core.formula.names import BLACKBOARD, GREEK
from fssi_core.formula.offers import refuse_with_offer
from fssi_core.formula.text.conditions import mark_latex_cases, rewrite_latex_cases
from fssi_core.formula.text.source import START, Source

# Marks that survive cleaning, for things that plain text has no character for.
FRACTION, ROOT, EULER, OPEN_BAR, CLOSE_BAR = "⅟", "⎷", "ℯ", "⟦", "⟧"

_LOOKALIKES = {
    "-": "−–—‒‐‑―﹣˗➖",
    "*": "·×⋅∙•∗✕✖⨯⁎・",
    "/": "÷∕⁄ᐟ",
    "^": "ˆ∧↑",
    "|": "∣│ǀ",
    "(": "〖",
    ")": "〗",
    "°": "º∘˚",
    " ": "\u2061\u2062\u2063",  # the invisible operators of Word and MathML
    "+": "\u2064",
    "≤": "⩽≦",
    "≥": "⩾≧",
    EULER: "ℯⅇ",
    **dict(zip("xXeEaAcy", "хХеЕаАсу", strict=True)),  # Cyrillic
}
_PLAIN = {other: plain for plain, others in _LOOKALIKES.items() for other in others}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵝᵞᵟᶿᵠ"
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"

_TEX = {
    **{name: letter for letter, name in GREEK.items()},
    **{f"var{name}": letter for letter, name in GREEK.items()},
    **{name: f" {name} " for name in [*BLACKBOARD, "max", "min"]},
    **dict.fromkeys(["cdot", "times", "ast"], "*"),
    **dict.fromkeys(["frac", "dfrac", "tfrac", "cfrac", "nicefrac"], FRACTION),
    **dict.fromkeys(["quad", "qquad", "displaystyle", "textstyle", "rm", "space"], " "),
    **{"div": "/", "sqrt": ROOT, "infty": "∞", "circ": "°", "degree": "°", "ell": "l"},
    **{"vert": "|", "lvert": OPEN_BAR, "rvert": CLOSE_BAR, "lbrack": "[", "rbrack": "]"},
    **{"lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉", "mapsto": "↦", "to": "↦"},
    **{"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠", "neq": "≠", "pm": "±"},
    **{"lt": "<", "gt": ">", "coloneqq": "=", "equiv": "=", "colon": ":", "hbar": "ħ"},
    **{"leqslant": "≤", "geqslant": "≥", "leqq": "≤", "geqq": "≥", "in": "∈", "neg": "¬"},
    **{"land": " and ", "wedge": " and ", "lor": " or ", "vee": " or ", "lnot": "¬"},
}
_TEX_FONTS = "operatorname|mathrm|mathit|mathbf|mathop|text|textrm|textit|mbox"
# Text that the grammar would misread, and the reason given for refusing it.
_REFUSALS = {
    r"\d\s*[¼-¾⅐-⅞]": "Write a mixed number as a sum or a decimal, such as 1.5.",
    r"(?<=[\w)]) *[\r\n]\s*[\w(]": "Type one formula, on one line.",
    r"\bd\s*/\s*d[a-z]\b|\\frac\s*\{d\}\s*\{d": "Type the function itself, with no d/dx.",
    r"(?<![A-Za-z])[A-Za-z]\[\d+\]": "An index such as [0] is not read. Write the letter alone.",
    r"(?<![\w.^/])1n\s*[(x|]": "1n has the digit 1. Did you mean ln, with the letter l?",
    r"(?<=[\w)}])\s*(\\q?quad|\t|   )\s*\(\d+(\.\d+)*\)[\s$]*$": (
        "This looks like the equation's number. Remove it, or put * before a factor."
    ),
    r"lambda \w+,[^:]*=": "Leave the default values out: parameters are given their values later.",
}
_MODULES = "numpy|np|jnp|math|Math|scipy|special|stats|sc|sp|sps|sympy|sym|mpmath|mp|torch"
_PREFIX = rf"(?<![A-Za-z_])(?:(?:{_MODULES})\.)+"


def clean(source: Source) -> None:
    """Leave only ASCII, Greek letters and a few signs such as √."""
    refuse_with_offer(source.typed)
    _unwrap_wikipedia(source)
    mark_latex_cases(source)
    _refuse_misleading_text(source)
    _clean_unicode(source)
    _clean_programs(source)
    _clean_latex(source)
    rewrite_latex_cases(source)
    source.rewrite(r"(?i)\b(arc?)\s+(?=sin|cos|tan|cot|sec|csc|tg)", r"\1")
    source.rewrite(r"\^\s*(°|\{\s*°\s*\})", "°")
    source.rewrite(r"(?<![\s;,.])\s*[;,.]?\s*$", "")  # the end of a statement or a sentence


def _unwrap_wikipedia(source: Source) -> None:
    r"""Wikipedia's formulas paste as {\displaystyle …}, often after a flattened copy."""
    match = re.fullmatch(r"([^\\{]*)\{\\displaystyle(.*)\}[\s.,]*", source.text, re.DOTALL)
    if not match or r"\displaystyle" in match[2]:
        return
    if not re.fullmatch(START, match[1]):
        if match[1].rstrip().endswith(tuple("+-*/^=(")):
            return
        reason = "The formula seems to be here twice. Keep only the LaTeX."
        raise source.error(reason, 0, match.end(), match[2])
    source.replace(match.end(2), match.end(), "")
    source.replace(match.end(1), match.start(2), "")


def _refuse_misleading_text(source: Source) -> None:
    for pattern, reason in _REFUSALS.items():
        if match := re.search(pattern, source.text):
            raise source.error(reason, match.start())


def _clean_unicode(source: Source) -> None:
    raised = f"[{_SUPERSCRIPTS}]+"
    source.rewrite("(?<![\\w)])[³⁴]√", lambda match: "∛" if match[0] == "³√" else "∜")
    source.rewrite(f"{raised}(?:[ᐟ⸍˙]{raised})*", _exponent)
    source.rewrite(f"[{_SUBSCRIPTS}]+", lambda match: f"_{{{_plain(match)}}}")
    source.rewrite("[¼-¾⅐-⅞]", lambda match: f"({_plain(match)})")
    source.rewrite(r"[^ -~]", _plain)


def _exponent(match: re.Match[str]) -> str:
    """e⁻ˣ² is e^{-x^2}: Unicode has only one height of superscript."""
    return "^{" + re.sub("(?<=[a-z])(?=[0-9])", "^", _plain(match)) + "}"


def _plain(match: re.Match[str]) -> str:
    return "".join(map(_plain_character, match[0].replace("⸍", "/").replace("˙", ".")))


def _plain_character(character: str) -> str:
    if character in _PLAIN:
        return _PLAIN[character]
    if character.isspace():
        return " "
    if unicodedata.category(character) == "Cf" or character == "\ufe0f":  # invisible
        return ""
    style = unicodedata.decomposition(character).partition(" ")[0]
    if style in ("<super>", "<sub>", "<circle>") and character not in _SUPERSCRIPTS + _SUBSCRIPTS:
        return character
    plain = unicodedata.normalize("NFKC", character)  # 𝑥 is x, and （ is (
    if len(plain) > 1 and style != "<fraction>":
        return character
    return "".join(_PLAIN.get(c, c) for c in plain)


def _clean_programs(source: Source) -> None:
    source.is_program = bool(re.search(rf"{_PREFIX}|\*\*|{START}lambda [^:]+:", source.text))
    if opening := re.match(rf"{START}(=|return\b|def\b)", source.text):
        source.replace(*opening.span(1), "")
    source.rewrite(r"(?<=:)\s*return\b|`|(?<=\bTRUE)\(\)", "")
    if "\\" not in source.text:  # in LaTeX, ~ is a space
        source.rewrite("~=", "≠")
        source.rewrite(r"(?:~|(?<![\w)!])!)(?=\s*\(.*[<>=])", "¬")
    source.rewrite(rf"{_PREFIX}[eE]\b|%e\b|\bM_E\b", EULER)
    source.rewrite(rf"{_PREFIX}(?=[A-Za-z])", " ")
    source.rewrite(r"(?i)(?<![a-z])pi\(\s*\)|%pi\b|\bM_PI\b", "π")
    source.rewrite(r"(?i)\bnorm\.cdf\b", "normcdf")
    source.rewrite(r"(?i)(?<=[a-z])\.precise\b", "")
    source.rewrite(r"(?i)\belliptic_(?=[kef]\b)", "elliptic")
    source.rewrite(r"\\\[([A-Z][a-z]+)\]", lambda m: _TEX.get(m[1].lower(), m[0]))  # \[Theta]
    source.rewrite(r"(?<=[\d.])\*\^(?=[-+]?\d)", "E")  # Mathematica's 1.5*^-3
    source.rewrite(r"(?<=[A-Za-z])_(?=\s*[\],])", "")  # and its f[x_]
    source.rewrite(r"(?<=\d)_(?=\d{3})", "")  # Python's 1_000
    if source.is_spreadsheet:
        source.rewrite(r"(?<=\d)%", "E-2")


def _clean_latex(source: Source) -> None:
    source.rewrite(r"\$|\\[()\[\]]|\\(?:begin|end)\{(?:equation|align|displaymath)\*?\}", "")
    source.rewrite(r"&(?=\s*=)", "")
    source.rewrite(r"\\[,;:! ]|~", " ")
    source.rewrite(r"(?<=\d)\{,\}(?=\d\d?\b)", ".")
    source.rewrite(r"(?<=\d)\{,\}(?=\d)", ",")  # perhaps between thousands
    source.rewrite(r"\\(?:left|[bB]igg?l)\s*(?:\||\\l?vert)", OPEN_BAR)
    source.rewrite(r"\\(?:right|[bB]igg?r)\s*(?:\||\\r?vert)", CLOSE_BAR)
    source.rewrite(r"\\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])\.?|\\(?=[{}])", "")
    source.rewrite(r"(?<!_)(?<!_\{)\\mathrm\s*\{e\}", EULER)
    source.rewrite(rf"\\(?:{_TEX_FONTS})\s*\{{([^{{}}]*)\}}", r" \1 ")
    source.rewrite(r"\\([A-Za-z]+)", lambda match: _TEX.get(match[1], match[0]))
    for match in reversed(list(re.finditer(f"{FRACTION}|{ROOT}", source.text))):
        _brace_arguments(source, match.end(), 2 if match[0] == FRACTION else 1)


def _brace_arguments(source: Source, at: int, count: int) -> None:
    r"""TeX takes one character where there are no braces: \frac12 is \frac{1}{2}."""
    while count and (match := re.compile(r"\s*(\w|[{\[])").match(source.text, at)):
        at = match.start(1)
        count -= match[1] != "["
        if match[1] not in "{[":
            source.replace(at, at + 1, f"{{{match[1]}}}")
        depth = 0
        for character in source.text[at:]:
            at += 1
            depth += (character in "{[") - (character in "}]")
            if depth == 0:
                break
