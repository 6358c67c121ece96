"""Groupings with two readings: a note where one is usual, a refusal where neither is."""

import re
from itertools import pairwise
from math import gcd

from lark import Token, Tree

from fssi_core.formula.names import SPELLINGS
from fssi_core.formula.text.cleaning import EULER
from fssi_core.formula.text.grammar import Node, extent, kind
from fssi_core.formula.text.source import Source
from fssi_core.formula.text.tokens import span

_LIKE_FUNCTIONS = {"f", "g", "F", "H", "J", "K", "E", "N", "W", "Phi", "beta", "gamma", "psi"}
_INSTEAD = {"K": "ellipk", "E": "ellipe", "N": "normcdf", "Phi": "normcdf", "gamma": "gamma"}


def review_grouping(source: Source, tree: Node, variable: str) -> None:
    """Add a note to the source for each ambiguous spelling, or refuse."""
    reviewer = _Reviewer(source, variable)
    for node in tree.iter_subtrees_topdown() if isinstance(tree, Tree) else ():
        if node.data in ("product", "argument"):
            reviewer.factors(node.children)
        if node.data in ("bare_call", "negation", "power"):
            getattr(reviewer, node.data)(*node.children)


def _unsigned(node: Node) -> Node:
    while kind(node) == "negation":
        node = node.children[1]
    return node


