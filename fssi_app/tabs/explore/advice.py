"""The Explore tab's message: a refusal, buttons that would correct it, warnings and notes."""

import math
from collections.abc import Iterable
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from fssi_app.examples import ADAPT
from fssi_app.problem import EndError, Problem, end_as_text
from fssi_app.tabs.explore.model import Study
from fssi_app.widgets.parts import box, button, discard, paragraphs
from fssi_app.widgets.store import Store, explain
from fssi_app.wording import plain, shorten
from fssi_core import DomainError, FormulaError, parse
from fssi_core.internal import EquationError, digits_apart, joined_words

Offers = dict[str, dict[str, Any]]  # a button's label, and the settings that it changes
MANY_DECADES = 1e4  # beyond it, 1e-6 of the domain's width leaves the smallest x under 2 digits


class Advice(widgets.Box):
    """Its class fssi-at-f, -a or -b makes the style sheet put it under the box at fault."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._refusal, self._remarks = widgets.HTML(), widgets.HTML()
        self._buttons = box("fssi-wrap fssi-offers")
        self._offers: Offers = {}
        self._standing = ""
        super().__init__([self._refusal, self._buttons, self._remarks])
        self.add_class("fssi-message")

    def show(
        self,
        error: Exception | None = None,
        *,
        lesson: str = "",
        offers: Offers | None = None,
        warnings: Iterable[str] = (),
        notes: Iterable[str] = (),
    ) -> None:
        """Replace the whole message."""
        # The buttons come straight after what they answer: the refusal, or else the lesson.
        self._standing = _refusal_html(error) or paragraphs("fssi-note", [lesson])
        self._refusal.value = self._standing
        self._remarks.value = (
            paragraphs("fssi-note", [lesson if error else ""])
            + paragraphs("fssi-warning", warnings)
            + paragraphs("fssi-note", notes)
        )
        self._offer(offers or {})
        at_fault = error.key if isinstance(error, EndError) else None
        at_fault = "f" if isinstance(error, FormulaError) else at_fault
        self._dom_classes = ("fssi-message", *([f"fssi-at-{at_fault}"] if at_fault else []))

    def add_refusal(self, reason: str) -> None:
        """Put one more refusal on top, until the next `show`."""
        self._refusal.value = paragraphs("fssi-refusal", [reason]) + self._standing

    def _offer(self, offers: Offers) -> None:
        """Relabel the buttons that are there, so that they do not blink while a slider moves."""
        self._offers = offers
        old = self._buttons.children
        new = [button("", partial(self._take, k)) for k in range(len(old), len(offers))]
        shown = [*old[: len(offers)], *new]
        for offer, label in zip(shown, offers, strict=True):
            with offer.hold_sync():
                offer.description, offer.tooltip = shorten(label, 80), label
        self._buttons.children = shown
        for spare in old[len(offers) :]:
            discard(spare)

    def _take(self, index: int, _: object) -> None:
        self._store.guarded(lambda: self._store.change(**list(self._offers.values())[index]))()


def offers_for(error: Exception, problem: Problem | None) -> Offers:
    """A button for each formula that may have been meant, or each piece that would work."""
    if isinstance(error, EquationError):
        return {f"Solve {text} = 0": {"f": text, "y": "0"} for text in error.suggestions}
    if isinstance(error, FormulaError):
        names = name_offers(error.text)
        named = [change["f"] for change in names.values()]
        meant = [t for t in error.suggestions if t not in named and (not names or _can_be_read(t))]
        return names | {f"Use {text}": {"f": text} for text in meant}
    if not isinstance(error, DomainError) or problem is None:
        return {}
    digits = digits_apart(end for piece in error.pieces for end in piece)
    offers = {}
    for piece in error.pieces:
        moves = zip("ab", piece, (problem.a, problem.b), strict=True)
        label = f"Use [{plain(piece[0], digits)}, {plain(piece[1], digits)}]"
        offers[label] = {key: end_as_text(new) for key, new, old in moves if new != old}
    return offers | name_offers(problem.formula.text)


def _can_be_read(text: str) -> bool:
    try:
        parse(text)
    except FormulaError:
        return False
    return True


def name_offers(text: str) -> Offers:
    """A button that makes a word such as Km one name, with its own slider."""
    offers: Offers = {}
    for words, texts in joined_words(text).items():
        names = f"{', '.join(words[:-1])} and {words[-1]} as names"
        label = f"Read {names if words[1:] else words[0] + ' as one name'}"
        offers |= {f"Use {each}" if texts[1:] else label: {"f": each} for each in texts}
    return offers


def better_knots(study: Study) -> Offers:
    """A way out where f is so flat or so steep that an even grid follows it badly."""
    S, n_min = study.inverse, study.report.n_min
    if S.monotonic and (n_min is None or n_min < S.n):
        return {}
    low, high = sorted(map(abs, (study.problem.a, study.problem.b)))
    if study.problem.a * study.problem.b > 0 and high > MANY_DECADES * low:
        return {ADAPT: {"rtol": 1e-6}}
    tol = float(f"1e{round(math.log10(study.problem.b - study.problem.a)) - 6}")
    return {ADAPT: {"tol": min(max(tol, 1e-16), 1e16)}}


def _refusal_html(error: Exception | None) -> str:
    if error is None:
        return ""
    if isinstance(error, DomainError) and error.pieces:  # the buttons name them
        return paragraphs("fssi-refusal", [f"{error.reason} Try a piece that works:"])
    if not isinstance(error, FormulaError):
        return paragraphs("fssi-refusal", [explain(error)])
    place = ""
    if (at := error.position) is not None:
        text = "".join(c if c.isprintable() else " " for c in error.text)
        before = text[:at] if at <= 24 else "…" + text[at - 23 : at]
        fault, after = text[at : at + 1] or " ", shorten(text[at + 1 :], 16)
        place = f"<code>{escape(before)}<mark>{escape(fault)}</mark>{escape(after)}</code>"
    return f'<p class="fssi-refusal">{place}{escape(error.reason)}</p>'
