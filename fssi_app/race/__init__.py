"""FSSI against Newton's method and SciPy's root finder, on equal terms and within a time budget."""

from fssi_app.race.results import FSSI, LOOP, RIVALS, SCIPY, VECTORISED, Lap, Race
from fssi_app.race.timing import run_race

__all__ = ["FSSI", "LOOP", "RIVALS", "SCIPY", "VECTORISED", "Lap", "Race", "run_race"]
