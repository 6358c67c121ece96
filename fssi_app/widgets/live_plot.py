"""The widget that draws any Scene in the browser, and reports what the reader does to it."""

import math
import re
import uuid
from collections.abc import Callable
from dataclasses import replace
from importlib.resources import files
from typing import Any, Literal, NamedTuple

import anywidget
from traitlets import Dict, Unicode

from fssi_app.figures.scene import Scene, Window
from fssi_app.widgets.packing import pack
from fssi_app.widgets.store import Store

STATIC = files("fssi_app.widgets") / "static"
MODULES = "scene shapes picture motion readout film handles pointer slow_start plot widget"
Animation = Literal["", "morph", "turn"]


class Drag(NamedTuple):
    """Where a handle has been moved to, in the roundest numbers within a pixel."""

    name: str
    x: float
    y: float
    value: float  # its track's value there; else y for a handle along y, and x for any other


def _script() -> str:
    """The modules as one text, less their imports: anywidget serves no files to import."""
    texts = ((STATIC / f"{name}.js").read_text(encoding="utf-8") for name in MODULES.split())
    return re.sub(r"(?m)^import [^;]*;$", "", "\n".join(texts))


class LivePlot(anywidget.AnyWidget):
    """Shows a Scene. With a store and a name, its zoom is kept in the link as `zoom.NAME`."""

    _esm = _script()
    _css = (STATIC / "plot.css").read_text(encoding="utf-8")
    packed = Dict().tag(sync=True)
    identity = Unicode().tag(sync=True)  # the model's id, which slow_start.js needs

    def __init__(
        self,
        store: Store | None = None,
        name: str = "",
        *,
        on_drag: Callable[[Drag], object] | None = None,
        on_click: Callable[[float, float], object] | None = None,
        on_remove: Callable[[str], object] | None = None,
        **options: Any,
    ) -> None:
        identity = uuid.uuid4().hex
        super().__init__(model_id=identity, identity=identity, **options)
        self.add_class("fssi-picture")
        self.scene: Scene | None = None  # as it is shown, zoom included
        self.window: Window = ()
        self._store, self._name = store, name
        self._on_drag, self._on_click, self._on_remove = on_drag, on_click, on_remove
        self._source: Scene | Callable[[Window], Scene] | None = None
        self._held: Scene | None = None  # its axes are kept while a handle is dragged
        self.on_msg(self._receive)
        if store and name:
            store.watchers.append(self._follow_link)

    def show(
        self,
        source: Scene | Callable[[Window], Scene],
        animate: Animation = "",
        *,
        more: bool = False,
    ) -> None:
        """Show a scene, or a function that samples one afresh for any window.

        "morph" moves marks from those of the last scene with the same key. "turn" brings the axes
        and the marks with a key from their mirror image in the diagonal. `more` says that another
        plot is about to change too: the browser then draws both at once, which is quicker.
        """
        self._source, self.window = source, self._wanted_window()
        scene = source(self.window) if callable(source) else source
        zoomed = scene.zoomed(self.window) if scene.zoomable else scene
        self.scene = replace(zoomed, x=self._held.x, y=self._held.y) if self._held else zoomed
        how = {"zoomed": zoomed is not scene, "animate": animate, "more": more}
        self.packed = pack(self.scene) | how

    def act(self, event: dict[str, Any]) -> None:
        """Do what the browser reports: a "zoom", "drag", "release", "click" or "remove"."""
        kind, name = event.get("kind"), str(event.get("name"))
        numbers = tuple(float(number) for number in event.get("numbers", ()))
        if self.scene is None or not all(map(math.isfinite, numbers)):
            return
        if kind == "zoom":
            self._zoom(numbers)
        elif kind == "drag" and self._on_drag:
            self._held = self._held or self.scene
            self._on_drag(Drag(name, *numbers))
        elif kind == "release" and self._held:
            self._held = None
            self._redraw()
        elif kind == "click" and self._on_click:
            self._on_click(*numbers)
        elif kind == "remove" and self._on_remove:
            self._on_remove(name)

    def _receive(self, _widget: object, event: dict[str, Any], _buffers: object) -> None:
        try:
            if self._store:
                self._store.guarded(lambda: self.act(event))()
            else:
                self.act(event)
        finally:
            self.send("done")  # the browser waits for this, so a drag leaves no backlog

    def _zoom(self, window: Window) -> None:
        whole = self._source(()) if callable(self._source) else self._source
        if whole and window:
            x, y = whole.x, whole.y
            left, right, bottom, top = (*window, y.low, y.high)[:4]
            if left <= x.low and right >= x.high and bottom <= y.low and top >= y.high:
                window = ()  # zoomed all the way out
            elif whole.zoomed(window) is whole or bottom >= top:
                return  # off the plot, or closer than floating point can go
        if self._store and self._name:
            self._store.change(**{f"zoom.{self._name}": window})
        else:
            self.window = window
            self._redraw()

    def _wanted_window(self) -> Window:
        if self._store and self._name:
            return dict(self._store.settings.zooms).get(self._name, ())
        return self.window

    def _follow_link(self) -> None:
        if self._wanted_window() != self.window:
            self._redraw()

    def _redraw(self) -> None:
        if self._source is not None:
            self.show(self._source, "morph")
