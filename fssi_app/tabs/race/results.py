"""What a race measured, and what follows from it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from fssi_app.wording import plain
from fssi_core.internal import rounded

FSSI, LOOP, VECTORISED, SCIPY = "FSSI", "Newton loop", "vectorised Newton", "SciPy find_root"
BARE = "FSSI, no checks"  # method.switch_and_spline, as the paper timed it
RIVALS = (LOOP, VECTORISED, SCIPY)


class Lap(NamedTuple):
    """One method's run on N points."""

    N: int
    seconds: float  # for FSSI, with its set-up
    failures: int  # points that were not solved to the accuracy asked for
    error: float  # the largest error in x among the others; NaN if there are none


@dataclass(frozen=True)
class Race:
    """Every method's runs, by rising N. A slow method has fewer, or none."""

    laps: dict[str, list[Lap]]
    tol: float
    setup: float  # seconds to check the domain and build the spline
    intervals: int
    notes: tuple[str, ...] = ()
    bare_intervals: int = 0

    def speedups(self, rival: str, of: str = FSSI) -> list[tuple[int, float]]:
        """For each N that both ran, the rival's time divided by FSSI's, with or without checks."""
        pairs = zip(self.laps[rival], self.laps[of], strict=False)
        return [(ours.N, theirs.seconds / ours.seconds) for theirs, ours in pairs]

    def break_even(self, rival: str, of: str = FSSI) -> float | None:
        """The N from which FSSI stays ahead, or None if it was behind at the last N."""
        ratios = self.speedups(rival, of)
        behind = [k for k, (_, ratio) in enumerate(ratios) if ratio < 1]
        if not behind:
            return ratios[0][0] if ratios else None
        if behind[-1] == len(ratios) - 1:
            return None
        # Interpolate between two runs, with a straight line on logarithmic axes.
        (low, before), (high, after) = ratios[behind[-1] : behind[-1] + 2]
        return low * (high / low) ** (math.log(before) / math.log(before / after))

    def failures(self, name: str) -> tuple[int, int]:
        """How many points a method failed on in its longest run, and out of how many."""
        laps = self.laps[name]
        return (laps[-1].failures, laps[-1].N) if laps else (0, 0)


def about(N: float) -> str:
    """A count to two digits, which is all that a timing supports: 1,400."""
    return f"{max(rounded(N, 2), 1):,.0f}"


def duration(seconds: float) -> str:
    """12 ns, 3.4 ms or 1.2 s."""
    seconds = rounded(seconds, 2)
    units = (("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9))
    unit, size = next((pair for pair in units if seconds >= pair[1]), units[-1])
    return f"{plain(seconds / size)} {unit}"
