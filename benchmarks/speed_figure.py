"""The paper's timing figure, for speed.py: time against the number of points."""

from pathlib import Path

from matplotlib.figure import Figure
from speed_jobs import BARE, LIMIT, LOOP, VECTORIZED
from speed_timing import Curve

# FSSI in blues and unbroken; its peers in other colours, dashed or dotted.
STYLES = {
    "FSSI auto": {"color": "#0072B2", "linewidth": 2.8, "zorder": 4},
    "FSSI compiled": {"color": "#002B4D", "linewidth": 1.8, "zorder": 3},
    "FSSI search": {"color": "#56B4E9", "marker": "o", "markersize": 3},
    "FSSI ppoly": {"color": "#56B4E9", "marker": "x", "markersize": 5},
    BARE: {"color": "#0072B2", "linewidth": 0.9},
    "kepler.py": {"color": "#009E73", "linestyle": "--"},
    "exoplanet-core": {"color": "#009E73", "linestyle": ":"},
    "SciPy lambertw": {"color": "#009E73", "linestyle": "-."},
    VECTORIZED: {"color": "#E69F00", "linestyle": "--"},
    LOOP: {"color": "#D55E00", "linestyle": "-."},
    "SciPy find_root": {"color": "#CC79A7", "linestyle": "--"},
    "pynverse": {"color": "#7B3294", "linestyle": ":"},
    LIMIT: {"color": "#888888", "linestyle": ":"},
}


def draw(panels: dict[str, dict[str, Curve]], path: Path) -> None:
    """One panel for each job, with set-up included in every time."""
    figure = Figure(figsize=(13, 5.4), layout="constrained")
    axes = figure.subplots(1, len(panels), sharey=True)
    lines = {}
    for ax, (title, curves) in zip(axes, panels.items(), strict=True):
        for name, style in STYLES.items():
            if name in curves:
                (lines[name],) = ax.loglog(*zip(*curves[name].items(), strict=True), **style)
        ax.set_title(title, fontsize=11)
        ax.set(xlabel="number of points, N", xlim=(1, 1e6), ylim=(5e-7, 1))
        ax.minorticks_off()
        ax.grid(color="#E8E8E8")
        ax.spines[["top", "right"]].set_visible(False)
    axes[0].set_yticks([10.0**power for power in range(-6, 1)])
    axes[0].set_yticklabels(["1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s"])
    axes[0].set_ylabel("time, set-up included")
    names = [name for name in STYLES if name in lines]
    handles = [lines[name] for name in names]
    figure.legend(
        handles, names, loc="outside lower center", ncols=5, frameon=False, handlelength=3
    )
    figure.savefig(path, dpi=110)
