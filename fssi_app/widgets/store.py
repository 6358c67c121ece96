"""The one-way flow of a dashboard: controls change the settings, and the open tab shows them."""

import logging
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from fssi_app.settings import Settings
from fssi_app.time_limit import time_limit
from fssi_app.wording import shorten
from fssi_core import FSSIError

log = logging.getLogger("fssi_app")
# What the page calls the settings whose link keys it does not show.
LABELS = {
    "tol": "The accuracy wanted",
    "rtol": "The relative accuracy",
    "race_tol": "The accuracy",
    "budget": "The seconds",
    "orbit_e": "e",
    "orbit_n": "n",
    "first_line": "The first line",
}
# After a change to one of these the plots show something else, so their zooms are dropped.
NEW_SUBJECT = {"f", "axis", "sample", "table", "file", "column_x", "column_y"}


class Store:
    """Holds one dashboard's settings, and runs its callbacks so that no failure goes unseen."""

    def __init__(self, show: Callable[[], None], refuse: Callable[[str], None]) -> None:
        self.settings = Settings()
        self.own_problem: dict[str, Any] = {}  # the last one that was not an example
        self.watchers: list[Callable[[], None]] = []  # called after the open tab has been shown
        self._show = show
        self._refuse = refuse
        self._showing = False

    def change(self, **values: Any) -> None:
        """Change some settings, by their link keys, and show the result."""
        if values.keys() & NEW_SUBJECT:
            values["zooms"] = ()
        if not self._showing:  # else this is only a control being put in step with the settings
            self.guarded(lambda: self.replace(self.settings.changed(LABELS, **values)))()

    def replace(self, settings: Settings) -> None:
        """Show these settings in place of the present ones."""
        self.settings = settings
        self._showing = True
        try:
            for action in (self._show, *self.watchers):
                self.guarded(action)()
        finally:
            self._showing = False

    def bind(self, control: widgets.Widget, key: str) -> Any:
        """Make a control's value drive one setting. Returns the control."""
        control.observe(lambda change: self.change(**{key: change["new"]}), "value")
        return control

    def guarded(self, action: Callable[[], object]) -> Callable[..., None]:
        """A callback that runs `action` and puts any failure on the page, as Voilà would not."""

        def callback(*_: object) -> None:
            try:
                with time_limit():
                    action()
            except Exception as error:
                self._refuse(explain(error))

        return callback


def explain(error: Exception) -> str:
    """What to tell the visitor about an error. A fault of ours is also logged, for a report."""
    if isinstance(error, FSSIError):
        return str(error)
    log.info("The dashboard met an unexpected error", exc_info=error)
    return (
        f"FSSI could not work this out ({shorten(str(error) or type(error).__name__, 120)}). "
        "Nothing is lost: change a setting, or pick an example, to carry on."
    )
