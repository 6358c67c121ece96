"""The words and signs of conditions, and LaTeX's ways to write cases."""

import re

from fssi_core.formula.names import LIST_FUNCTIONS
from fssi_core.formula.text.source import Source

COMPARISONS = {
    **{sign: sign for sign in ("<", ">", "<=", ">=", "==", "!=")},
    **{"≤": "<=", "≥": ">=", "=": "==", "≠": "!=", "<>": "!="},
}
CONDITION_SIGNS = {
    **dict.fromkeys(COMPARISONS, "COMPARE"),
    **{"&": "AND", "&&": "AND", "¬": "NOT", "?": "QUESTION", ":": "COLON"},
}
_KEYWORDS = {
    **{word: word.upper() for word in ("if", "else", "and", "or", "not", "true")},
    **{"otherwise": "TRUE", "logical_not": "NOT"},
}
_WORD = re.compile(r"(?:logical_)?[A-Za-z]+(?=\s*([(\[{])?)")

_BEGIN, _ROW, _END = "⎧", "⎨", "⎩"
_TABLE = r"(?:array|matrix|aligned)"
_BEGINS = (
    r"\\begin\{d?cases\*?\}"
    rf"|\\left\s*\\(?:\{{|lbrace)\s*(\{{)?\\begin\{{{_TABLE}\}}(?:\{{[lcr ]+\}})?"
)
_ENDS = rf"\\end\{{d?cases\*?\}}|\\end\{{{_TABLE}\}}\}}?\s*\\right\s*\."
_IF = r"\b(?:[Ii]f|for|when|where)\b"


def keyword_at(
    text: str, at: int, after_operand: bool, compares: bool
) -> tuple[str, str, int] | None:
    """The kind, value and length of a token such as `else` or `max`, if one starts here.

    Unless the formula `compares` something, `if` and `and` are products of letters.
    """
    if not (match := _WORD.match(text, at)):
        return None
    word, is_applied = match[0].lower(), bool(match[1])
    joins = after_operand and (word in ("and", "or") or word == "if" and "else" in text[at:])
    function = LIST_FUNCTIONS.get(word, "") if is_applied and not joins else ""
    if function and (compares or function in ("min", "max", "clip")):
        return "LIST_FUNCTION", function, len(word)
    return (_KEYWORDS[word], word, len(word)) if compares and word in _KEYWORDS else None


def mark_latex_cases(source: Source) -> None:
    r"""Put a mark for each \begin, \\ and \end, before the other backslashes are cleaned away."""
    source.rewrite(_BEGINS, _BEGIN)
    if _BEGIN in source.text:
        source.rewrite(_ENDS, _END)
        source.rewrite(r"\\\\(?:\[[\d.]+[a-z]{2}\])?|\\cr\b", _ROW)
        source.rewrite(r"[\r\n]", " ")
        if source.text.count(_BEGIN) != source.text.count(_END):
            reason = r"Each \begin{cases} needs its \end{cases}."
            raise source.error(reason, source.text.index(_BEGIN))


def rewrite_latex_cases(source: Source) -> None:
    """The marked rows become piecewise((value; condition); …), as SymPy would write them."""
    if _BEGIN not in source.text:
        return
    source.rewrite(rf"\{{\s*({_IF}|else|otherwise|and|or)\s*\}}", r" \1 ")  # Wikipedia's braces
    source.rewrite(r"(\w+)\s*∈\s*([\[(])([^,;]+)[,;]([^\])]+)([\])])", _between)
    source.rewrite(r"-\s*∞\s*[<≤]|[<≤]\s*\+?\s*∞", "")
    if not re.search("[<>≤≥≠=]", source.text[source.text.index(_BEGIN) :]):
        reason = "Each case needs a value and a condition, as in 2x & x < 1."
        raise source.error(reason, source.text.index(_BEGIN))
    source.rewrite(rf"\b(?:else|elsewhere)\b(?=[\s,;.]*[{_ROW}{_END}])", "otherwise")
    source.rewrite(rf"[\s,;:]*(?:&[\s&,:]*(?:{_IF})?|{_IF}|(?<![&\s])\s+(?=otherwise))", "; ")
    source.rewrite(rf"[\s,;.{_ROW}]*{_END}", "))")
    source.rewrite(rf"[\s,;.]*{_ROW}", "); (")
    source.rewrite(_BEGIN, " piecewise((")


def _between(interval: re.Match[str]) -> str:
    """x ∈ [0, 1) is 0 ≤ x < 1."""
    name, opening, low, high, closing = interval.groups()
    signs = {"[": "≤", "]": "≤", "(": "<", ")": "<"}
    return f"{low} {signs[opening]} {name} {signs[closing]} {high}"
