"""The grammar: tokens to a tree."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import Any

from lark import Lark, Token, Tree, UnexpectedToken
from lark.lexer import Lexer

from fssi_core.formula.limits import MAX_NESTING
from fssi_core.formula.text.source import Source
from fssi_core.formula.text.tokens import span

Node = Any  # a Tree or a Token

# Where a rule could end or go on, it goes on: so the argument in `sin 2x` takes the x too.
GRAMMAR = """
?choice:     either
           | either IF either ELSE choice -> conditional
           | either QUESTION choice COLON choice -> ternary
?item:       choice | either COLON choice -> case
?either:     both (OR both)*
?both:       denied (AND denied)*
?denied:     comparison | TRUE | NOT denied -> denial
?comparison: sum (COMPARE sum)*

?sum:      product (SIGN product)*
?product:  signed ((TIMES | DIVIDE) signed | factor)*
?signed:   factor | negation
negation:  SIGN signed
?factor:   bare_call | raised{plain} | raised{bracketed} | raised{applied}

?raised{low}: low | low POWER signed -> power

?plain:     NUMBER | NAME | CONSTANT | fraction | root | listed | plain POSTFIX -> postfix
?bracketed: brackets | bracketed POSTFIX -> postfix
brackets:   OPEN item (COMMA item)* CLOSE | OPEN_BAR choice CLOSE_BAR
fraction:   FRACTION brackets brackets
listed:     LIST_FUNCTION brackets
root:       ROOT brackets | INDEXED_ROOT brackets brackets

applied:   head brackets
bare_call: head argument
argument:  SIGN? raised{plain} (raised{plain} | raised{bracketed})*
         | SIGN raised{bracketed}
         | SIGN? (bare_call | raised{applied})
head:      FUNCTION base? exponent? | FUNCTION exponent base
base:      BASE (NUMBER | NAME | CONSTANT | brackets)
exponent:  POWER SIGN? (NUMBER | NAME | brackets)

%declare NUMBER NAME CONSTANT FUNCTION SIGN TIMES DIVIDE POWER POSTFIX BASE COMMA
%declare OPEN CLOSE OPEN_BAR CLOSE_BAR FRACTION ROOT INDEXED_ROOT LIST_FUNCTION
%declare COMPARE AND OR NOT TRUE IF ELSE QUESTION COLON
"""
# The rules that count as a level of nesting.
_NESTS = {
    "brackets",
    "argument",
    "power",
    "negation",
    "postfix",
    "conditional",
    "ternary",
    "denial",
}


class _TokenList(Lexer):
    """Hands Lark the tokens that `tokens.py` has made."""

    def __init__(self, _: object) -> None:
        pass

    def lex(self, tokens: Any) -> Iterator[Token]:  # type: ignore[override]
        return iter(tokens)


@cache
def _parser() -> Lark:
    return Lark(GRAMMAR, start="choice", parser="lalr", lexer=_TokenList)


def parse_tokens(source: Source, tokens: list[Token]) -> Node:
    """The tree of a formula, or a refusal that points at the first token out of place."""
    for token, following in pairwise(tokens):
        if token.type == "ROOT" and following == "[":
            token.type = "INDEXED_ROOT"
    try:
        tree = _parser().parse(tokens)  # type: ignore[arg-type]
    except UnexpectedToken as error:
        raise _out_of_place(source, tokens, error.token) from None
    waiting: list[tuple[Node, int]] = [(tree, 0)]
    while waiting:
        node, depth = waiting.pop()
        if depth > MAX_NESTING:
            reason = f"The nesting is too deep: the limit is {MAX_NESTING} levels. Flatten it."
            raise source.error(reason, extent(node)[0])
        if isinstance(node, Tree):
            waiting.extend((child, depth + (node.data in _NESTS)) for child in node.children)
    return tree


def kind(node: Node) -> str:
    """A tree's rule, or a token's type."""
    return str(node.data if isinstance(node, Tree) else node.type)


def extent(node: Node) -> tuple[int, int]:
    """Where a node starts and ends in the cleaned text."""
    first = last = node
    while isinstance(first, Tree):
        first = first.children[0]
    while isinstance(last, Tree):
        last = last.children[-1]
    return span(first)[0], span(last)[1]


def _out_of_place(source: Source, tokens: list[Token], token: Token) -> Exception:
    at_end = token.type == "$END"
    index = len(tokens) if at_end else next(i for i, t in enumerate(tokens) if t is token)
    before = tokens[index - 1] if index else token
    previous, shown = source.quote(*span(before)), source.quote(*span(token))
    if before.type == "FUNCTION" and token.type != "BASE":
        reason = f"{previous} needs an argument, as in {previous}(x)."
        return source.error(reason, span(before)[0])
    for opener, closer in (("IF", "ELSE"), ("QUESTION", "COLON")):
        opened = [t for t in tokens if t.type == opener]
        if len(opened) > sum(t.type == closer for t in tokens):
            reason = "These cases are not complete. Write them as 2x if x < 1 else x + 1."
            return source.error(reason, span(opened[-1])[0])
    functions = [t for t in tokens if t.type in ("FUNCTION", "FRACTION", "INDEXED_ROOT")]
    if at_end and functions and before.type in ("NUMBER", "NAME", "CONSTANT", "CLOSE", "CLOSE_BAR"):
        reason = (
            f"{source.quote(*span(functions[-1]))} still needs an argument. Add it in brackets."
        )
        return source.error(reason, span(functions[-1])[0])
    if at_end:
        reason = f"The formula stops short: something must follow {previous}."
        return source.error(reason, span(before)[0])
    if token.type == "COMMA":
        reason = f"Type one formula only: {shown} belongs between a function's arguments."
    elif index == 0:
        reason = f"A formula cannot start with {shown}. Put a number or a letter before it."
    else:
        reason = f"{shown} cannot follow {previous}. Remove one, or add what is missing."
    return source.error(reason, span(token)[0])
