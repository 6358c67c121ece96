"""Notations that are not read, and what to write in their place."""

import re

from fssi_core.exceptions import FormulaError

HINTS = {
    "≈": "Write = in place of ≈.",
    "%": "% is a percentage in some tools and a remainder in others. Write /100, or use floor.",
    "'′’": "Primes and quotes are not read. Type the function itself; its derivatives follow.",
    "±∓": "A function has one value: choose + or -.",
    "∞": "Infinity is not a number that a formula can hold.",
    ".": "This point is not part of a number. For a product, write *.",
    ":": "For a division, write /.",
    "_": "A subscript is letters or digits after a letter, as in x_0.",
}
_NUMBER = r"-?\d+(?:[.,]\d+)?(?:E[-+]\d+)?"
_TREND = rf"^(\s*(?:y\s*=\s*)?{_NUMBER})"
# One argument. ++ and *+ never backtrack: trying each comma as the separator could take minutes.
_ITEM = r"((?:[^(),;]|,(?=[^()]*;)|\([^()]*\))++)[,;]\s*+"
_CUMULATIVE = r"(?:TRUE(?:\(\))?|1)\s*\)"
_NORMAL = "The cumulative normal distribution is normcdf(z) here."
_LOST_POWER = "The trendline's power was lost in pasting. Write it with ^."
# The pattern, the reason, and what replaces the match in the offer. The first that matches counts.
_OFFERS = (
    (
        r"(?:'[^']+'|\b[^\W\d]\w+)!(?=\$?[A-Z]{1,3}\$?\d)",
        "A sheet's name is not read. Leave it out, and keep different cells' names different.",
        "",
    ),
    (rf"(?i)\bNORM\.S\.DIST\({_ITEM}{_CUMULATIVE}", _NORMAL, r"normcdf(\1)"),
    (rf"(?i)\bNORM\.?DIST\({_ITEM * 3}{_CUMULATIVE}", _NORMAL, r"normcdf((\1-(\2))/(\3))"),
    (r"(?i)\bNORM\.(S\.)?(DIST|INV)\b", f"{_NORMAL} Invert it to get its quantiles.", None),
    (rf"{_TREND}e(?=-?\d+[.,E])({_NUMBER})x\s*$", _LOST_POWER, r"\1 e^(\2x)"),
    (rf"{_TREND}x(\d+[.,]\d+)\s*$", _LOST_POWER, r"\1 x^\2"),
    (
        r"^([^<>≤≥\\]*[^<>≤≥\\\s,]),?\s+(?:for|when)\s([^,;<>≤≥]+[<>≤≥][^,;]+)$",
        "Give the range of the variable as the domain, or put the condition in braces.",
        r"\1 {\2}",
    ),
    (r"^[^\\]*\sfor\s", "for is not read. Write cases as {x < 0: x, x ≥ 0: 2x}.", None),
)


def refuse_with_offer(typed: str) -> None:
    for pattern, reason, fix in _OFFERS:
        if match := re.search(pattern, typed):
            offers = [] if fix is None else [re.sub(pattern, fix, typed)]
            advice = "".join(f" Try {offer}" for offer in offers if len(offer) <= 60)
            raise FormulaError(reason + advice, typed, match.start(), offers)
