"""The Orbit tab: Kepler's equation at work, and what the spline's error does to a position."""

import ipywidgets as widgets

from fssi_app.settings import Settings
from fssi_app.tabs.orbit.diagram import anomaly, degrees, orbit_scene
from fssi_app.tabs.orbit.model import (
    BODIES,
    TURN,
    VISITORS,
    Body,
    Flyby,
    Orbit,
    body_with,
    distance,
    make_orbit,
)
from fssi_app.tabs.orbit.plots import anomaly_scene, miss_scene
from fssi_app.widgets.live_plot import LivePlot
from fssi_app.widgets.parts import Message, box, plot_grid, styled
from fssi_app.widgets.sliders import ELLIPSE_STOPS, N_STOPS, Slider
from fssi_app.widgets.store import Store
from fssi_app.widgets.tiles import Tiles, hint
from fssi_app.wording import exact, plain, scientific

YOUR_OWN = "(your own)"
FRAMES = 200  # to one period
FRAME_MS = 40
PERIODS = 5  # then Play stops, so that a forgotten page does not keep a shared server busy
E_STOPS = [*ELLIPSE_STOPS, 1.01, 1.02, 1.05, *(k / 10 for k in range(11, 20)), 2, 2.5, 3, 4, 5, 10]
LESSON = """
<p class="fssi-heading">From the time to the place</p>
<p><b>M</b> grows steadily with time. It is 0 at periapsis, the point nearest to the focus.</p>
<p><b>{letter}</b> solves Kepler's equation, <span class="fssi-whole">M = {equation}</span>.
That is the step that needs an inverse: {letter}&nbsp;=&nbsp;S(M), a spline with n intervals.</p>
<p><b>θ</b> and the place follow from {letter}. {remark}</p>
<p class="fssi-hint">Each shaded area takes the same time. With a good spline, the dots lie on their
edges. Drag the body, or play a comet and watch its error. Then raise n.</p>
"""
ELLIPSE = LESSON.format(
    letter="E", equation="E − e sin E", remark="The ellipse is the circle, made flatter."
)
HYPERBOLA = LESSON.format(
    letter="H", equation="e sinh H − H", remark="The body passes once, and does not return."
)


