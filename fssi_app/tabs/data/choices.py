"""The Your data tab's choices: the columns, and the options that settle how a file is read."""

from collections.abc import Callable
from functools import partial

import ipywidgets as widgets

from fssi_app.settings import CODE_PAGES, TABLE_SPLINES, Settings
from fssi_app.tabs.data.model import NO_SLOPES, columns_in_use
from fssi_app.widgets.parts import box, mark, styled
from fssi_app.widgets.store import Store
from fssi_core.internal import Layout

MOST_CURVES = 500
AUTOMATIC = ("automatic", "")
SCRIPTS = (
    *("Central European", "Cyrillic", "Western", "Greek", "Turkish", "Hebrew", "Arabic", "Baltic"),
    *("Vietnamese", "Japanese", "Simplified Chinese", "Korean", "Traditional Chinese"),
)
OPTIONS = {
    "data_spline": ("spline", [(name, name) for name in TABLE_SPLINES]),
    "decimal": ("decimal mark", [("point: 1.5", "."), ("comma: 1,5", ",")]),
    "separator": (
        "separator",
        [("comma", ","), ("semicolon", ";"), ("tab", "\t"), ("spaces", " "), ("bar", "|")],
    ),
    "encoding": ("encoding", list(zip(SCRIPTS, CODE_PAGES, strict=True))),
    "sheet": ("sheet", []),
}


class ColumnMenus:
    """Menus that show the curve and the columns in use, whether chosen or worked out."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._in_use: dict[str, str | None] = {}
        self.menus = {role: widgets.Dropdown(description=role) for role in ("x", "y", "slope")}
        for role, menu in self.menus.items():
            styled(menu, f"fssi-column-{role}").observe(partial(self._choose, role), "value")
        self.curve = widgets.Dropdown(description="curve")
        self.curve.observe(self._choose_curve, "value")
        self.widget = box("fssi-column", self.curve, *self.menus.values())

    def show(self, layout: Layout | None, blocks: tuple[str, ...], settings: Settings) -> None:
        """Offer the curves and the columns of this file."""
        titles = {str(k): f"{k}: {title}" for k, title in enumerate(blocks[:MOST_CURVES])}
        chosen = "" if settings.block is None else str(settings.block)
        titles = {"": "(not chosen)"} | titles
        titles.setdefault(chosen, chosen)  # a link may ask for one that the file does not have
        if self.curve.options != (curves := tuple((title, k) for k, title in titles.items())):
            self.curve.options = curves
        self.curve.value = chosen
        mark(self.curve, "fssi-hidden", len(titles) == 1)
        names = layout.names if layout else ()
        in_use = columns_in_use(layout, settings) if layout else (None, None, NO_SLOPES)
        self._in_use = dict(zip(self.menus, in_use, strict=True))
        for role, menu in self.menus.items():
            options = (NO_SLOPES, *names) if role == "slope" else names
            if menu.options != options:
                menu.options = options
            menu.value, menu.disabled = self._in_use[role], not names

    def _choose_curve(self, change: dict[str, str | None]) -> None:
        self._store.change(block=change["new"], column_x="", column_y="", column_slope="")

    def _choose(self, role: str, change: dict[str, str | None]) -> None:
        name, before = change["new"], self._in_use
        if name is None or not before:
            return
        after = before | {role: name}
        for other in "xy":
            if other != role and before[other] == name:  # its column has been taken
                after[other] = None if role == "slope" else before[role]
        if role != "slope":
            after["slope"] = None  # slopes belong to one pair of columns
        self._store.change(**{f"column_{key}": value or "" for key, value in after.items()})


class OptionsPanel:
    """The spline, and read_table's options. `get_layout` gives None if the file is refused."""

    def __init__(self, store: Store, get_layout: Callable[[], Layout | None]) -> None:
        self._get_layout = get_layout
        self.controls = {
            key: widgets.Dropdown(options=[AUTOMATIC, *choices], description=label)
            for key, (label, choices) in OPTIONS.items()
        }
        self.controls["first_line"] = widgets.Text(
            description="numbers from line", placeholder="automatic", continuous_update=False
        )
        rows = [store.bind(control, key) for key, control in self.controls.items()]
        self.widget = box("fssi-column fssi-more", *rows)

    def show(self, settings: Settings) -> None:
        """Put the controls in step with the settings, and hide those that do not apply."""
        layout = self._get_layout()
        sheets = dict.fromkeys(filter(None, (*(layout.sheets if layout else ()), settings.sheet)))
        options = (AUTOMATIC, *((name, name) for name in sheets))
        if self.controls["sheet"].options != options:
            self.controls["sheet"].options = options
        for key, control in self.controls.items():
            control.value = str(getattr(settings, key) or "")
        mark(self.controls["sheet"], "fssi-hidden", not sheets)
        for key in ("separator", "encoding"):
            mark(self.controls[key], "fssi-hidden", bool(layout and layout.sheets))
