"""Cuts cleaned text into the grammar's tokens."""

import re
from collections.abc import Collection

from lark import Token

from fssi_core.formula.names import FORMS, GREEK, SPELLINGS, UNSUPPORTED, plain_name
from fssi_core.formula.offers import HINTS
from fssi_core.formula.text.cleaning import CLOSE_BAR, EULER, FRACTION, OPEN_BAR, ROOT
from fssi_core.formula.text.conditions import COMPARISONS, CONDITION_SIGNS, keyword_at
from fssi_core.formula.text.numerals import has_semicolon, number_at
from fssi_core.formula.text.source import Source
from fssi_core.formula.text.words import (
    declared_start,
    function_named,
    is_called,
    is_function,
    longest_of,
    split_word,
    unknown_command,
    unknown_function,
)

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
_SIGN = re.compile(longest_of(_SIGNS))
_CONDITION_SIGN = re.compile(longest_of(CONDITION_SIGNS))
_STARTS_NUMBER = re.compile(r"\.?[0-9]")
_WORD = re.compile("[A-Za-z]+")
IDENTIFIER = re.compile(r"(?:Δ ?)?(?!π)[A-Za-zΑ-ω](?:(?!π)[A-Za-z0-9Α-ω]|_\{ *\w+ *\}|_(?=\w))*")
_WORD_WITH_DIGITS = re.compile("(?i)expm1|log1p|deg2rad|rad2deg")
_DIGITS = re.compile(r"([0-9]+)(?=(\s*[(\[{⟦]|\s*[^\W\d])?)")
_SUBSCRIPT = re.compile(r"\s*_\s*(?:[{(]\s*([^\W_]+)\s*[})]|([0-9]+|[A-Za-z]+|[α-ω]))|([0-9]+)")
_ENDS_OPERAND = {"NUMBER", "NAME", "CONSTANT", "CLOSE", "CLOSE_BAR", "POSTFIX"}
_NOT_MATHEMATICS = re.compile(r"""__|["@#]|</?[A-Za-z]+(?:>| \w+=[^=])|[A-Za-z)]\.[A-Za-z_]{2}""")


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
        self.comparing: set[int] = set()  # and where those are that hold a comparison
        self.compares = bool(re.search("[<>≤≥≠=]", self.text[start:]))

    def emit(self, kind: str, value: str, length: int) -> None:
        token = Token(kind, value, self.at, end_pos=self.at + length)
        if kind.startswith("OPEN"):
            self.open.append(len(self.tokens))
        elif kind.startswith("CLOSE"):
            self.close(token)
        elif kind == "COMPARE":
            self.comparing.update(self.open[-1:])
        self.tokens.append(token)
        self.at += length

    def follows(self, *kinds: str) -> bool:
        return bool(self.tokens) and self.tokens[-1].type in kinds

    def step(self) -> None:
        character = self.text[self.at]
        if character == " ":
            self.at += 1
        elif _STARTS_NUMBER.match(self.text, self.at):
            self.number(number_at(self.source, self.at, *self.innermost_call()))
        elif self.compares and (sign := _CONDITION_SIGN.match(self.text, self.at)):
            self.emit(CONDITION_SIGNS[sign[0]], COMPARISONS.get(sign[0], sign[0]), len(sign[0]))
        elif word := self.declared_name():
            self.emit("NAME", plain_name(word[0]), len(word[0]))
        elif key := keyword_at(self.text, self.at, self.follows(*_ENDS_OPERAND), self.compares):
            self.emit(*key)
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
        elif bars := self.bars_for_or():
            self.emit("OR", "or", len(bars[0]))
        elif character == "|":
            self.emit("CLOSE_BAR" if self.bar_closes() else "OPEN_BAR", "|", 1)
        elif character == "_" and self.follows("FUNCTION", "CLOSE", "NUMBER"):
            self.emit("BASE", "_", 1)
        else:
            raise self.unexpected(character)

    def declared_name(self) -> re.Match[str] | None:
        word = IDENTIFIER.match(self.text, self.at)
        if not word or len(word[0]) < 2 or plain_name(word[0]) not in self.source.names - {"pi"}:
            return None
        return None if is_called(word[0], self.text[word.end() :]) else word

    def bars_for_or(self) -> re.Match[str] | None:
        """The bars of (x < 0) | (x > 1) and x < 0 || x > 1, which are no absolute value."""
        is_in_bars = self.open and self.tokens[self.open[-1]] == "|"
        has_compared = any(token.type == "COMPARE" for token in self.tokens)
        if is_in_bars or not has_compared or not self.follows(*_ENDS_OPERAND):
            return None
        return re.compile(r"\|\||\|(?=[^|]*[<>≤≥≠=])").match(self.text, self.at)

    def innermost_call(self) -> tuple[int, Collection[int]]:
        """Where the innermost open bracket is, and how many arguments it may hold."""
        for i in reversed(self.open):
            is_desmos = self.tokens[i] == "{" and i in self.comparing
            if is_desmos or i and self.tokens[i - 1].type == "LIST_FUNCTION":
                if not has_semicolon(self.text[span(self.tokens[i])[1] :]):
                    return span(self.tokens[i])[0], []
                break
        inner = self.open[-1] if self.open else 0
        if inner and self.tokens[inner - 1].type == "FUNCTION":
            return span(self.tokens[inner])[0], FORMS[self.tokens[inner - 1]]
        return 0, [1]

    def unexpected(self, character: str) -> Exception:
        if character == "\\" and (command := _WORD.match(self.text, self.at + 1)):
            return unknown_command(self.source, self.at, command.end())
        other = f"The character {character!r} has no meaning in a formula. Remove or retype it."
        hint = next((hint for signs, hint in HINTS.items() if character in signs), other)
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
        # In |2|x| - 1| the second bar opens, since the third looks like one that closes.
        rest, unclosed = self.text[self.at + 1 :], sum(self.tokens[i] == "|" for i in self.open)
        return not (rest.count("|") > unclosed and re.match(r"\w([^|]*[\w)])?\|\s*[-+*/^|]", rest))

    def number(self, digits: str) -> None:
        if self.follows("NUMBER") and not self.ends_function_head():
            reason = "Two numbers stand side by side. Join them, or put an operator between them."
            raise self.source.error(reason, self.at)
        if digits[0] == "." and self.follows(*_ENDS_OPERAND) and self.text[self.at - 1] != " ":
            raise self.unexpected(".")
        self.emit("NUMBER", digits.replace(",", "."), len(digits))

    def ends_function_head(self) -> bool:
        """Whether the last number was the 2 of sin^2 or log_2, so that an argument may follow."""
        before = [token.type for token in self.tokens[-4:-1] if token.type != "SIGN"]
        return before[-2:] in (["FUNCTION", "POWER"], ["FUNCTION", "BASE"])

    def word(self, word: str) -> None:
        end = self.at + len(word)
        if self.follows("BASE") and word != "pi":  # the b of log_bx
            self.emit("NAME", word[0], 1)
        elif name := _WORD_WITH_DIGITS.match(self.text, self.at):
            self.emit("FUNCTION", SPELLINGS[name[0].lower()], len(name[0]))
        elif function_named(word, self.text[end:]):
            self.function(word)
        elif word[0] == "x" and len(word) > 1 and self.is_function_at(self.at + 1, end):
            self.name("x", 1)
        else:
            for piece in split_word(self.source, self.at, end):
                if is_function(piece):
                    self.function(piece)
                elif piece.lower() == "pi":
                    self.emit("CONSTANT", "π", 2)
                else:
                    self.name(piece, len(piece))

    def is_function_at(self, start: int, end: int) -> bool:
        named = function_named(self.text[start:end], self.text[end:])
        listed = keyword_at(self.text, start, False, False)
        return bool(named or listed or _WORD_WITH_DIGITS.match(self.text, start))

    def function(self, spelling: str) -> None:
        """A function. Digits after it may be its base (log10), a lost power or its argument."""
        name, end = SPELLINGS[spelling.lower()], self.at + len(spelling)
        match = _DIGITS.match(self.text, end)
        digits, following = match.groups("") if match else ("", "")
        whole, bracketed = spelling + digits, following.endswith(tuple("([{⟦"))
        usual_base = (digits == "10" and following) or (digits == "2" and following[:1] == " ")
        if name == "log" and (bracketed or usual_base):
            self.emit("FUNCTION", name, len(spelling))
            self.emit("BASE", "_", 0)
        elif bracketed and whole.lower() in SPELLINGS:
            self.emit("FUNCTION", SPELLINGS[whole.lower()], len(whole))
        elif bracketed and whole.lower() in UNSUPPORTED:
            raise unknown_function(self.source, self.at, self.at + len(whole))
        elif bracketed or (name == "log" and following):
            readings = f"{spelling}{'_' if name == 'log' else '^'}{digits} ", f"{spelling} {digits}"
            raise self.source.two_readings(self.at, self.at + len(whole), *readings)
        else:
            self.emit("FUNCTION", name, len(spelling))

    def name(self, name: str, length: int) -> None:
        """A variable or a parameter, with its subscript if it has one."""
        if match := _SUBSCRIPT.match(self.text, self.at + length):
            braced, bare, digits = match.groups("")
            length += len(match[0])
            one_letter = bare.endswith("x") or "\\" in self.source.typed  # a_nx, and TeX's k_BT
            if one_letter and bare.isalpha() and bare not in ("max", "min"):
                bare, length = bare[0], length - len(bare) + 1
            elif parts := declared_start(self.source, name, bare):
                self.glued_names(*parts, length)
                return
            subscript = "".join(GREEK.get(c, c) for c in braced or bare)
            if not subscript.isascii():
                raise self.source.error(HINTS["_"], match.start())
            name += digits or f"_{subscript}"
        self.emit("NAME", name, length)

    def glued_names(self, first: str, second: str, length: int) -> None:
        """The k_B and T of k_BT. After a slash, such a word divides as a whole."""
        word, rest = self.text[self.at : self.at + length], self.text[self.at + length :]
        grouped = self.follows("DIVIDE") and not re.match(r"\s*(\.?\^|\*\*)|[_\d]", rest)
        self.source.note(f"{word} is read as the product {first}·{second}.")
        if grouped:
            self.emit("OPEN", "(", 0)
        self.emit("NAME", first, length - len(second))
        self.name(second, len(second))
        if grouped:
            self.emit("CLOSE", ")", 0)
