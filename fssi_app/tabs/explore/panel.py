"""The right-hand side of the Explore tab: f typeset, the summary, the working, and four plots."""

from collections.abc import Callable, Hashable
from functools import partial
from html import escape

import ipywidgets as widgets
import sympy

from fssi_app.figures.curves import Point
from fssi_app.figures.errors import error_scene
from fssi_app.figures.scene import Scene, Window
from fssi_app.problem import Problem
from fssi_app.server.postponing import Postponer
from fssi_app.tabs.explore.model import Study
from fssi_app.tabs.explore.plots import (
    convergence_scene,
    live_function,
    live_inverse,
    live_trouble,
    n_choices,
)
from fssi_app.tabs.explore.summary import formulas_html, summary_html
from fssi_app.widgets.live_plot import Drag, LivePlot
from fssi_app.widgets.parts import box, mark, plot_grid, styled
from fssi_app.widgets.store import Store
from fssi_app.wording import exact
from fssi_core import DomainError, Formula

# Each plot's name in a link, and on the button that shows it on a phone.
PLOTS = {"function": "f(x)", "inverse": "S(y)", "error": "Error", "convergence": "Error by n"}
NAMES = ("f", "f'", "f''", "f'''", "f^{(4)}")
SYMBOLS = (
    r"\(g\) is the true inverse, \(g^{(4)} = B/f'^4\), and "
    r"\(B = -15 f''^3/f'^3 + 10 f''' f''/f'^2 - f^{(4)}/f'\)"
)


class Results:
    """Each part is redone only when what it shows has changed."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self.pictures = {
            name: LivePlot(store, name, on_drag=self._drag, on_click=self._set_n) for name in PLOTS
        }
        self._drawn_from: dict[str, Hashable] = {}
        self._formula: Formula | None = None
        self._study: Study | None = None
        self._postponer = Postponer()

        self.reading = styled(widgets.HTMLMath(), "fssi-reading")
        self.toggle = widgets.ToggleButton(description="Derivatives and error formulas")
        self.toggle.observe(store.guarded(self._show_working), "value")
        self.derivatives = styled(widgets.HTMLMath(), "fssi-derivatives")
        self.formulas = styled(widgets.HTML(), "fssi-formulas")
        self._symbols = styled(widgets.HTMLMath(), "fssi-symbols")
        predictions = box("fssi-predictions", self.formulas, self._symbols)
        self._working = box("fssi-working fssi-hidden", self.derivatives, predictions)
        self.summary = styled(widgets.HTML(), "fssi-summary")
        self.stale = styled(widgets.HTML(), "fssi-stale-label")
        self.widget = box(
            "fssi-main",
            box("fssi-top", self.reading, styled(self.toggle, "fssi-disclosure")),
            self._working,
            box("fssi-verdict", self.summary, self.stale),
            plot_grid({PLOTS[name]: plot for name, plot in self.pictures.items()}),
        )

    def show_formula(self, formula: Formula) -> None:
        """Typeset f as it was read."""
        if formula is not self._formula:
            self._formula = formula
            self.reading.value = _equation(formula, 0)
            self._show_working()

    def show(self, study: Study, axis: str, point: Point | None) -> None:
        """Show a good result."""
        S, report = study.inverse, study.report
        is_new = self._study is not None and self._study.problem != study.problem
        self._study = study
        draw = partial(self._draw, more=self._drawn_from.get("convergence") is not S)
        draw("error", partial(error_scene, S, report, axis, study.sampled), (study, axis))
        draw("function", partial(live_function, study, point), (S, point))
        draw("inverse", partial(live_inverse, study, point), (S, point))
        last = partial(self._draw, "convergence", partial(convergence_scene, study), S)
        self._postponer.run(self._store.guarded(last), slow=is_new)  # a new f needs eight splines
        self.summary.value = summary_html(study)
        self._show_working()
        self._mark_stale("", fresh=self._dimmable())

    def show_refused(self, error: Exception, problem: Problem | None, last_good: str) -> None:
        """Keep the last good result, marked as stale. If f is the trouble, draw that instead."""
        fresh: list[widgets.DOMWidget] = [self.reading] if problem else []
        if problem and isinstance(error, DomainError) and error.troubles:
            self._draw("function", partial(live_trouble, problem, error), problem)
            fresh.append(self.pictures["function"])
        # Not "the last result": a visitor who came by a refused link has seen none.
        label = f"<b>Stale.</b> What is faded is for another input: {escape(last_good)}"
        self._mark_stale(label, fresh)

    def _draw(
        self, name: str, make: Callable[[Window], Scene], source: Hashable, more: bool = False
    ) -> None:
        if self._drawn_from.get(name) != source:
            self.pictures[name].show(make, more=more)
            self._drawn_from[name] = source

    def _drag(self, drag: Drag) -> None:
        """Each handle is named after the setting that it moves."""
        if drag.name == "n":
            self._set_n(drag.value)
        elif drag.name in ("a", "b", "y"):
            self._store.change(**{drag.name: exact(drag.value)})

    def _set_n(self, x: float, _y: float = 0) -> None:
        if scene := self.pictures["convergence"].scene:
            choices = n_choices(scene.x.low, scene.x.high)
            nearest = abs(scene.x.share(choices) - scene.x.share(x)).argmin()
            self._store.change(n=choices[nearest], tol=None, rtol=None)

    def _dimmable(self) -> list[widgets.DOMWidget]:
        return [self.reading, self.summary, self.formulas, *self.pictures.values()]

    def _mark_stale(self, label: str, fresh: list[widgets.DOMWidget]) -> None:
        self.stale.value = label
        for part in self._dimmable():
            mark(part, "fssi-stale", part not in fresh)

    def _show_working(self) -> None:
        if self.toggle.value and self._formula:
            equations = (f"<p>{_equation(self._formula, k)}</p>" for k in range(1, 5))
            self.derivatives.value = "".join(equations)
            self._symbols.value = SYMBOLS
        if self.toggle.value and self._study:
            self.formulas.value = formulas_html(self._study)
        mark(self._working, "fssi-hidden", not self.toggle.value)


def _equation(formula: Formula, order: int) -> str:
    latex = f"{NAMES[order]}({sympy.latex(formula.variable)}) = {formula.latex(order)}"
    return rf"\({escape(latex, quote=False)}\)"
