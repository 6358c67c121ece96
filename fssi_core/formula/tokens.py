"""Cuts cleaned text into the grammar's tokens."""

import re

from lark import Token

from .cleaning import CLOSE_BAR, EULER, FRACTION, OPEN_BAR, ROOT
from .names import FORMS, GREEK, SPELLINGS, UNSUPPORTED
from .source import Source
from .words import function_named, is_function, split_word, unsupported

_SIGNS = {
    **dict.fromkeys(["**", "^", ".^", ".**"], "POWER"),
    **dict.fromkeys(["*", ".*"], "TIMES"),
    **dict.fromkeys(["/", "./"], "DIVIDE"),
    **dict.fromkeys("+-", "SIGN"),
    **dict.fromkeys("([{", "OPEN"),
    **dict.fromkeys(")]}", "CLOSE"),
    **dict.fromkeys(OPEN_BAR + "⌊⌈", "OPEN_BAR"),
    **dict.fromkeys(CLOSE_BAR + "⌋⌉", "CLOSE_BAR"),
    **dict.fromkeys(",;", "COMMA"),
    **dict.fromkeys("!°", "POSTFIX"),
    **{FRACTION: "FRACTION", ROOT: "ROOT", EULER: "CONSTANT", "π": "CONSTANT"},
}
_PARTNERS = dict(zip("([{⌊⌈|" + OPEN_BAR, ")]}⌋⌉|" + CLOSE_BAR, strict=True))
_RADICALS = {"√": "sqrt", "∛": "cbrt", "∜": "fourthroot"}
_SIGN = re.compile("|".join(map(re.escape, sorted(_SIGNS, key=len, reverse=True))))
_NUMBER = re.compile(r"(?:[0-9]+(?:\.(?![*/^])[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_COMMA_NUMBER = re.compile(r"[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9eE])")
_WORD = re.compile("[A-Za-z]+")
_WORD_WITH_DIGITS = re.compile("[A-Za-z]+[0-9]+(?:p|rad|deg)?")
_SUBSCRIPT = re.compile(r"\s*_\s*(?:[{(]\s*([^\W_]+)\s*[})]|([0-9]+|[A-Za-z]+|[α-ω]))|([0-9]+)")
_ENDS_OPERAND = {"NUMBER", "NAME", "CONSTANT", "CLOSE", "CLOSE_BAR", "POSTFIX"}
_NOT_MATHEMATICS = re.compile(r"""__|["@#]|</?[A-Za-z]+[^<>]*>|[A-Za-z)]\.[A-Za-z_]{2}""")
_HINTS = {
    "<>≤≥≠≈": "A comparison is not a function. Type only the expression, such as x - 2.",
    "=": "An equation is not a function. Type only the side that holds the variable.",
    "%": "% is a percentage in some tools and a remainder in others. Write /100, or use floor.",
    "'′’": "Primes and quotes are not read. Type the function itself; its derivatives follow.",
    "±∓": "A function has one value: choose + or -.",
    "∞": "Infinity is not a number that a formula can hold.",
    ".": "This point is not part of a number. For a product, write *.",
    ":": "For a division, write /.",
    "_": "A subscript is letters or digits after a letter, as in x_0.",
}


def tokenize(source: Source, start: int, end: int) -> list[Token]:
    """The tokens of source.text[start:end], with every bracket matched."""
    if code := _NOT_MATHEMATICS.search(source.text, start, end):
        reason = "This is not mathematics that can be read here. Type a formula such as x e^x."
        raise source.error(reason, code.start())
    scanner = _Scanner(source, start)
    while scanner.at < end:
        scanner.step()
    if scanner.open:
        bracket = scanner.tokens[scanner.open[-1]]
        shown = "|" if bracket == OPEN_BAR else bracket
        reason = f"The bracket {shown} is opened here and never closed. Add its partner."
        raise source.error(reason, span(bracket)[0])
    return scanner.tokens


def span(token: Token) -> tuple[int, int]:
    return token.start_pos or 0, token.end_pos or 0


