"""A Scene in the form that the browser is sent. `static/scene.js` describes and unpacks it.

Places travel as shares of their axis, so the script needs no logarithm to draw, and 32 bits are
enough however deep the zoom. Numbers to be read keep their 64 bits.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fssi_app.figures import palette
from fssi_app.figures.marks import Area, Axis, Column, Handle, Mark, Readout, Text, Track
from fssi_app.figures.scene import Scene, points
from fssi_core.internal import Array

PIXELS = 100 / 72  # to a point, in which styles give their sizes
DASHES = {"--": (3.7, 1.6), ":": (1, 1.65), "-.": (6.4, 1.6, 1, 1.6)}  # matplotlib's
Packed = dict[str, Any]


class Buffer:
    """Many arrays, end to end: one binary buffer is sent faster than many."""

    def __init__(self) -> None:
        self._places: dict[bytes, tuple[int, int]] = {}
        self._length = 0

    def add(self, values: ArrayLike) -> tuple[int, int]:
        """Append an array, unless it is here already. Returns where it starts and ends."""
        array = np.asarray(values, dtype=float)
        if (data := array.tobytes()) not in self._places:
            self._places[data] = self._length, self._length + array.size
            self._length += array.size
        return self._places[data]

    def joined(self) -> Array:
        return np.frombuffer(b"".join(self._places))


def pack(scene: Scene) -> Packed:
    """The scene as JSON and two buffers: the shares, x before y, and the numbers to be read."""
    across, up, values = Buffer(), Buffer(), Buffer()

    def place(x: ArrayLike, y: ArrayLike) -> Packed:
        return {"x": across.add(x), "y": up.add(y)}

    def handle(item: Handle) -> Packed:
        packed = vars(item) | place(item.x, item.y)
        if isinstance(track := item.along, Track):
            curve = place(track.x, track.y) | {
                "values": values.add(track.values),
                "snap": track.snap,
            }
            return packed | {"along": "track", "track": curve, "limits": (0, 1)}
        axis = scene.y if track == "y" else scene.x
        limits = (0, 1) if item.limits is None else axis.share(item.limits).clip(0, 1).tolist()
        return packed | {"along": track, "limits": limits}

    def column(item: Column) -> Packed:
        given = np.asarray(item.values)
        held = {"texts": given.tolist()} if given.dtype.kind == "U" else {"at": values.add(given)}
        return {"name": item.name, "digits": int(item.digits), "unit": item.unit, **held}

    def readout(item: Readout) -> Packed:
        link = None if item.link is None else values.add(item.link)
        columns = [column(each) for each in item.columns]
        return place(item.x, item.y) | {"columns": columns, "link": link, "nearest": item.nearest}

    packed = {
        "title": scene.title,
        "summary": scene.summary,
        "size": scene.size,
        "equal": scene.equal,
        "axes": scene.axes,
        "click": scene.click,
        "zoomable": scene.zoomable,
        "x": _axis(scene.x),
        "y": _axis(scene.y),
        "marks": [_look(mark) | place(*points(mark)) for mark in scene.marks],
        "legend": [scene.marks.index(mark) for mark in scene.legend_marks()],
        "handles": [handle(item) for item in scene.handles],
        "readout": scene.readout and readout(scene.readout),
    }
    x, y = scene.x.share(across.joined()), scene.y.share(up.joined())
    return packed | {
        "shares": np.append(x, y).astype("<f4").tobytes(),
        "firstY": x.size,
        "values": values.joined().astype("<f8").tobytes(),
    }


def _axis(axis: Axis) -> Packed:
    places = axis.share([at for at, _ in axis.ticks]).tolist()
    return {
        "low": float(axis.low),
        "high": float(axis.high),
        "log": axis.log,
        "label": axis.label,
        "ticks": [(at, text) for at, (_, text) in zip(places, axis.ticks, strict=True)],
        "gap": None if axis.gap is None else float(axis.share(axis.gap)),
    }


def _look(mark: Mark) -> Packed:
    names = {"label": mark.label, "key": mark.key}
    if isinstance(mark, Text):
        offset = [float(pixels) for pixels in mark.offset]
        return {**vars(mark), "kind": "text", "offset": offset, "rotation": float(mark.rotation)}
    if isinstance(mark, Area):
        return {**names, "kind": "area", "color": mark.color, "alpha": mark.alpha}
    style = mark.style
    color, dashes = style.get("color", palette.INK), style.get("linestyle", "-")
    width = 0 if dashes == "none" else PIXELS * style.get("linewidth", 1.5)
    pattern = DASHES.get(dashes, ()) if isinstance(dashes, str) else dashes[1]
    return {
        **names,
        "kind": "line",
        "color": color,
        "alpha": style.get("alpha", 1),
        "width": width,
        "dashes": [width * length for length in pattern],
        "arrow": mark.arrow,
        "marker": style.get("marker", ""),
        "size": PIXELS * style.get("markersize", 6),
        "face": style.get("markerfacecolor", color),
        "edge": style.get("markeredgecolor", color),
        "edgeWidth": PIXELS * style.get("markeredgewidth", 1),
    }
