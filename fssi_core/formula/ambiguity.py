"""Spellings with two readings: a note where one is usual, a refusal where neither is."""

import re
from math import gcd

from lark import Token, Tree

from .grammar import Node, extent, kind
from .names import TRIGONOMETRIC
from .source import Source
from .tokens import span

_LIKE_FUNCTIONS = {"f", "g", "F", "H", "J", "K", "E", "N", "W", "Phi", "beta", "gamma", "psi"}
_INSTEAD = {"K": "ellipk", "E": "ellipe", "N": "normcdf", "Phi": "normcdf", "gamma": "gamma"}


def review(source: Source, tokens: list[Token], tree: Node, variable: str) -> None:
    """Add a note to the source for each doubtful spelling, or refuse."""
    reviewer = _Reviewer(source, variable)
    reviewer.names(tokens)
    for node in tree.iter_subtrees_topdown() if isinstance(tree, Tree) else ():
        if node.data in ("product", "argument"):
            reviewer.factors(node.children)
        if node.data in ("bare_call", "negation", "power"):
            getattr(reviewer, node.data)(*node.children)


def _unsigned(node: Node) -> Node:
    while kind(node) == "negation":
        node = node.children[1]
    return node


class _Reviewer:
    def __init__(self, source: Source, variable: str) -> None:
        self.source, self.variable = source, variable

    def quote(self, first: Node, last: Node = None) -> str:
        return self.source.quote(extent(first)[0], extent(last or first)[1])

    def varies(self, node: Node) -> bool:
        if isinstance(node, Tree):
            return any(node.scan_values(self.varies))
        return bool(node.type == "NAME" and node == self.variable)

    def either(self, first: Node, last: Node, *readings: str) -> Exception:
        reason = "{} can be read in two ways. Write {} or {}."
        reason = reason.format(self.quote(first, last), *readings)
        return self.source.error(reason, extent(first)[0], extent(last)[1], *readings)

    def names(self, tokens: list[Token]) -> None:
        """Words that were split into letters, and letters that look like something else."""
        note, text = self.source.note, self.source.text
        others = [t for t in tokens if t.type == "NAME" and t not in (self.variable, "e")]
        for word in re.finditer("[A-Za-z]{2,}", text):
            pieces = [t for t in tokens if word.start() <= span(t)[0] < word.end()]
            if len(pieces) > 1 and sum(t in others or t.type == "FUNCTION" for t in pieces) > 1:
                if any(t in others for t in pieces):
                    note(f"{word[0]} is read as {' '.join(map(self.quote, pieces))}, in pieces.")
            if word[0][0] == "a" and pieces and pieces[0][1:] in TRIGONOMETRIC:
                bare = not text[span(pieces[0])[1] :].lstrip().startswith(("(", "["))
                if word[0].startswith(pieces[0]) and (bare or {"a", "b"} & {*others}):
                    plain = pieces[0][1:]
                    note(f"a{plain} is read as arc{plain}. For a product, write a*{plain}.")
        for token in tokens:
            if token == "gamma" and token.type == "FUNCTION":
                if self.quote(token) == "gamma" and any(
                    t == "gamma" and t.type == "NAME" for t in tokens
                ):
                    raise self.either(token, token, "gamma*", "Gamma")
        for name in others:
            if name in ("i", "I", "j"):
                note(f"{name} is read as a parameter: there are no complex numbers here.")
            elif name.lower() == self.variable.lower():
                note(f"{name} is read as a parameter, different from the variable {self.variable}.")
            elif name[-1].isdigit() and "_" not in name and not self.source.is_spreadsheet:
                note(f"{name} is read as the name of one parameter.")

    def factors(self, row: list[Node]) -> None:
        """Each pair of neighbours in a product."""
        for i, (left, right) in enumerate(zip(row, row[1:], strict=False)):
            left = _unsigned(left)
            if kind(right) == "DIVIDE":
                self.before_slash(left, row[i + 2])
            elif not {kind(left), kind(right)} & {"TIMES", "DIVIDE", "SIGN"}:
                self.side_by_side(left, right, row[i + 2 :])
                if i and kind(row[i - 1]) == "DIVIDE":
                    top, bottom, beside = map(self.quote, (row[i - 2], row[i], right))
                    self.source.note(
                        f"{self.quote(row[i - 2], right)} is read as ({top}/{bottom})·{beside}. "
                        f"To divide by both, write {top}/({self.quote(row[i], right)})."
                    )

    def before_slash(self, left: Node, divisor: Node) -> None:
        """x^1/3, e^x/2 and sin x/2."""
        if kind(left) == "bare_call":
            opening, inner = self.quote(left.children[0]), left.children[1]
        elif kind(left) == "power" and kind(_unsigned(left.children[2])) != "brackets":
            base, sign, inner = left.children
            opening, top = self.quote(base, sign), _unsigned(inner)
            whole = all(kind(n) == "NUMBER" and n.isdigit() for n in (top, divisor))
            fraction = top == "1" or (whole and gcd(int(top), int(divisor)) == 1)
            if sign == "**" and top != "1" or not (fraction or self.varies(inner)):
                return
        else:
            return
        self.source.note(
            f"{self.quote(left, divisor)} is read as ({self.quote(left)})/{self.quote(divisor)}. "
            f"For the other reading, write {opening}({self.quote(inner, divisor)})."
        )

    def side_by_side(self, left: Node, right: Node, rest: list[Node]) -> None:
        """Two factors with no sign between them."""
        touching = extent(left)[1] == extent(right)[0]
        beside = right.children[0] if kind(right) == "power" else right
        if kind(left) == "power" and kind(_unsigned(left.children[2])) != "brackets" and touching:
            self.open_exponent(left, right, rest)
        elif kind(left) == "NAME" and kind(beside) == "brackets" and beside.children[0] in "([":
            self.letter_before_bracket(left, beside)
        elif kind(left) == "CONSTANT" and kind(beside) == "NUMBER" and touching:
            constant, number = self.quote(left), self.quote(beside)
            raise self.either(left, beside, f"{constant}^{number}", f"{constant}*{number}")
        elif kind(left) == "NUMBER" and kind(right) == "fraction":
            if re.fullmatch(r".\{\d+\}\{\d+\}", self.source.text[slice(*extent(right))]):
                whole, part = self.quote(left), self.quote(right)
                raise self.either(left, right, f"({whole}+{part})", f"{whole}*{part}")

    def open_exponent(self, left: Node, right: Node, rest: list[Node]) -> None:
        """e^2x: does the exponent end after the 2?"""
        base, _, exponent = left.children
        run = [right]
        for node in rest:
            if kind(node) not in ("NAME", "CONSTANT") or extent(node)[0] != extent(run[-1])[1]:
                break
            run.append(node)
        if self.varies(exponent):
            doubtful = kind(right) in ("NAME", "NUMBER", "CONSTANT")
        else:
            squared = (
                kind(base) != "NUMBER"
                and base not in ("e", "E", "ℯ")
                and kind(exponent) == "NUMBER"
            )
            doubtful = not squared and not self.varies(base) and any(map(self.varies, run))
        raised, after = self.quote(exponent), self.quote(right, run[-1])
        inside = f"{self.quote(base)}^({raised}{after})"
        outside = f"exp({raised})" if base in ("e", "E") else f"{self.quote(base)}^({raised})"
        if doubtful:
            raise self.either(left, run[-1], inside, f"{outside}*{after}")
        if kind(right) == "NAME":
            self.source.note(
                f"{self.quote(left, run[-1])} is read as ({self.quote(left)})·{after}. "
                f"For the other reading, write {inside}."
            )

    def letter_before_bracket(self, name: Token, brackets: Node) -> None:
        """g(x): a product, or a function that we do not know?"""
        typed, inside = self.quote(name), brackets.children[1:-1]
        if name == self.variable:
            return
        hint = f" For the function, write {_INSTEAD[name]}(…)." if name in _INSTEAD else ""
        if len(inside) > 1 or (inside[0] == self.variable and name != "e"):
            start = span(name)[0]
            word = re.search(r"[^\W\d]*$", self.source.text[:start])
            start -= len(word[0]) if word else 0
            whole = self.source.quote(start, span(name)[1])
            reason = f"{whole} is not a known function. For a product, write {whole}*(…).{hint}"
            fixes = [f"{whole}*"] * (len(inside) == 1)
            raise self.source.error(reason, start, span(name)[1], *fixes)
        if name in _LIKE_FUNCTIONS or name == "e":
            hint = " For the exponential, write e^(…)." if name == "e" else hint
            self.source.note(f"{typed}(…) is read as {typed} times the bracket.{hint}")

    def bare_call(self, head: Node, argument: Node) -> None:
        """sin x (x + 1) and √2x: where does the argument end?"""
        parts = [part for part in argument.children if kind(part) != "SIGN"]
        function, whole = self.quote(head), self.quote(argument)
        if len(parts) > 1 and function in "√∛∜":
            first, rest = (
                self.quote(argument.children[0], parts[0]),
                self.quote(parts[1], parts[-1]),
            )
            raise self.either(head, argument, f"{function}({whole})", f"{function}({first})*{rest}")
        spaced = " " in self.source.text[extent(parts[0])[1] : extent(parts[-1])[0]]
        if any(map(self.varies, parts[:-1])) or (spaced and kind(parts[0]) == "NUMBER"):
            self.source.note(f"{self.quote(head, argument)} is read as {function}({whole}).")

    def negation(self, sign: Token, operand: Node) -> None:
        if self.source.is_spreadsheet and sign == "-" and kind(operand) == "power":
            base, power = self.quote(operand.children[0]), self.quote(*operand.children[1:])
            self.source.note(
                f"-{base}{power} is read as -({base}{power}), as in mathematics. "
                f"A spreadsheet would take it as (-{base}){power}."
            )

    def power(self, base: Node, sign: Token, exponent: Node) -> None:
        if kind(exponent) == "power" and (self.source.is_spreadsheet or sign == ".^"):
            self.source.note(
                f"{self.quote(base, exponent)} is read as {self.quote(base)}^({self.quote(exponent)})"
                ", as in mathematics. MATLAB and spreadsheets work from the left."
            )