class _Scanner:
    def __init__(self, source: Source, start: int) -> None:
        self.source, self.text, self.at = source, source.text, start
        self.tokens: list[Token] = []
        self.open: list[int] = []  # where in `tokens` the unclosed brackets are

    def emit(self, kind: str, value: str, length: int) -> None:
        token = Token(kind, value, self.at, end_pos=self.at + length)
        if kind.startswith("OPEN"):
            self.open.append(len(self.tokens))
        elif kind.startswith("CLOSE"):
            self.close(token)
        self.tokens.append(token)
        self.at += length

    def follows(self, *kinds: str) -> bool:
        return bool(self.tokens) and self.tokens[-1].type in kinds

    def step(self) -> None:
        character = self.text[self.at]
        if character == " ":
            self.at += 1
        elif number := _NUMBER.match(self.text, self.at):
            self.number(number[0])
        elif sign := _SIGN.match(self.text, self.at):
            self.emit(_SIGNS[sign[0]], sign[0], len(sign[0]))
        elif word := _WORD.match(self.text, self.at):
            self.word(word[0])
        elif character == "Γ" and function_named("gamma", self.text[self.at + 1 :]):
            self.emit("FUNCTION", "gamma", 1)
        elif character in GREEK:
            self.name(GREEK[character], 1)
        elif character in _RADICALS:
            self.emit("FUNCTION", _RADICALS[character], 1)
        elif character == "|":
            self.emit("CLOSE_BAR" if self.bar_closes() else "OPEN_BAR", "|", 1)
        elif character == "_" and self.follows("FUNCTION", "CLOSE", "NUMBER"):
            self.emit("BASE", "_", 1)
        else:
            raise self.stray(character)

    def stray(self, character: str) -> Exception:
        if command := re.compile(r"\\[A-Za-z]+").match(self.text, self.at):
            return self.source.error(f"The LaTeX command {command[0]} is not known here.", self.at)
        other = f"The character {character!r} has no meaning in a formula. Remove or retype it."
        hint = next((hint for signs, hint in _HINTS.items() if character in signs), other)
        return self.source.error(hint, self.at)

    def close(self, token: Token) -> None:
        if not self.open:
            raise self.source.error("This bracket closes, but none was opened.", self.at)
        partner = _PARTNERS[self.tokens[self.open.pop()]].replace(CLOSE_BAR, "|")
        if token.replace(CLOSE_BAR, "|") != partner:
            reason = f"The brackets do not match: {partner} is needed first."
            raise self.source.error(reason, self.at)

    def bar_closes(self) -> bool:
        if not (self.open and self.tokens[self.open[-1]] == "|" and self.follows(*_ENDS_OPERAND)):
            return False
        # After a number, as in |2|x| - 1|, it opens if an operand and enough bars are to come.
        unclosed = sum(self.tokens[i] == "|" for i in self.open)
        rest = self.text[self.at + 1 :]
        return not (
            self.follows("NUMBER")
            and rest[:1].isalpha()
            and rest.count("|") > unclosed
            and self.open[-1] == len(self.tokens) - 2
            or self.follows("NUMBER")
            and re.match(r"[A-Za-z][^|]*\|\s*\|", rest)
        )

    def number(self, digits: str) -> None:
        if (comma := _COMMA_NUMBER.match(self.text, self.at)) and self.is_decimal_comma(comma):
            digits = comma[0]
        if self.follows("NUMBER") and not self.ends_function_head():
            reason = "Two numbers stand side by side. Join them, or put an operator between them."
            raise self.source.error(reason, self.at)
        if digits[0] == "." and self.follows(*_ENDS_OPERAND) and self.text[self.at - 1] != " ":
            raise self.stray(".")
        if re.fullmatch(r"(?!1e)[0-9.,]+e[-+][0-9]", digits):
            self.source.note(
                f"{digits} is read as the number {float(digits.replace(',', '.')):g}. "
                f"For a product with e, write {digits.replace('e', '*e ')}."
            )
        self.emit("NUMBER", digits.replace(",", "."), len(digits))

    def ends_function_head(self) -> bool:
        """Whether the last number was the 2 of sin^2 or log_2, so that an argument may follow."""
        before = [token.type for token in self.tokens[-4:-1] if token.type != "SIGN"]
        return before[-2:] in (["FUNCTION", "POWER"], ["FUNCTION", "BASE"])

    def is_decimal_comma(self, match: re.Match[str]) -> bool:
        """Whether 1,5 is one number, rather than the end of one argument and the start of another."""
        inner = self.open[-1] if self.open else 0
        caller = self.tokens[inner - 1] if inner else None
        counts = FORMS[caller] if caller and caller.type == "FUNCTION" else {}
        if 2 in counts and not self.has_clear_separator(span(self.tokens[inner])[1]):
            if 1 not in counts or self.tokens[inner] == "[":
                return False
            if not match[0].startswith("0,"):
                readings = match[0].replace(",", "."), match[0].replace(",", ", ")
                reason = "Is this one number or two arguments? Write {} or {}.".format(*readings)
                raise self.source.error(reason, *match.span(), *readings)
        groups = _THOUSANDS.match(self.text, self.at)
        if groups and not re.search(r"(?<![0-9,])0,[0-9]|;", self.text):
            fixes = [groups[0].replace(",", mark) for mark in ("", ".")][: 3 - groups[0].count(",")]
            fixes = fixes or [groups[0].replace(",", "")]
            reason = f"A comma can mark thousands or decimals. Write {' or '.join(fixes)}."
            raise self.source.error(reason, *groups.span(), *fixes)
        return True

    def has_clear_separator(self, start: int) -> bool:
        """Whether the arguments from `start` on are parted by ; or by a comma not between digits."""
        depth = 0
        for mark in re.finditer(r"[()\[\]{};]|(?<![0-9]),|,(?![0-9])", self.text[start:]):
            depth += (mark[0] in "([{") - (mark[0] in ")]}")
            if depth < 0 or (depth == 0 and mark[0] in ",;"):
                return depth == 0
        return False

    def word(self, word: str) -> None:
        end = self.at + len(word)
        if self.follows("BASE"):  # the b of log_bx
            self.emit("NAME", word[0], 1)
        elif function := function_named(word, self.text[end:]):
            self.function(function, word)
        else:
            if (long := _WORD_WITH_DIGITS.match(self.text, self.at)) and long[
                0
            ].lower() in SPELLINGS:
                self.emit("FUNCTION", SPELLINGS[long[0].lower()], len(long[0]))
                return
            for piece in split_word(self.source, self.at, end):
                if is_function(piece):
                    self.function(SPELLINGS[piece.lower()], piece)
                elif piece.lower() == "pi":
                    self.emit("CONSTANT", "π", 2)
                else:
                    self.name(piece, len(piece))

    def function(self, name: str, spelling: str) -> None:
        """A function, with any digits that belong to its name, as in log10."""
        long = _WORD_WITH_DIGITS.match(self.text, self.at)
        if not long or not long[0][len(spelling)].isdigit():
            self.emit("FUNCTION", name, len(spelling))
            return
        digits, after = long[0][len(spelling) :], self.text[long.end() :]
        bracketed = after.lstrip().startswith(("(", "[", "{"))
        if long[0].lower() in UNSUPPORTED and bracketed:
            raise unsupported(self.source, *long.span())
        if long[0].lower() in SPELLINGS and (
            bracketed or name == "log" and (digits != "2" or re.match(r"\s+\w|\s*\|", after))
        ):
            self.emit("FUNCTION", SPELLINGS[long[0].lower()], len(long[0]))
        elif name == "log" and after.startswith(("(", "[")):
            self.emit("FUNCTION", name, len(spelling))
            self.emit("BASE", "_", 0)
        elif after.startswith(("(", "[")) or name == "log" and re.match(r"\s*[A-Za-z]", after):
            fixes = f"{spelling}{'_' if name == 'log' else '^'}{digits} ", f"{spelling} {digits}"
            reason = (
                f"{long[0]} can be read in two ways. Write {fixes[0]}… or {spelling}({digits}…)."
            )
            raise self.source.error(reason, *long.span(), *fixes)
        else:
            self.emit("FUNCTION", name, len(spelling))

    def name(self, name: str, length: int) -> None:
        """A variable or a parameter, with its subscript if it has one."""
        if match := _SUBSCRIPT.match(self.text, self.at + length):
            braced, bare, digits = match.groups()
            length += len(match[0])
            if (
                bare
                and bare.isalpha()
                and bare != "max"
                and (bare[-1] == "x" or "\\" in self.source.typed)
            ):
                bare, length = bare[0], length - len(bare) + 1  # a_nx, and TeX's k_BT
            subscript = "".join(GREEK.get(c, c) for c in braced or bare or "")
            if not subscript.isascii():
                raise self.source.error(_HINTS["_"], match.start())
            name += digits or f"_{subscript}"
        self.emit("NAME", name, length)
