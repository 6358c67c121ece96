"""The Race tab: FSSI against three root finders, run on a button."""

from html import escape

import ipywidgets as widgets

from fssi_app.problem import Problem, describe, read_problem
from fssi_app.settings import Settings
from fssi_app.tabs.race.model import run_race
from fssi_app.tabs.race.plots import NO_RACE, bare_verdict, faster, speedup_scene, time_scene
from fssi_app.tabs.race.results import BARE, FSSI, LOOP, RIVALS, VECTORISED, Race, about, duration
from fssi_app.widgets.example_menu import ExampleMenu
from fssi_app.widgets.live_plot import LivePlot
from fssi_app.widgets.parts import Message, box, button, mark, styled
from fssi_app.widgets.sliders import Slider
from fssi_app.widgets.store import Store
from fssi_app.widgets.tiles import hint, table_html
from fssi_app.wording import plain, scientific
from fssi_core import DomainError, FSSIError

PLOT_SIZE = (520, 480)
GUESSES = {"a straight line": "line", "the domain's middle": "middle", "x = y": "y"}
HEAD = (
    "method",
    "largest N",
    "time per value",
    "FSSI was",
    "break-even N (no checks)",
    "error",
    "failed",
)
RULES = """
<p class="fssi-heading">The rules</p>
<p>All five solve f(x)&nbsp;=&nbsp;y for the same y, to the same accuracy in x.
An answer that misses it is a failure.</p>
<p>FSSI starts from nothing: its time includes checking the domain and building the spline.</p>
<p><b>No checks</b> is the paper's algorithm alone, with the right n given to it.
In the paper, it won from N&nbsp;=&nbsp;2.</p>
<p class="fssi-hint">A method drops out when its next run would not fit in the time.
A busy computer gives rough timings.</p>
"""


