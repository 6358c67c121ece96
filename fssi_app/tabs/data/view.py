"""The Your data tab: invert a table of (x, y), see how far to trust it, and look values up."""

from functools import partial

import ipywidgets as widgets

from fssi_app.settings import Settings
from fssi_app.tabs.data import model as data
from fssi_app.tabs.data.choices import ColumnMenus, OptionsPanel
from fssi_app.tabs.data.plots import errors_scene, table_scene
from fssi_app.tabs.data.previews import preview_cells, preview_fitted
from fssi_app.tabs.data.source import TableSource
from fssi_app.widgets.drawer import Drawer
from fssi_app.widgets.live_plot import Drag, LivePlot
from fssi_app.widgets.parts import Message, box, button, mark, paragraphs, plot_grid, styled
from fssi_app.widgets.store import Store, explain
from fssi_app.widgets.tiles import Tiles, hint, table_html
from fssi_app.wording import plain, scientific, shorten
from fssi_core.internal import Layout, ReadingError

FADED = '<p class="fssi-warning">The faded plots are of the last table that could be read.</p>'
CAUTION = (
    "The error is that of the nearest points when left out. Leaving one out doubles the gap, "
    "so for smooth data it is on the safe side. It is an estimate, not a bound."
)


class DataTab:
    """Reading, fitting and looking up are each redone only when their own inputs change."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self.layout: Layout | None = None
        self.fitted: data.Fitted | None = None
        self._read_from: object = None
        self._fitted_from: object = None
        self._looked_up: object = None
        self.source, self.columns = TableSource(store), ColumnMenus(store)
        self.drawer = Drawer(store, {"Options": lambda: OptionsPanel(store, lambda: self.layout)})
        self.refusal, self.notes, self.tiles = Message(), Message(), Tiles()
        self.warnings = styled(widgets.HTML(), "fssi-says")
        self.repair = button("Repair", store.guarded(self._switch_repair))
        self.pictures = [
            LivePlot(store, "data_table", on_drag=self._drag),
            LivePlot(store, "data_errors"),
        ]
        self.lookup = widgets.Text(description="look up y =", continuous_update=False)
        store.bind(styled(self.lookup, "fssi-lookup", "fssi-wide-label"), "lookup")
        self.answers = styled(widgets.HTML(), "fssi-answers", "fssi-scroll", "fssi-says")
        self.caption = styled(widgets.HTML(), "fssi-caption")
        self.rows = styled(widgets.HTML(), "fssi-rows", "fssi-scroll")

        side = box(
            "fssi-side",
            *self.source.children,
            self.columns.widget,
            styled(self.notes, "fssi-notes"),
            self.drawer.widget,
        )
        below = box(
            "fssi-below",
            box("fssi-column", self.lookup, self.answers, hint(CAUTION)),
            box("fssi-column", self.caption, self.rows),
        )
        plots = plot_grid({"Inverse": self.pictures[0], "Errors": self.pictures[1]})
        verdict = box(
            "fssi-table-verdict", box("fssi-column", self.refusal, self.warnings), self.repair
        )
        main = box("fssi-main", verdict, self.tiles, plots, below)
        self.widget = box("fssi-tab fssi-data", side, main)

    def show(self, settings: Settings) -> None:
        """Show the table's inverse, or why there is none."""
        self.source.show(settings)
        self.lookup.value = settings.lookup
        refusal: Exception | None = None
        try:
            self._show_answers(self._fit(settings), settings.lookup)
            self.refusal.show()
            self._mark_stale(False)
        except Exception as error:
            self._show_refusal(refusal := error)
        blocks = self.layout.blocks if self.layout else getattr(refusal, "blocks", ())
        self.columns.show(self.layout, blocks, settings)
        self.drawer.show(settings)
        is_repaired = not refusal and self.fitted and self.fitted.table.repaired is not None
        label = "Undo the repair" if is_repaired else "Repair"
        self.repair.description = self.repair.tooltip = label
        is_offered = is_repaired or getattr(refusal, "option", "") == "repair"
        mark(self.repair, "fssi-hidden", not is_offered)

    def refuse(self, reason: str) -> None:
        """Say why the last action failed. The table on show is kept."""
        self.refusal.show(reason)

    def hide(self) -> None:
        """Nothing here runs by itself."""

    def _switch_repair(self) -> None:
        self._store.change(repair="" if self._store.settings.repair else "1")

    def _drag(self, drag: Drag) -> None:
        if self.fitted and self._looked_up:  # else the plot is a faded one
            text, place = self._store.settings.lookup, int(drag.name)
            self._store.change(lookup=data.with_replaced(self.fitted, text, place, drag.value))

    def _fit(self, s: Settings) -> data.Fitted:
        layout, self.layout = self.layout, None  # it stays None if the file is refused
        read_from = self.source.data(s), s.separator, s.encoding, s.sheet, s.first_line, s.block
        if layout is None or read_from != self._read_from:
            layout, self._read_from = data.layout_of(read_from[0], s), read_from
        self.layout = layout
        columns = s.column_x, s.column_y, s.column_slope
        fitted_from = read_from, columns, s.decimal, s.data_spline, s.repair
        if self.fitted is None or fitted_from != self._fitted_from:
            self.fitted, self._fitted_from = data.fit(layout, s), fitted_from
            self._show_fit(self.fitted)
        return self.fitted

    def _show_fit(self, fitted: data.Fitted) -> None:
        table, S, worst = fitted.table, fitted.inverse, fitted.worst
        errors = [("unknown", "needs three points")] * 2
        if worst is not None:
            place = f"{'on' if fitted.suspect is None else 'near'} line {table.lines[worst]}"
            errors = [
                (scientific(fitted.typical), "leave-one-out, in x"),
                (scientific(fitted.largest), f"leave-one-out, {place}"),
            ]
        kind = f"{S.spline} spline"
        if S.spline == "cubic":
            kind = "cubic, slopes estimated" if table.dydx is None else "the paper's spline"
        ends = " to ".join(plain(end) for end in S.image)
        self.tiles.show(
            ("points", f"{len(table):,}", kind, "blue"),
            ("y", ends, f"{'rises' if table.y[-1] > table.y[0] else 'falls'} with x", "ink"),
            ("typical error", *errors[0], "orange"),
            ("largest error", *errors[1], "orange"),
        )
        self.pictures[1].show(partial(errors_scene, fitted))
        self.warnings.value = paragraphs("fssi-warning", data.warnings(fitted))
        self.notes.show(notes=data.remarks(fitted))
        head, rows, marked = preview_fitted(fitted)
        some = "The first" if len(rows) < len(table) else "All"
        how = "as they were read" if table.repaired is None else "with the merged ones marked"
        self.caption.value = f"{some} {len(rows)} points, {how}"
        self.rows.value = table_html(head, rows, marked)

    def _show_answers(self, fitted: data.Fitted, text: str) -> None:
        if (fitted, text) == self._looked_up:
            return
        example = data.example_y(fitted)
        self.lookup.placeholder = f"{example}, or several with spaces between"
        answers = data.look_up(fitted, text.strip() or example)
        x_name, y_name = (shorten(name, 20) for name in fitted.table.names[:2])
        self.answers.value = table_html(
            (y_name, x_name, "error"),
            [answer[:3] for answer in answers],
            [k for k, answer in enumerate(answers) if answer.point is None],
        )
        self.pictures[0].show(partial(table_scene, fitted, answers))
        self._looked_up = fitted, text

    def _show_refusal(self, error: Exception) -> None:
        self.refusal.show(
            data.page_message(error) if isinstance(error, ReadingError) else explain(error)
        )
        self.notes.show(notes=self.layout.notes if self.layout else ())
        self.caption.value = self.rows.value = self.warnings.value = ""
        self.answers.value = FADED if self.fitted else ""
        if self.layout:
            cells = preview_cells(self.layout, getattr(error, "lines", ()))
            self.caption.value, self.rows.value = "The cells, as they stand", table_html(*cells)
        self._fitted_from = self._looked_up = None
        self._mark_stale(True)

    def _mark_stale(self, is_stale: bool) -> None:
        """After a refusal, fade the last good table's plots and hide its tiles."""
        mark(self.tiles, "fssi-hidden", is_stale)
        for picture in self.pictures:
            mark(picture, "fssi-stale", is_stale)
            mark(picture, "fssi-hidden", self.fitted is None)
