"""From bytes to lines of text."""

import codecs
import re

from fssi_core.tables.problems import ReadingError, quoted

BYTE_ORDER_MARKS = (  # UTF-32 first: its mark begins like that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel file (xls), or one locked with a password",
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"{\\rtf": "rich text",
}
SAVE_AS = "Save the table as CSV or xlsx."
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060\x1a\x0c"))


def decode(data: bytes, encoding: str | None, notes: list[str]) -> list[str]:
    """The lines of a text file."""
    for start, kind in OTHER_FORMATS.items():
        if data.startswith(start):
            raise ReadingError(f"This is {kind}, which cannot be read. {SAVE_AS}")
    marked = next((name for mark, name in BYTE_ORDER_MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except (LookupError, TypeError):
        raise ReadingError(f"{quoted(encoding)} is not an encoding.", option="encoding") from None
    except UnicodeError:
        if encoding:
            reason = f"The file is not valid {encoding}: it is cut short, or in another encoding."
            raise ReadingError(reason, option="encoding") from None
        # Digits, separators and dashes are the same in all of Windows' code pages.
        text = data.decode("cp1252", errors="replace")
        notes.append(
            "The file is not UTF-8, so it was read as Windows-1252. "
            "If the column names look wrong, name its encoding."
        )
    if re.search("[\x00-\x08]", text):
        raise ReadingError(f"This is not a text file. {SAVE_AS}")
    if re.match(r"(?i)\s*(<(!doctype|\?xml|html|table|meta)|\{\s*\"|\[\s*[\[{])", text):
        raise ReadingError(f"This is HTML, XML or JSON, not a table of text. {SAVE_AS}")
    return re.split("\r\r\n|\r\n|[\r\n\x85\u2028\u2029]", text.translate(INVISIBLE))


def _unmarked_utf16(data: bytes) -> str | None:
    """In UTF-16 every other byte of a digit is zero."""
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4 and min(even, odd) < len(data) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
