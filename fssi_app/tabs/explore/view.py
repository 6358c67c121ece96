"""The Explore tab: type f, move the sliders, see the inverse and its errors."""

import ipywidgets as widgets

from fssi_app.examples import kepler_lesson
from fssi_app.problem import Problem, describe, read_formula, read_problem
from fssi_app.settings import Settings
from fssi_app.tabs.explore.advice import Advice, better_knots, name_offers, offers_for
from fssi_app.tabs.explore.controls import Controls, MorePanel
from fssi_app.tabs.explore.model import Study, make_study, solve
from fssi_app.tabs.explore.panel import Results
from fssi_app.tabs.explore.share import SharePanel
from fssi_app.tabs.explore.summary import warnings_of
from fssi_app.time_limit import time_limit
from fssi_app.widgets.drawer import Drawer, HelpPanel
from fssi_app.widgets.parts import box, button, mark, styled
from fssi_app.widgets.store import Store
from fssi_core import Formula

GESTURES = "Point at a plot to read it, and drag across it to zoom. Drag the rings and the grips."
SEAMS = "The grid also has a knot wherever f changes from one case to the next, so n is {:,}."


class ExploreTab:
    """Takes the settings through the computation, and hands each outcome to its view."""

    def __init__(self, store: Store) -> None:
        self.study: Study | None = None  # the last good one
        self._described = ""
        self._is_stale = False
        self._slow_inputs: tuple[object, ...] = ()
        self.controls, self.advice, self.results = Controls(store), Advice(store), Results(store)
        self.drawer = Drawer(
            store,
            {
                "More": lambda: MorePanel(store),
                "Share": lambda: SharePanel(store, lambda: None if self._is_stale else self.study),
                "What can I type?": HelpPanel,
            },
        )
        invitation = button("See how it works, step by step", lambda _: store.change(tab="build"))
        styled(invitation, "fssi-invitation")
        hint = styled(widgets.HTML(f'<p class="fssi-hint">{GESTURES}</p>'), "fssi-gestures")
        parts = *self.controls.children, self.advice, hint, self.drawer.widget
        side = box("fssi-side", invitation, *parts)
        self.widget = box("fssi-tab fssi-explore", side, self.results.widget)

    def show(self, settings: Settings) -> None:
        """Show these settings, or why they are refused."""
        slow_inputs = settings.f, settings.tol, settings.rtol, settings.spline
        mark(self.results.widget, "fssi-busy", slow_inputs != self._slow_inputs)
        self._slow_inputs = slow_inputs
        try:
            self._work_out(settings)
            if self.study is None:  # a link that is refused: there is no earlier picture to keep
                self._work_out(Settings())
                self._work_out(settings)
            self.drawer.show(settings)
        finally:
            mark(self.results.widget, "fssi-busy", False)

    def refuse(self, reason: str) -> None:
        """Say why the last action failed."""
        self.advice.add_refusal(reason)

    def hide(self) -> None:
        """Nothing here runs by itself."""

    @time_limit()  # its own, since a refused link is followed by the first example
    def _work_out(self, settings: Settings) -> None:
        self.controls.show(settings)
        problem = None
        try:
            formula = read_formula(settings.f)
            self.controls.show_parameters(formula.parameters, settings)
            self.results.show_formula(formula)
            problem = read_problem(settings)
            self._show_study(settings, make_study(problem, settings, self.study))
        except Exception as error:
            self._show_refusal(error, problem)

    def _show_study(self, settings: Settings, study: Study) -> None:
        solution = solve(study, settings.y)
        self.results.show(study, settings.axis, solution.point)
        self.study, self._is_stale = study, False
        self._described = f"{describe(settings, study.problem)}, n = {study.inverse.n:,}"
        is_even = study.request[0] is not None
        if not is_even:
            self.controls.n.show(study.inverse.n)
        self.controls.show_answer(solution, study.inverse.image)
        lesson, offers = kepler_lesson(study.problem)
        seams = [SEAMS.format(study.inverse.n)] if is_even and study.inverse.n > settings.n else []
        self.advice.show(
            lesson=lesson if is_even else "",
            offers=name_offers(settings.f) | (offers | better_knots(study) if is_even else {}),
            warnings=warnings_of(study.report),
            notes=(*seams, *_notes(study.problem.formula)),
        )

    def _show_refusal(self, error: Exception, problem: Problem | None) -> None:
        self._is_stale = True
        self.controls.show_answer(None)
        lesson, offers = kepler_lesson(problem) if problem else ("", {})
        self.advice.show(
            error,
            lesson=lesson,
            offers=offers_for(error, problem) | offers,
            notes=_notes(problem.formula) if problem else (),
        )
        self.results.show_refused(error, problem, self._described)


def _notes(formula: Formula) -> tuple[str, ...]:
    if (name := formula.variable.name) == "x":
        return formula.notes
    return (*formula.notes, f"The variable is {name}. The plots and messages call it x.")
