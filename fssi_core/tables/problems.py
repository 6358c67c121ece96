"""The limits on the size of a table, and how its problems are worded."""

from collections.abc import Iterable

from fssi_core.exceptions import TableError
from fssi_core.values.formatting import listed

MAX_BYTES = 5_000_000
MAX_ROWS = 100_000

# For each option of read_table, how to use it. "columns" stands for x= and y=.
ADVICE = {
    "columns": 'Choose the columns with x= and y=, as in x="time" or x=0.',
    "dydx": "Choose another column with dydx=, or pass dydx=False to do without slopes.",
    "decimal": 'Say which is the decimal mark with decimal="," or decimal=".".',
    "separator": 'If the cells were split wrongly, pass separator=",", ";", "\\t", "|" or " ".',
    "encoding": 'Name the right one, as in encoding="cp1251", or save the file as UTF-8.',
    "sheet": "Choose a sheet with sheet=.",
    "first_line": "If the numbers start lower down, give their line with first_line=.",
    "repair": "If this is noise or rounding, pass repair=True to merge such rows.",
    "block": "Choose one by its number, as in block=0.",
}


class ReadingError(TableError):
    """A TableError that knows its lines, and which option of read_table could settle it."""

    blocks: tuple[str, ...] = ()  # the titles of the file's curves, if it has several

    def __init__(self, reason: str, lines: Iterable[int] = (), option: str = "") -> None:
        super().__init__(reason, kind="" if option in ("repair", "block") else option)
        self.advice = ADVICE.get(option, "")
        self.lines = tuple(int(line) for line in lines)
        self.option = option

    def __str__(self) -> str:
        return f"{self.reason} {ADVICE[self.option]}" if self.option else self.reason


def check_size(size: int) -> None:
    """Refuse a file of this many bytes if it is over the limit."""
    if size > MAX_BYTES:
        raise ReadingError(
            f"The file is larger than the limit of {MAX_BYTES // 10**6} MB. "
            "Keep only the columns you need, or every tenth row."
        )


def too_many_rows() -> ReadingError:
    """The error for a table that is too long."""
    return ReadingError(
        f"The table has more than the limit of {MAX_ROWS:,} rows. Keep every tenth row, say."
    )


def several_curves(blocks: tuple[str, ...], before: str = "") -> ReadingError:
    """The error for a file in which a curve has yet to be chosen."""
    titles = [f"{k} is {title}" for k, title in enumerate(blocks[:12])]
    more = [f"there are {len(blocks) - 12:,} more"] if blocks[12:] else []
    reason = f"{before}The file holds {len(blocks):,} curves: {'; '.join(titles + more)}."
    error = ReadingError(reason, option="block")
    error.blocks = blocks
    return error


def name_lines(lines: Iterable[int]) -> str:
    """line 3, or lines 1–3, 7 and 9."""
    numbers = sorted(set(lines))
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    words = [f"{first}–{last}" if last > first else str(first) for first, last in runs[:6]]
    if rest := sum(last - first + 1 for first, last in runs[6:]):
        words.append(f"{rest:,} more")
    return f"line{'s' if len(numbers) > 1 else ''} {listed(words)}"


def quoted(cell: object) -> str:
    """A cell in quotation marks, cut short if it is long."""
    text = "".join(c if c.isprintable() else " " for c in str(cell)[:41])
    return f"“{text if len(text) <= 40 else text[:39] + '…'}”"