def _touch(left: Node, right: Node) -> bool:
    return extent(left)[1] == extent(right)[0]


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
        return self.source.two_readings(extent(first)[0], extent(last)[1], *readings)

    def note(self, first: Node, last: Node, taken: str, other: str) -> None:
        self.source.note(
            f"{self.quote(first, last)} is read as {taken}. For the other reading, write {other}."
        )

    def factors(self, row: list[Node]) -> None:
        """Each pair of neighbours in a product."""
        for i, (left, right) in enumerate(pairwise(row)):
            left = _unsigned(left)
            if kind(right) == "DIVIDE":
                self.before_slash(left, row[i + 2])
            elif not {kind(left), kind(right)} & {"TIMES", "DIVIDE", "SIGN"}:
                self.side_by_side(left, right, row[i + 2 :])
                if i and kind(row[i - 1]) == "DIVIDE":
                    top, bottom, beside = map(self.quote, (row[i - 2], row[i], right))
                    both = f"{top}/({self.quote(row[i], right)})"
                    self.note(row[i - 2], right, f"({top}/{bottom})·{beside}", both)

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
        taken = f"({self.quote(left)})/{self.quote(divisor)}"
        self.note(left, divisor, taken, f"{opening}({self.quote(inner, divisor)})")

    def side_by_side(self, left: Node, right: Node, rest: list[Node]) -> None:
        """Two factors with no sign between them."""
        beside = right.children[0] if kind(right) == "power" else right
        first, second = self.quote(left), self.quote(right)
        if kind(left) == "power" and kind(_unsigned(left.children[2])) != "brackets":
            self.open_exponent(left, right, rest)
        elif kind(left) == "NAME" and kind(beside) == "brackets" and beside.children[0] in "([":
            self.letter_before_bracket(left, beside)
        elif kind(left) == "CONSTANT" and kind(right) == "NUMBER" and _touch(left, right):
            raise self.either(left, right, f"{first}^{second}", f"{first}*{second}")
        elif left == "x" and kind(right) == "power" and beside == "10":
            self.note(left, right, f"x·{second}, with x a letter", f"×{second}")
        elif kind(left) in ("NAME", "brackets", "applied") and kind(right) == "NUMBER":  # x² as x 2
            self.note(left, right, f"{first}·{second}", f"{first}^{second}")
        elif kind(left) == "NUMBER" and re.fullmatch(r"\\.?frac(\{\d+\}|\d){2}", second):
            raise self.either(left, right, f"({first}+{second})", f"{first}*{second}")
        elif kind(left) == "applied" and re.search(r"\{[\d.]+\}$", first):  # shows as sin 2x
            self.note(left, right, f"({first})·{second}", "brackets round the whole argument")

    def open_exponent(self, left: Node, right: Node, rest: list[Node]) -> None:
        """e^2x: does the exponent end after the 2?"""
        base, _, exponent = left.children
        run = [right]
        for node in rest:
            if kind(node) not in ("NAME", "CONSTANT") or not _touch(run[-1], node):
                break
            run.append(node)
        is_e, is_whole = base in ("e", "E", EULER), self.quote(exponent).isdigit()
        if self.varies(exponent):
            ambiguous = _touch(left, right) and kind(right) in ("NAME", "NUMBER", "CONSTANT")
        elif not _touch(left, right):  # e^-k x is ambiguous even so, but e^2 x is not
            ambiguous = is_e and not is_whole and right == self.variable
        elif self.varies(base) or (is_whole and kind(base) != "NUMBER" and not is_e):
            ambiguous = False  # x^2y and a^2x
        else:
            ambiguous = any(map(self.varies, run))
        raised, after = self.quote(exponent), self.quote(right, run[-1])
        inside = f"{self.quote(base)}^({self.quote(exponent, run[-1])})"
        outside = f"exp({raised})" if is_e else f"{self.quote(base)}^({raised})"
        if ambiguous:
            raise self.either(left, run[-1], inside, f"{outside}*{after}")
        if kind(right) in ("NAME", "CONSTANT") and _touch(left, right):
            self.note(left, run[-1], f"({self.quote(left)})·{after}", inside)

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
            fixes = [f"{whole}*"] if len(inside) == 1 else []
            raise self.source.error(reason, start, span(name)[1], *fixes)
        if name.rstrip("_0123456789") in _LIKE_FUNCTIONS or name == "e":
            hint = " For the exponential, write e^(…)." if name == "e" else hint
            self.source.note(f"{typed}(…) is read as {typed} times the bracket.{hint}")

    def bare_call(self, head: Node, argument: Node) -> None:
        """sin x (x + 1) and √2x: where does the argument end?"""
        parts = [part for part in argument.children if kind(part) != "SIGN"]
        function, whole = self.quote(head), self.quote(argument)
        if len(parts) > 1 and function in "√∛∜":
            first = self.quote(argument.children[0], parts[0])
            rest = self.quote(parts[1], parts[-1])
            raise self.either(head, argument, f"{function}({whole})", f"{function}({first})*{rest}")
        self.open_head(head, argument)
        if len(parts) > 1 and kind(parts[0]) == "postfix" and parts[0].children[1] == "°":
            angle = self.quote(argument.children[0], parts[0])
            rest = self.quote(parts[1], parts[-1])
            raise self.either(head, argument, f"{function}({angle})*{rest}", f"{function}({whole})")
        start = self.source.text[extent(argument)[0] :]
        if len(parts) > 1 and parts[0] == "1" and start[0] == "-":  # sin⁻¹ pasted as sin-1
            raise self.either(head, parts[0], f"{function}^-1 ", f"{function} -")
        if len(parts) > 1 and parts[0] == "h" and f"{function}h" in SPELLINGS:
            raise self.either(head, parts[0], f"{function}h", f"{function}(h)*")
        if function.lower() == "log" and re.match(r"(10|2)\s*\(", start):
            raise self.either(head, parts[0], f"log_{parts[0]}", f"log({parts[0]})*")
        spaced = function == "sqrt" or self.source.text.startswith(" ", extent(parts[0])[1])
        has_coefficient = len(parts) > 1 and kind(parts[0]) == "NUMBER"
        if any(map(self.varies, parts[:-1])) or (spaced and has_coefficient):
            self.source.note(f"{self.quote(head, argument)} is read as {function}({whole}).")

    def open_head(self, head: Node, argument: Node) -> None:
        r"""\cos^22x, which TeX sets as cos²2x: how many digits belong to the power or the base?"""
        digits = head.children[-1].children[-1] if len(head.children) > 1 else None
        if digits is None or kind(digits) != "NUMBER" or not _touch(digits, argument):
            return
        if re.fullmatch("[2-9][0-9]+", digits):
            rest = self.quote(argument)
            readings = f"{digits[0]}({digits[1:]}{rest})", f"{digits} {rest}"
            raise self.either(digits, argument, *readings)

    def negation(self, sign: Token, operand: Node) -> None:
        if self.source.is_spreadsheet and sign == "-" and kind(operand) == "power":
            base, power = self.quote(operand.children[0]), self.quote(*operand.children[1:])
            self.source.note(
                f"-{base}{power} is read as -({base}{power}), as in mathematics. "
                f"A spreadsheet would take it as (-{base}){power}."
            )

    def power(self, base: Node, sign: Token, exponent: Node) -> None:
        if kind(base) == "applied" and re.search(r"\{\w\}$", self.quote(base)):  # shows as sin x²
            taken = f"({self.quote(base)})^{self.quote(exponent)}"
            self.note(base, exponent, taken, "brackets round the whole argument")
        if kind(exponent) == "power" and (self.source.is_spreadsheet or sign == ".^"):
            self.source.note(
                f"{self.quote(base, exponent)} is read from the right, as in mathematics. "
                "MATLAB and spreadsheets work from the left: for that, add brackets."
            )