class RaceTab:
    """Nothing is timed until the button is pressed."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self.race: Race | None = None
        self._raced: tuple[Problem, float, str] | None = None
        self._described = ""
        self.example = ExampleMenu(store, "f", "(your own, from Explore)")
        self.problem = hint("", "fssi-source")
        accuracies = [float(f"1e{k}") for k in range(-14, -2)]
        self.tol = Slider(
            store, "race_tol", "accuracy", accuracies, tooltip="The error allowed in x"
        )
        self.budget = Slider(
            store,
            "budget",
            "seconds",
            [1, 2, 3, 5, 10, 20, 30],
            tooltip="The time for the whole race",
        )
        self.guess = widgets.Dropdown(options=list(GUESSES.items()), description="Newton starts at")
        store.bind(styled(self.guess, "fssi-wide-label"), "guess")
        self.run = styled(button("Run the race", store.guarded(self._run)), "fssi-run")
        self.run.button_style = "primary"
        self.progress = widgets.FloatProgress(max=1, description="Ready")
        self.message = Message()

        self.headline = styled(widgets.HTML(), "fssi-headline", "fssi-says")
        self.table = styled(widgets.HTML(), "fssi-scores")
        self.plots = [LivePlot(store, "race_time"), LivePlot(store, "race_speedup")]
        self._show_plots(NO_RACE)
        self.table.value = table_html(HEAD, [(name, *"––––––") for name in NO_RACE.laps])
        side = box(
            "fssi-side",
            *(self.example, self.problem, self.tol, self.budget, self.guess, self.run),
            *(self.progress, self.message, styled(widgets.HTML(RULES), "fssi-lesson")),
        )
        main = box("fssi-main", self.headline, box("fssi-plots", *self.plots), self.table)
        self.widget = box("fssi-tab fssi-race", side, main)

    def show(self, settings: Settings) -> None:
        """Show what would be raced, and fade a result that was for something else."""
        self.example.show(settings)
        self.tol.show(settings.race_tol)
        self.budget.show(settings.budget)
        self.guess.value = settings.guess
        problem = None
        try:
            problem = read_problem(settings)
            self.problem.value = f"<code>{escape(describe(settings, problem))}</code>"
            self.message.show()
        except FSSIError as error:
            self.problem.value = ""
            self.refuse(f"{error.reason} Correct it in Explore.")
        self.run.disabled = problem is None
        is_fresh = self._raced == (problem, settings.race_tol, settings.guess)
        for part in (self.table, *self.plots):
            mark(part, "fssi-stale", self.race is not None and not is_fresh)
        if self.race and is_fresh:
            self._say(*_headline(self.race))
            self.message.show(notes=self.race.notes)
        elif self.race:
            self._say("Run the race again for these settings.", f"Faded: {self._described}.")
        else:
            self._say(
                "For how many values is a spline faster than Newton's method?",
                "FSSI needs time to set up, and then each value is quick. Newton's method starts "
                "again for every value. Make a guess, then press “Run the race”.",
            )

    def refuse(self, reason: str) -> None:
        """Say why the last action failed."""
        self.message.show(reason)

    def hide(self) -> None:
        """Nothing here runs by itself."""

    def _run(self) -> None:
        settings = self._store.settings
        problem = read_problem(settings)
        self.run.disabled = True  # or a second press would queue a second race
        try:
            self.race = run_race(
                problem.formula,
                (problem.a, problem.b),
                problem.params,
                tol=settings.race_tol,
                budget=settings.budget,
                guess=settings.guess,
                progress=self._report,
            )
        except FSSIError as error:
            self._report(0, "Stopped")
            # The race is always with the cubic, so the advice to change the spline does not apply.
            advice = (
                "Ask for less accuracy." if error.kind == "too many intervals" else error.advice
            )
            where = "The domain is set in Explore." if isinstance(error, DomainError) else ""
            self.refuse(" ".join(filter(None, (error.reason, advice, where))))
            return
        finally:
            self.run.disabled = False
        self._raced = problem, settings.race_tol, settings.guess
        self._described = f"{describe(settings, problem)}, to {plain(settings.race_tol)}"
        self._show_plots(self.race)
        names = list(self.race.laps)
        failing = [k for k, name in enumerate(names) if self.race.failures(name)[0]]
        self.table.value = table_html(HEAD, [_scores(self.race, name) for name in names], failing)
        self._store.replace(settings)

    def _show_plots(self, race: Race) -> None:
        for plot, scene in zip(self.plots, (time_scene, speedup_scene), strict=True):
            plot.show(scene(race, PLOT_SIZE))

    def _report(self, share: float, words: str) -> None:
        with self.progress.hold_sync():
            self.progress.value, self.progress.description = share, words

    def _say(self, headline: str, more: str) -> None:
        self.headline.value = f'<p class="fssi-heading">{escape(headline)}</p><p>{escape(more)}</p>'


def _headline(race: Race) -> tuple[str, str]:
    """The result in one sentence, and the details."""
    evens = {name: race.break_even(name) for name in RIVALS}
    if None not in evens.values():
        last = max(N or 0 for N in evens.values())
        headline = f"FSSI beats all three rivals from about {about(last)} values."
    elif first := evens[LOOP]:
        headline = (
            f"FSSI beats the Newton loop from about {about(first)} values, but not every rival."
        )
    else:
        headline = "In the time allowed, FSSI did not beat the Newton loop."
    more = f"Its set-up took {duration(race.setup)}, for {race.intervals:,} intervals. "
    more += f"{bare_verdict(race)} ".lstrip()
    newtons = race.failures(LOOP), race.failures(VECTORISED)
    failed, tried = max(newtons, key=lambda pair: pair[::-1])  # the longer run
    if failed:
        more += (
            f"Newton failed on {failed:,} of {tried:,} values, so its times are not for the whole "
            "job. Try another start."
        )
    elif tried:
        more += f"Newton solved all {tried:,} values."
    if any(lap.error > race.tol for run in race.laps.values() for lap in run):
        more += " An error above the accuracy asked for is rounding: y fixes x no better there."
    return headline, more


def _scores(race: Race, name: str) -> tuple[str, ...]:
    """One method's row of the table."""
    if not race.laps[name]:
        return name, "no time to run", *"–––––"
    lap, lead, even = race.laps[name][-1], "", ""
    if name != FSSI and race.speedups(name):
        lead = faster(race.speedups(name)[-1][1])
    if name in RIVALS and race.speedups(name):
        even = _break_even(race, name, FSSI)
        if race.speedups(name, BARE) and not race.failures(BARE)[0]:
            even += f" ({_break_even(race, name, BARE)})"
    error = "–" if lap.failures == lap.N else scientific(lap.error)
    share = f" ({plain(100 * lap.failures / lap.N, 2)}%)" if lap.failures else ""
    each = duration(lap.seconds / lap.N)
    return name, f"{lap.N:,}", each, lead, even, error, f"{lap.failures:,}{share}"


def _break_even(race: Race, rival: str, whose: str) -> str:
    N = race.break_even(rival, whose)
    return about(N) if N else f"not by {race.speedups(rival, whose)[-1][0]:,}"
