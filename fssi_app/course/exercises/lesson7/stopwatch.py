"""The timing exercise of lesson 7, with a simulated job and clock: no real time passes."""

from typing import Any

import numpy as np

from fssi_app.course.checking.exercise import AnyFunction, Task, labelled
from fssi_core.internal import listed

EXTRA_RUN = 0.0005  # seconds; shorter than all the others, so that too many runs show


class Job:
    """Its runs take the given times. A run before the clock is first read is a warm-up.

    An answer may also time its warm-up, so one more run is allowed. It takes the first run's time.
    """

    def __init__(self, seconds: tuple[float, ...]) -> None:
        self.seconds, self.runs, self.now, self.is_timed = seconds, 0, 1000.0, False

    def __call__(self) -> None:
        planned = (*self.seconds, self.seconds[0])
        self.now += planned[self.runs] if self.runs < len(planned) else EXTRA_RUN
        self.runs += self.is_timed

    def __repr__(self) -> str:
        return f"runs of {listed([f'{time:g}' for time in self.seconds])} seconds"

    def clock(self) -> float:
        """The simulated time."""
        self.is_timed = True
        return self.now


def _case(*seconds: float) -> tuple[AnyFunction, AnyFunction, int]:
    job = Job(seconds)
    return job, job.clock, len(seconds)


def _summary(statistic: AnyFunction) -> AnyFunction:
    return lambda job, clock, repeats: statistic(job.seconds)


def _about_time(result: list[Any], job: Job, clock: AnyFunction, repeats: int) -> str:
    time = result[0].item() if result[0].size == 1 else np.nan
    if abs(time) < EXTRA_RUN / 2:
        return (
            "Your result is 0 or almost 0, so no run was measured. Each time must be the "
            "difference of two readings of `clock()`, with `job()`, in brackets, between them. "
            "The shortest time so far must not start at 0."
        )
    if np.isclose(time, EXTRA_RUN):
        return "You time more runs than `repeats`. Time exactly that many."
    if abs(time) >= job.now:
        return "Your result is as large as a reading of the clock. Subtract two readings."
    if 0 < time < min(job.seconds):
        return "Your result is shorter than every run. It must be the time of the shortest run."
    return "The result must be the shortest of the runs. Each run needs its own start and end time."


BEST_TIME = Task(
    lambda job, clock, repeats: min(job.seconds[:repeats]),
    labelled(
        "a shortest run in the middle", _case(9, 2.75, 2, 3.5, 5), _case(0.03, 0.0123456, 0.02)
    )
    + labelled("a shortest first run", _case(1.5, 4, 2.25), _case(0.3, 0.7, 0.6, 1.1))
    + labelled("a shortest last run", _case(4, 2, 1.5, 3, 1, 0.75, 0.5), _case(*range(14, 2, -1))),
    function="best_time",
    broken_property=_about_time,
    mistakes={
        "That is the mean, which one slow run increases. Return the shortest.": _summary(np.mean),
        "That is the median. Return the shortest time.": _summary(np.median),
        "That is the longest run. Return the shortest.": _summary(max),
        "That is the time of the first run. Time each run separately, and return the shortest.": (
            _summary(lambda times: times[0])
        ),
        "That is the time of the last run. Return the shortest of them all.": (
            _summary(lambda times: times[-1])
        ),
        "Your result misses some runs. Use exactly `repeats` of them.": [
            _summary(lambda times, part=part: min(times[part]))
            for part in (slice(-1), slice(1, None))
        ],
        "That is the time of all the runs together. Time each run separately.": _summary(sum),
        "Those are the times of all the runs. Return only the shortest.": _summary(list),
        "A sign is wrong: subtract the start time from the end time.": (
            _summary(lambda times: -max(times))
        ),
    },
    hints=[
        "One run is: read `clock()`, call `job()`, read `clock()` again, and subtract.",
        "Collect `repeats` such differences in a list, and return its minimum.",
    ],
    praise="For real timings, pass `time.perf_counter` as the clock.",
    atol=1e-9,
)
