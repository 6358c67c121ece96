"""A plot of any curves, each in the style of the part that it plays."""

from itertools import cycle
from typing import Any

import numpy as np

from fssi_app.figures import palette
from fssi_app.figures.plot import SIZE, Plot
from fssi_app.figures.scales import linear_scale, log_scale, thin
from fssi_app.wording import plain

MARGINS = (78, 16, 42, 52)  # room on the left for a tick such as 1.5e−4
DOTS: palette.Style = {"linestyle": "none", "marker": ".", "markersize": 5, "markeredgewidth": 0}
# Each role's label and style. Later ones are drawn on top.
ROLES: dict[str, tuple[str, palette.Style]] = {
    "function": ("f", palette.FUNCTION),
    "spline": ("spline S", palette.SPLINE),
    "trouble": ("trouble", palette.TROUBLE | {"linewidth": 1.6}),
    "exact": ("true inverse", palette.EXACT),
    "error": ("true error", palette.MEASURED),
    "round_trip": ("round trip", palette.ROUND_TRIP | {"linewidth": 1.3}),
    "estimate": ("estimate", palette.ESTIMATE),
    "local_bound": ("local bound", palette.LOCAL_BOUND),
    "naive_bound": ("naive bound", palette.NAIVE_BOUND),
    "samples": ("samples", DOTS | {"color": palette.INK}),
    "knots": ("knots", palette.KNOTS | {"clip_on": False}),
    "point": ("answer", palette.POINT | {"clip_on": False}),
}
# Colours have fixed meanings, so curves with no role differ by their dashes.
OTHERS: list[palette.Style] = [
    {"color": palette.GREY, "linewidth": 1.4},
    {"color": palette.INK, "linewidth": 1.3, "linestyle": (0, (4, 2))},
    {"color": palette.GREY, "linewidth": 1.6, "linestyle": (0, (1, 1.5))},
    {"color": palette.INK, "linewidth": 1.1, "linestyle": (0, (6, 2, 1, 2))},
]


class LinesPlot(Plot):
    """Curves given as (across, up) or (across, up, label)."""

    def __init__(self, title: str, xlabel: str, ylabel: str, size: tuple[int, int] = SIZE) -> None:
        super().__init__(title, xlabel, ylabel, size=size, margins=MARGINS)
        self.title.set_parse_math(False)

    def draw(self, curves: dict[str, Any], others: dict[str, Any], log: str) -> "LinesPlot":
        """Draw the curves by role, and the others by label."""
        if unknown := curves.keys() - ROLES.keys():
            raise TypeError(f"{min(unknown)!r} is no kind of curve. Use {', '.join(ROLES)}.")
        if log not in ("", "x", "y", "xy"):
            raise ValueError(f'log must be "x", "y" or "xy", not {log!r}.')
        wanted = [(*pair, others[pair[0]]) for pair in zip(others, cycle(OTHERS))]
        wanted += [(*ROLES[role], curves[role]) for role in ROLES if role in curves]
        if not wanted:
            raise TypeError("Give a curve to draw, such as function=(x, y).")
        drawn = [self._add(*item) for item in wanted]
        across, up = (
            np.concatenate(values) for values in zip(*(d.get_data() for d in drawn), strict=True)
        )
        (log_scale if "x" in log else linear_scale)(self.axes.xaxis, across)
        if "y" in log:
            # An error dips to zero at every knot: fit the axis to the rest of each curve.
            ends = np.concatenate([_bulk(np.asarray(line.get_ydata())) for line in drawn])
            low, _ = log_scale(self.axes.yaxis, ends, ticks=6)
            for line in drawn:
                line.set_clip_on(True)
                line.set_ydata(np.maximum(line.get_ydata(), low / 10))
        else:
            linear_scale(self.axes.yaxis, up)
        self.legend(*drawn)
        self.summary = f"{self.title.get_text()}. " + " ".join(map(_in_words, drawn))
        return self

    def _add(self, label: str, style: palette.Style, curve: Any) -> Any:
        if not isinstance(curve, tuple) or len(curve) not in (2, 3):
            raise TypeError(f"Give the curve {label!r} as a pair in brackets: (across, up).")
        across, up = (np.ravel(np.asarray(values, dtype=float)) for values in curve[:2])
        if across.size != up.size and up.size != 1:
            raise ValueError(f"The curve {label!r} has {across.size} values across, {up.size} up.")
        up = np.broadcast_to(up, across.shape)
        if across.size > 20_000 and (np.diff(across) >= 0).all():
            across, up = thin(across, up, 2000)
        line = self.line(style, curve[2] if len(curve) == 3 else label)
        line.set_data(across, up)
        return line


def _bulk(values: Any) -> Any:
    """The least and the greatest value worth showing on a logarithmic axis."""
    values = values[np.isfinite(values) & (values > 0)]
    if values.size <= 200:
        return values
    return np.array([np.percentile(values, 8), values.max()])


def _in_words(line: Any) -> str:
    up = np.asarray(line.get_ydata())
    up = up[np.isfinite(up)]
    reach = f"from {plain(up.min(), 3)} to {plain(up.max(), 3)}" if up.size else "nothing to show"
    return f"{line.get_label()}: {reach}."