class OrbitTab:
    """The spline is rebuilt only when e or n changes."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self.orbit: Orbit | None = None
        self._time: float | None = None
        self.body = widgets.Dropdown(options=[*BODIES, *VISITORS, YOUR_OWN], description="body")
        self.body.observe(self._choose_body, "value")
        self.source = hint("", "fssi-source")
        self.e = Slider(
            store,
            "orbit_e",
            "e",
            E_STOPS,
            css_class="fssi-orbit-e",
            tooltip="The eccentricity",
        )
        self.n = Slider(
            store,
            "orbit_n",
            "n",
            N_STOPS,
            css_class="fssi-orbit-n",
            tooltip="The number of intervals",
        )
        self.time = Slider(
            store,
            "time",
            "time",
            [frame / FRAMES for frame in range(FRAMES + 1)],
            css_class="fssi-orbit-time",
            tooltip="The time, as a share of one period or of the passage",
        )
        self.play = styled(widgets.ToggleButton(description="Play"), "fssi-play")
        self.play.observe(self._toggle, "value")
        # The clock runs in the browser, which sends a tick only once the last one has been
        # answered. So a slow computer skips frames, and none ever queue up.
        self.clock = widgets.Play(max=FRAMES - 1, interval=FRAME_MS, repeat=True)
        self.clock.observe(self._tick, "value")
        self._ticked_to: float | None = None
        self._frames_left = 0

        self.message, self.tiles = Message(), Tiles()
        self.lesson = styled(widgets.HTML(), "fssi-lesson")
        self.plots = [
            LivePlot(store, "orbit", on_drag=lambda drag: store.change(time=drag.value)),
            LivePlot(store, "orbit_theta"),
            LivePlot(store, "orbit_error"),
        ]
        side = box(
            "fssi-side",
            *(self.body, self.source, self.e, self.n, self.time, self.play),
            styled(self.clock, "fssi-hidden"),
            self.message,
            self.lesson,
        )
        plots = plot_grid(dict(zip(("Orbit", "θ(t)", "Error"), self.plots, strict=True)))
        main = box("fssi-main", self.tiles, plots)
        self.widget = box("fssi-tab fssi-orbit", side, main)

    def show(self, settings: Settings) -> None:
        """Show the body at the settings' time."""
        e, n, time = settings.orbit_e, settings.orbit_n, settings.time
        if time not in (self._time, self._ticked_to):
            self.play.value = False  # the visitor has moved the body or the slider
        name, body = body_with(e) or (YOUR_OWN, None)
        self.body.value, self.source.value = name, _describe(e, body)
        self.lesson.value = HYPERBOLA if e > 1 else ELLIPSE
        for slider, value in ((self.e, e), (self.n, n), (self.time, time)):
            slider.show(value)
        self.message.show()
        if self.orbit is None or (self.orbit.e, self.orbit.n) != (e, n):
            self.orbit, self._time = make_orbit(e, n), None
        if not self.orbit.inverse.monotonic:
            self.message.show(notes=["S overshoots, so at times the body runs backwards. Raise n."])
        if time != self._time:
            self._show_plots(self.orbit, time)
            self._show_numbers(self.orbit, time, body)
            self._time = time

    def refuse(self, reason: str) -> None:
        """Say why the last action failed."""
        self.play.value = False
        self.message.show(reason)

    def hide(self) -> None:
        """Stop the clock."""
        self.play.value = False

    def _choose_body(self, change: dict[str, str]) -> None:
        if body := (BODIES | VISITORS).get(change["new"]):
            self._store.change(orbit_e=body.e)

    def _toggle(self, change: dict[str, bool]) -> None:
        self._frames_left = PERIODS * FRAMES
        self.clock.playing = change["new"]
        self.play.description = "Pause" if change["new"] else "Play"

    def _tick(self, change: dict[str, int]) -> None:
        if self.play.value:
            steps = min((change["new"] - change["old"]) % FRAMES, self._frames_left)
            frame = round(self._store.settings.time * FRAMES) + steps
            self._frames_left -= steps
            self.play.value = self._frames_left > 0
            self._ticked_to = frame % FRAMES / FRAMES
            self._store.change(time=self._ticked_to)

    def _show_plots(self, orbit: Orbit, time: float) -> None:
        diagram, theta, error = self.plots
        diagram.show(orbit_scene(orbit, time, draggable=True))
        theta.show(lambda window: anomaly_scene(orbit, time, window=window))
        error.show(lambda window: miss_scene(orbit, time, window=window))

    def _show_numbers(self, orbit: Orbit, time: float, body: Body | None) -> None:
        now, true = orbit.place(time), orbit.exact_place(time)
        if body:
            when = plain(float(now.M) / TURN * body.period), f"{body.unit} since periapsis"
        else:
            flyby = isinstance(orbit, Flyby)
            when = plain(time), "of the passage" if flyby else "periods since periapsis"
        exactly = f"exactly: {anomaly(orbit, true.E)}"
        self.tiles.show(
            ("time", *when, "grey"),
            ("M", anomaly(orbit, now.M), "mean anomaly", "grey"),
            (f"{orbit.letter} = S(M)", anomaly(orbit, now.E), exactly, "ink"),
            ("θ", degrees(now.theta), f"exactly: {degrees(true.theta)}", "blue"),
            ("error", scientific(float(distance(now, true))), "semi-major axes", "orange"),
        )


def _describe(e: float, body: Body | None) -> str:
    if body and e > 1:
        return f"It came from another star. Source: {body.source}."
    if body:
        return f"One period is {exact(body.period)} {body.unit}. Source: {body.source}."
    if e > 1:
        return "Any e above 1 gives a hyperbola. The larger e is, the less the path bends."
    return "e = 0 is a circle, near 1 a long thin ellipse, and above 1 a hyperbola."
