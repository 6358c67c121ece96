"""The Build tab: seven steps, each with one large picture, a sentence or two, and its formulas."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from html import escape

import ipywidgets as widgets
import numpy as np

from fssi_app.examples import EXAMPLES, example_shown
from fssi_app.figures.curves import trouble_scene
from fssi_app.figures.scene import Scene
from fssi_app.problem import Problem, read_formula, read_problem
from fssi_app.settings import Settings
from fssi_app.tabs.build import plots, switching, words
from fssi_app.tabs.build.arches import arches_scene, place
from fssi_app.tabs.build.contest import SMALL_N, Contest, added, make_contest, moved, own_grid
from fssi_app.tabs.build.model import Spline, chosen_y, even_spline
from fssi_app.tabs.build.typeset import Words
from fssi_app.tabs.explore.advice import Advice, offers_for
from fssi_app.tabs.explore.controls import Controls
from fssi_app.widgets.live_plot import Drag, LivePlot
from fssi_app.widgets.parts import box, button, mark, styled
from fssi_app.widgets.store import Store
from fssi_app.wording import exact, plain
from fssi_core import DomainError
from fssi_core.internal import Array

# Each step's name in the list, and its heading.
STEPS = {
    1: ("Sample", "Sample f on a grid"),
    2: ("Switch", "Switch x and y"),
    3: ("Slopes", "Switch the slopes"),
    4: ("One cubic", "Join two knots with a cubic"),
    5: ("Evaluate", "Find x from y"),
    6: ("Check", "Check by a round trip"),
    7: ("Place the knots", "Place the knots yourself"),
}
# The picture and the words of steps 1 to 6. Steps 1 to 3 are about a knot, and the others about Y.
SHOWN: dict[int, tuple[Callable[..., Scene], Callable[..., Words]]] = {
    1: (switching.sample, words.sample),
    2: (switching.switch, words.switch),
    3: (switching.slopes, words.slopes),
    4: (plots.one_cubic, words.one_cubic),
    5: (plots.evaluate, words.evaluate),
    6: (plots.check, words.check),
}
TURNING = (2, 3)  # the steps whose picture turns over
CLASSES = ("fssi-tab", "fssi-build")
NO_ZOOM = {"zoom.build": ()}


class BuildTab:
    """Shows the step that the settings name, for the f of the Explore tab."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self.spline: Spline | None = None
        self.contest: Contest | None = None
        self._built_from: tuple[Problem, int] | None = None
        self._y_used = ""  # shown in its box in place of the default, which may not suit this f
        self._last_drawn: tuple[int, str] | None = None  # its step and formula

        self.controls, self.advice = Controls(store), Advice(store)
        for control in (self.controls.example, self.controls.n.slider, self.controls.n.typed):
            control.observe(self._drop_knots, "value")
        self.controls.y.observe(lambda change: self._choose_y(change["new"]), "value")
        self.picture = LivePlot(
            store, "build", on_drag=self._drag, on_click=self._click, on_remove=self._remove
        )
        self.locator = LivePlot(store, on_drag=self._locate)
        self.heading, self.sentences, self.formulas = (widgets.HTML() for _ in range(3))
        self.steps = [
            button(name, partial(self._go, step), f"Step {step}: {heading}")
            for step, (name, heading) in STEPS.items()
        ]
        self.back = button("Back", lambda _: self._go(store.settings.step - 1), "The step before")
        self.next = button("Next", lambda _: self._go(store.settings.step + 1), "The next step")
        self.next.button_style = "primary"
        self.again = button("Switch again", store.guarded(self._turn_again))
        self.add = button("Add a knot", store.guarded(self._halve_worst), "Halve the tallest arch")
        self.reset = button("Start again", self._drop_knots, "Use the even grid")

        side = box("fssi-side", box("fssi-steps", *self.steps), *self.controls.children)
        notes = box(
            "fssi-column fssi-notebook",
            styled(self.locator, "fssi-locator"),
            styled(self.formulas, "fssi-maths", "tex2jax_ignore", "mathjax_ignore"),
            box(
                "fssi-wrap fssi-actions",
                styled(self.again, "fssi-again"),
                styled(self.add, "fssi-for-knots"),
                styled(self.reset, "fssi-for-knots"),
            ),
            self.advice,
        )
        main = box(
            "fssi-stage",
            box("fssi-title", self.heading, self.back, self.next),
            styled(self.sentences, "fssi-sentences", "fssi-says"),
            styled(self.picture, "fssi-large"),
            notes,
        )
        self.widget = box(" ".join(CLASSES), side, main)

    def show(self, settings: Settings) -> None:
        """Show this step, or why f is refused."""
        step, problem = settings.step, None
        refused: tuple[str, ...] = ()
        try:
            self.controls.show_parameters(read_formula(settings.f).parameters, settings)
            problem = read_problem(settings)
            with np.errstate(all="ignore"):
                said, notes = self._draw(problem, settings)
            self.sentences.value = f"<p>{escape(said.sentences)}</p>"
            self.formulas.value = said.formulas
            too_fine = step == 6 and settings.n > SMALL_N and said.sentences == words.NO_GAP
            offers = {f"Use n = {SMALL_N}": {"n": SMALL_N}} if too_fine else {}
            self.advice.show(offers=offers, notes=notes)
        except Exception as error:
            refused = self._show_refusal(error, problem)
        y = self._y_used if self._y_used and settings.y == Settings().y else settings.y
        self.controls.show(replace(settings, tol=None, rtol=None, y=y))
        mark(self.controls.n, "fssi-automatic", step == 7 and bool(settings.knots))
        self.widget.set_trait("_dom_classes", (*CLASSES, f"fssi-step-{step}", *refused))
        self.heading.value = f"<h2><span>Step {step} of {len(STEPS)}</span> {STEPS[step][1]}</h2>"
        for number, item in enumerate(self.steps, 1):
            mark(item, "mod-active", number == step)
        self.back.disabled, self.next.disabled = step == 1, step == len(STEPS)
        self.reset.disabled = not settings.knots

    def refuse(self, reason: str) -> None:
        """Say why the last action failed."""
        self.advice.add_refusal(reason)

    def hide(self) -> None:
        """Nothing here runs by itself."""

    def _draw(self, problem: Problem, settings: Settings) -> tuple[Words, list[str]]:
        """Draw the step's pictures. Returns its words, and notes for the message."""
        step = settings.step
        is_new = self._last_drawn != (step, settings.f)
        self._last_drawn = step, settings.f
        notes: list[str] = [] if example_shown(settings) else [*problem.formula.notes]
        if settings.tol or settings.rtol or settings.spline != "cubic":
            notes.append("These steps use the paper's cubic and n, whatever Explore is set to.")
        if step == 7:
            grid, note = own_grid(problem, settings.knots, settings.n)
            self.contest = make_contest(problem, grid, self.contest)
            self.picture.show(arches_scene(self.contest))
            return place(self.contest), [note, *notes]
        if self.spline is None or self._built_from != (problem, settings.n):
            self.spline, self._built_from = even_spline(problem, settings.n), (problem, settings.n)
        S = self.spline
        Y, typed = chosen_y(S, settings.y)
        ends = f"from {plain(S.y[0])} to {plain(S.y[-1])}"
        hint = f"<i>y must be a number {ends}. The picture uses {exact(Y)}.</i>"
        self.controls.answer.value = "" if typed or settings.y == Settings().y else hint
        self._y_used = exact(Y)
        draw, say = SHOWN[step]
        self.picture.show(partial(draw, S, Y), "turn" if is_new and step in TURNING else "")
        if step <= 3:
            knots = switching.drawn(S, self.picture.window, "x" if step == 1 else "y").knots
            return say(S, switching.chosen_knot(S, Y, knots)), notes
        if step != 5:
            self.locator.show(plots.whole(S, Y))
        return say(S, Y), notes

    def _show_refusal(self, error: Exception, problem: Problem | None) -> tuple[str, ...]:
        """Say why, and offer buttons that correct it. Returns the CSS classes for that state."""
        name, example = next(iter(EXAMPLES.items()))
        start_again = {f"Use {name}": example | {"knots": ()}}
        self.advice.show(error, offers=offers_for(error, problem) or start_again)
        self.sentences.value = "<p>This step needs a function that can be inverted.</p>"
        self.formulas.value = self.controls.answer.value = ""
        self.spline = self.contest = self._last_drawn = None
        if not (problem and isinstance(error, DomainError) and error.troubles):
            return "fssi-refused", "fssi-blank"
        f, domain = problem.function(), (problem.a, problem.b)
        self.picture.show(partial(trouble_scene, f, domain, error.troubles, error.pieces))
        return ("fssi-refused",)

    def _go(self, step: int, _button: object = None) -> None:
        self._store.change(step=min(max(step, 1), len(STEPS)), **NO_ZOOM)

    def _turn_again(self) -> None:
        self._store.change()  # first a still picture, so that the turn is a change
        self._last_drawn = None
        self._store.change()

    def _drag(self, drag: Drag) -> None:
        if drag.name == "knot" and (S := self.spline):
            places = S.x if self._store.settings.step == 1 else S.y
            self._set_y(S.beside(int(np.abs(places - drag.value).argmin())))
        elif drag.name == "y":
            self._set_y(drag.value)
        elif self.contest and (k := self._inner_knot(drag.name)):
            self._set_knots(moved(self.contest.yours.grid, k, drag.value))

    def _locate(self, drag: Drag) -> None:
        self._set_y(drag.value, **NO_ZOOM)

    def _click(self, x: float, _y: float) -> None:
        if self._store.settings.step == 5:
            self._set_y(x)
        elif self._store.settings.step == 7 and self.contest:
            self._set_knots(added(self.contest.yours.grid, x))

    def _remove(self, name: str) -> None:
        if self.contest and (k := self._inner_knot(name)):
            self._set_knots(np.delete(self.contest.yours.grid, k))

    def _halve_worst(self) -> None:
        if self.contest:
            yours = self.contest.yours
            self._set_knots(added(yours.grid, yours.worst_ends.mean()))

    def _inner_knot(self, name: str) -> int:
        """The index of the knot whose handle has this name, or 0 if it has gone."""
        known = self.contest and name.isdecimal() and int(name) < self.contest.yours.S.n
        return int(name) if known else 0

    def _set_y(self, y: float, **more: object) -> None:
        if S := self.spline:
            self._choose_y(exact(float(np.clip(y, S.y[0], S.y[-1]))), **more)

    def _choose_y(self, text: str, **more: object) -> None:
        """Write 1 as "1.0": the default text, "1", would mean that no y has been chosen."""
        self._store.change(y=f"{text}.0" if text == Settings().y else text, **more)

    def _drop_knots(self, _change: object) -> None:
        if self._store.settings.knots:
            self._store.change(knots=())

    def _set_knots(self, grid: Array) -> None:
        self._store.change(knots=grid.tolist())
