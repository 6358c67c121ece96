"""Step 7: an arch of error over each interval, on knots that can be dragged, and the score."""

import math

import numpy as np

from fssi_app.figures import palette
from fssi_app.figures.marks import Area, Column, Handle, Line, Mark, Readout
from fssi_app.figures.scales import decade_axis, linear_axis, window_axis
from fssi_app.figures.scene import Scene
from fssi_app.figures.steps.labels import dots, stroke
from fssi_app.tabs.build.contest import Contest, Entry
from fssi_app.tabs.build.typeset import Words, block, error_of, live
from fssi_app.widgets.tiles import tile_html
from fssi_app.wording import scientific, times
from fssi_core import method

DECADES_BELOW = 3  # how far the axis reaches below the smallest of the three errors
TIE = 1.02  # errors within this factor count as equal: a peak can lie between two samples
GOOD_ESTIMATE = 3  # an estimate within this factor of an arch's height explains it
FLOOR = 0.05  # of the picture's height: where the knots stand
RIVAL = palette.ESTIMATE | {"linewidth": 1.3, "marker": "|", "markersize": 8}


def arches_scene(contest: Contest) -> Scene:
    """The student's error, and each rival's knots on a line at the height of its error."""
    yours = contest.yours
    rivals = [
        ("even grid", contest.even, palette.GREY),
        ("automatic", contest.automatic, palette.GREEN),
    ]
    a, b = yours.grid[[0, -1]]
    least = max(math.ulp(max(-a, b)), 1e-290)  # an error can be exactly 0
    peaks = np.log10(np.fmax([yours.error, contest.even.error, contest.automatic.error], least))
    low, high = math.floor(peaks.min()) - DECADES_BELOW, math.ceil(min(peaks.max(), 290) + 0.3)
    up = decade_axis("error |S − g|", low, high, ticks=8)
    across, floor = linear_axis("x", [a, b]), up.at(FLOOR)
    x, error = (rows[:, ::4] for rows in yours.arches)  # enough to draw
    heights = np.fmax(error, floor)
    heights[:, [0, -1]] = floor
    marks: list[Mark] = [
        Area(x.ravel(), heights.ravel(), palette.ORANGE, 0.16),
        Area(x[yours.worst], heights[yours.worst], palette.ORANGE, 0.4),
        Line(x.ravel(), heights.ravel(), palette.MEASURED, "your error"),
    ]
    for name, rival, color in rivals:
        marks.append(Line(rival.grid, max(rival.error, floor), RIVAL | {"color": color}, name))
    marks += [stroke([a, b], floor, palette.BLUE, 1), dots(yours.grid, floor, palette.BLUE, 8)]
    handles = [
        Handle(
            str(k),
            yours.grid[k],
            floor,
            f"Knot {k if yours.S.rises else yours.S.n - k}",
            along="x",
            limits=(yours.grid[k - 1], yours.grid[k + 1]),
            removable=True,
        )
        for k in range(1, yours.S.n)
    ]
    summary = (
        f"With {yours.grid.size} knots, your largest error is {scientific(yours.error)}. That of "
        f"the even grid is {scientific(contest.even.error)}, and that of the automatic grid is "
        f"{scientific(contest.automatic.error)}."
    )
    columns = [Column("x", x.ravel()), Column("error", error.ravel(), 2)]
    return Scene(
        f"Your largest error is {scientific(yours.error)}",
        window_axis(across, a - (b - a) / 25, b + (b - a) / 25) or across,
        up,
        marks,
        summary,
        handles=handles,
        readout=Readout(x.ravel(), heights.ravel(), columns),
        click="Click to add a knot",
    )


def place(contest: Contest) -> Words:
    """The score, and what to try next."""
    yours, even, automatic = contest.yours, contest.even, contest.automatic
    beats_even, beats_both = (TIE * yours.error < rival.error for rival in (even, automatic))
    won = beats_both and not even.is_exact  # the automatic grid is never worse than the even one
    if even.is_exact:
        verdict = "For this f the cubics are exact, and the error is only round-off. Try another f."
    elif won:
        verdict = "You beat both grids!"
    elif beats_even:
        verdict = "You beat the even grid. Now make all the arches equally tall."
    elif TIE * automatic.error > even.error:
        verdict = "Here the automatic grid is no better than the even one. It is hard to beat."
    else:
        verdict = "Can you beat both grids? Move knots towards the tallest arch."

    def against(error: float) -> str:
        if even.is_exact or max(error, yours.error) <= TIE * min(error, yours.error):
            return "the same as yours"
        if error < yours.error:
            return f"yours is {times(yours.error / max(error, 1e-300))} as large"
        return f"✓ yours is {times(error / max(yours.error, 1e-300))} smaller"

    tiles = (
        tile_html("Your knots", scientific(yours.error), "the tallest arch", "orange"),
        tile_html("Even grid", scientific(even.error), against(even.error), "grey"),
        tile_html("Automatic", scientific(automatic.error), against(automatic.error), "green"),
    )
    return Words(
        "Each arch is the error on one interval. Drag a knot to move it, click the picture to add "
        "one, and drag one down off the picture to remove it.",
        f"<section><h3>The largest error, with {yours.grid.size} knots each</h3> {''.join(tiles)}"
        f'<div class="fssi-outcome{" fssi-won" if won else ""}">{verdict}</div></section> '
        + _estimate(yours),
    )


def _estimate(yours: Entry) -> str:
    """The paper's formula on the worst interval, and a warning if it misses the arch's height."""
    B, width = float(yours.S.B(yours.worst_ends.mean())), np.ptp(yours.worst_ends)
    estimate = float(method.cubic_error(1, abs(B) ** 0.25 * width))  # Δx⁴ alone can overflow
    caption = "The paper's estimate for the tallest arch, where B comes from the derivatives of f"
    is_good = yours.error / GOOD_ESTIMATE <= estimate <= yours.error * GOOD_ESTIMATE
    if not (is_good or yours.is_exact):
        caption = (
            "The paper's estimate misses the tallest arch. It needs a smooth f, and a B that "
            "changes little in the interval"
        )
    return block(
        caption,
        f"{{|B| Δx⁴;384}}  = {{{live(abs(B), 2)} · ({live(width, 3)})⁴;384}}  "
        f"= {error_of(estimate)}",
    )
