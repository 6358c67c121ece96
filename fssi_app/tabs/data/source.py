"""Where the Your data tab gets its table: a sample, an upload, or pasted text."""

import json
from base64 import b64decode

import ipywidgets as widgets

from fssi_app.settings import Settings
from fssi_app.tabs.data.samples import SAMPLES
from fssi_app.widgets.parts import box, button, styled
from fssi_app.widgets.store import Store
from fssi_app.widgets.tiles import hint
from fssi_app.wording import shorten
from fssi_core import FSSIError
from fssi_core.internal import MAX_BYTES, check_size

YOUR_OWN = "(your own)"
PASTED = "pasted text"  # stands for the file's name
MOST_IN_LINK = 1500  # bytes of pasted text; web servers refuse long addresses
MOST_IN_BOX = 100_000  # characters; tabs.js hands over a longer paste as it does a file
# What was chosen for one table means nothing for the next.
CLEARED = dict.fromkeys(("table", "file", "column_x", "column_y", "column_slope", "lookup"), "")
CLEARED |= dict.fromkeys(("decimal", "separator", "encoding", "sheet", "first_line"), "")
CLEARED |= dict.fromkeys(("repair", "block"), "")
INVITATION = "Paste columns of x and y here, or upload a CSV, text or xlsx file."
# Not a FileUpload widget, which sends a file of any size and so can break the connection.
CHOOSER = (
    f'<label class="jupyter-button">Upload, up to {MAX_BYTES // 10**6} MB'
    f'<input type="file" data-limit="{MAX_BYTES}" data-box-limit="{MOST_IN_BOX}"></label>'
)


class TableSource:
    """An uploaded file stays here, in the kernel. The settings hold only its name."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._file: tuple[str, bytes] | None = None
        self._own: dict[str, object] = {}  # the visitor's last table, kept while a sample shows
        self.sample = widgets.Dropdown(
            options=[*((sample.title, key) for key, sample in SAMPLES.items()), (YOUR_OWN, "")],
            description="sample",
        )
        self.sample.observe(self._choose_sample, "value")
        self.text = widgets.Textarea(description="table", continuous_update=False)
        self.text.observe(store.guarded(self._take_text), "value")
        self._text_shown = ""
        # The page's script writes an upload into this hidden box, as JSON.
        self.inbox = widgets.Text(description="uploaded file", continuous_update=False)
        self.inbox.observe(store.guarded(self._take_upload), "value")
        self.about = hint("", "fssi-source")
        self.read = button(
            "Read the box", store.guarded(self._require_text), "Read what is typed or pasted above"
        )
        self.children = [
            self.sample,
            styled(self.text, "fssi-paste"),
            box("fssi-row", styled(widgets.HTML(CHOOSER), "fssi-upload"), self.read),
            styled(self.inbox, "fssi-inbox", "fssi-hidden"),
            self.about,
        ]

    def show(self, settings: Settings) -> None:
        """Put the controls in step with the settings."""
        is_sample = not (settings.file or settings.table)
        if not is_sample:
            self._own = {key: getattr(settings, key) for key in CLEARED}
        self.sample.value = settings.sample if is_sample else ""
        if is_sample:
            text, about = SAMPLES[settings.sample].text, SAMPLES[settings.sample].about
        elif not settings.file:
            text, about = settings.table, "A link to this page holds the table too."
        else:
            data = self._uploaded(settings) or b""
            fits = settings.file == PASTED and len(data) <= MOST_IN_BOX
            text = data.decode(errors="replace") if fits else ""
            kind = "so long a table" if settings.file == PASTED else "the file"
            about = f"A link keeps your choices but not {kind}: send that along with it."
        in_use = f"In use: {shorten(settings.file)}\n\n" if self._uploaded(settings) else ""
        self.text.placeholder = in_use + INVITATION
        self._text_shown = text
        self.text.value = text
        self.about.value = about

    def data(self, settings: Settings) -> bytes:
        """The table that the settings stand for."""
        if not settings.file:
            return (settings.table or SAMPLES[settings.sample].text).encode(errors="replace")
        if (data := self._uploaded(settings)) is None:
            name = settings.file
            what = "a long pasted table" if name == PASTED else f"“{shorten(name)}”"
            raise FSSIError(
                f"This link was made with {what}, which a link cannot hold. Upload or paste it "
                "again, and the link's choices will apply. Or pick a sample."
            )
        return data

    def _uploaded(self, settings: Settings) -> bytes | None:
        return self._file[1] if self._file and self._file[0] == settings.file else None

    def _choose_sample(self, change: dict[str, str]) -> None:
        if change["new"]:
            self._store.change(**CLEARED, sample=change["new"])
        elif self._own:
            self._store.change(**self._own)
        else:
            self.text.value = ""  # ready for a paste

    def _require_text(self) -> None:
        # Leaving the box has already sent any text that it holds.
        if not self.text.value.strip():
            raise FSSIError(f"The box is empty. {INVITATION}")

    def _take_text(self) -> None:
        text, before = self.text.value, self._text_shown
        if text == before or not text.strip():
            return  # our own update, or a box that has been cleared to paste into
        data = text.encode(errors="replace")
        is_edit = text.partition("\n")[0] == before.partition("\n")[0]
        self._take(PASTED, data, keep_choices=is_edit)

    def _take_upload(self) -> None:
        if self.inbox.value:
            upload, self.inbox.value = json.loads(self.inbox.value), ""
            check_size(upload["size"])
            if "data" not in upload:
                raise FSSIError("The browser could not open that file. Is it a folder, or in use?")
            self._take(shorten(upload["name"], 80) or PASTED, b64decode(upload["data"]))

    def _take(self, name: str, data: bytes, keep_choices: bool = False) -> None:
        check_size(len(data))
        settings = self._store.settings
        # Choices are kept for the file that a link asks for, or a new version of the one in use.
        is_awaited = settings.file and self._uploaded(settings) is None
        is_corrected = settings.file == name != PASTED
        changes = {} if keep_choices or is_awaited or is_corrected else CLEARED
        if name == PASTED and len(data) <= MOST_IN_LINK:
            self._file, source = None, {"file": "", "table": data.decode(errors="replace")}
        else:
            self._file, source = (name, data), {"file": name, "table": ""}
        self._store.change(**changes | source)
