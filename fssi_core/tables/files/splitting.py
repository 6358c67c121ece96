"""From lines of text to rows of cells: comments, the separator and quotes."""

import csv
import re

from fssi_core.tables.cells import Cell, Row, count_numbers, is_number, quantity
from fssi_core.tables.files.spaces import fit_to_header
from fssi_core.tables.problems import MAX_ROWS, ReadingError, name_lines, too_many_rows

SEPARATORS = ("\t", ";", "|", ",", " ")  # in a tie, the earlier one wins
MAX_LINE = 10_000  # characters
SAMPLE = 300  # lines from each end on which the separator is chosen

# A spreadsheet's #N/A or ##### at the start of a line is a bad cell, not a comment.
COMMENT = re.compile(r"\s*(?!#[A-Z/0]+[!?]|#N/A|#{3,}\s*[,;\t ]\s*[-\d])(#+|%+|//|!)")
END_COMMENT = re.compile(r"(?<=\s)(#|//) .*")
RULE = re.compile(r"```\w*|(?=.*(---|===|___|───))[-=_─+|:\s]+")  # a ruled line or a code fence
# A no-break space separates cells, unless it stands between thousands.
SPACES = re.compile(r"(?:[ \t\u3000]|(?<!\d)\u00a0|\u00a0(?!\d{3}(?!\d)))+")
EMPHASIS = re.compile(r"^(\*{1,3}|_{1,3}|`)(.+?)\1$")  # Markdown's bold, italics and code

Lines = dict[int, str]  # by their numbers


def split(
    text: list[str], separator: str | None, notes: list[str]
) -> tuple[list[Row], list[Row], str]:
    """The rows, the comments (one of which may be the header) and the separator."""
    lines: Lines = {}
    comments: Lines = {}
    for number, line in enumerate(text, start=1):
        if len(line) > MAX_LINE:
            raise ReadingError(
                f"Line {number} is longer than the limit of {MAX_LINE:,} characters. "
                "A table should have one short line for each point.",
                [number],
            )
        if not line.strip() or RULE.fullmatch(line.strip()):
            continue
        if not lines and (declared := re.fullmatch(r'"?sep=([\t;|,])"?[\s;,]*', line)):
            separator = separator or declared[1]
        elif start := COMMENT.match(line):
            comments[number] = line[start.end() :].strip(" ")
        else:
            is_data = re.match(r"\s*[-+−.\d]", line) and '"' not in line
            lines[number] = END_COMMENT.sub("", line) if is_data else line
        if len(lines) + len(comments) > MAX_ROWS + 1000:  # stop early, but allow for headings
            raise too_many_rows()
    separator = separator or _best_separator(list(lines.values()))
    rows = _rows(lines, separator, notes)
    if separator == "\t":
        rows = _without_padding(rows)
    _name_row_labels(rows, lines)
    if separator == " " and rows:
        fit_to_header(rows, lines, notes)
        _rejoin_titles(rows)
    comment_rows = [Row(number, split_line(line, separator)) for number, line in comments.items()]
    return rows, comment_rows, separator


def split_line(line: str, separator: str) -> list[Cell]:
    """The cells of one line. Quotes that do not pair up are left in, to show as a bad cell."""
    if separator == " ":
        return list(_words(line.strip()))
    if separator == "|":
        line = "|".join(EMPHASIS.sub(r"\2", cell.strip()) for cell in line.split("|"))
    return _unquoted(line, separator) or [cell.strip() for cell in line.split(separator)]


def _unquoted(line: str, separator: str) -> list[Cell] | None:
    if '"' not in line:
        return None
    try:
        line = re.sub(rf'" +(?=[{separator}]|$)', '"', line)
        reader = csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True)
        return [cell.replace("\n", " ").strip() for cell in next(reader)]
    except csv.Error:
        return None


def _words(line: str) -> list[Cell]:
    words = SPACES.split(line)
    if '"' in line:
        return _unquoted(" ".join(words), " ") or list(words)
    if line[:1].isalpha() and not any(map(is_number, words)):
        # Names may hold single spaces: "time (s)  speed (m/s)".
        wide = re.split(r"\s{2,}|\t", line)
        return list(wide if len(wide) > 1 else re.split(r"\s+(?![(\[])", line))
    return list(words)


def _best_separator(lines: list[str]) -> str:
    sample = lines if len(lines) < 2 * SAMPLE else lines[:SAMPLE] + lines[-SAMPLE:]
    sample = [line[:2000] for line in sample]
    scores = {sep: sum(_splits_well(line, sep) for line in sample) for sep in SEPARATORS}
    if not any(scores.values()):  # no numbers anywhere: any split that lets us name a bad cell
        return next((sep for sep in SEPARATORS if sample and sep in sample[-1]), ",")
    return max(SEPARATORS, key=scores.__getitem__)


def _splits_well(line: str, separator: str) -> bool:
    """Whether this gives two numbers or more, and leaves no numbers stuck together."""
    parts = split_line(line, separator)
    if sum(bool(is_number(part) or separator != " " and quantity(part)) for part in parts) < 2:
        return False
    if separator == ",":  # "1,5;2,5" is not 1, "5;2" and 5
        pieces = (re.split(r"[\s;|]+", str(part)) for part in parts)
        return '"' in line or not any(
            len(p) > 1 and is_number(p[0]) and is_number(p[-1]) for p in pieces
        )
    if separator == " ":
        # Spaces may stand beside tabs, but must not split a cell that the tabs keep whole.
        tabs_agree = "\t" not in line or split_line(line.strip(" "), "\t") == parts
        mixed = all(map(is_number, parts)) and count_numbers(split_line(line, "\t")) < 2
        if re.search(r"±|\+/?-\s", line) and line.count(",") == 1:  # "10,25 ± 1" is not 10.25 and 1
            return False
        return (tabs_agree or mixed) and not {",", ";", "|"} & set(parts)
    return True


def _rows(lines: Lines, separator: str, notes: list[str]) -> list[Row]:
    rows, joined = [], set()
    for number, line in lines.items():
        if number in joined:
            continue
        if separator != " " and line.count('"') % 2 and _unquoted(line, separator) is None:
            line, more = _close_quote(lines, number, separator)
            joined.update(more)
        row = Row(number, split_line(line, separator))
        if row.filled():
            rows.append(row)
    for number in sorted(joined):
        if _splits_well(lines[number].replace('"', ""), separator):
            raise ReadingError(
                f"Line {number} looks like a row of its own, but a quotation mark above it "
                "makes it part of a cell. Remove the quotation marks there.",
                [number],
            )
    if joined:
        notes.append(f"A quoted cell runs on into {name_lines(joined)}.")
    return rows


def _close_quote(lines: Lines, first: int, separator: str) -> tuple[str, list[int]]:
    """A quoted cell may hold line breaks: the whole row, and the further lines it takes."""
    for last in range(first + 1, first + 6):
        whole = "\n".join(lines.get(number, "") for number in range(first, last + 1))
        if _unquoted(whole, separator):
            return whole, [n for n in range(first + 1, last + 1) if n in lines]
    return lines[first], []


def _name_row_labels(rows: list[Row], lines: Lines) -> None:
    """R's write.table starts each row with its quoted number, but gives that column no name."""
    if len(rows) < 2 or len(rows[0].cells) + 1 != len(rows[1].cells):
        return
    has_header = lines[rows[0].line].startswith('"') and not any(map(is_number, rows[0].cells))
    if has_header and all(re.match(r'"\d+"[\s,;][^"]', lines[row.line]) for row in rows[1:]):
        rows[0].cells.insert(0, "")


def _rejoin_titles(rows: list[Row]) -> None:
    """Make "Run 3 of May" one cell again, so that it is not taken for a row with a 3 in it."""
    last = next((row for row in reversed(rows) if is_number(row.cells[0])), None)
    for index, row in enumerate(rows):
        words = sum(bool(re.match(r"[^\W\d]{2}", str(cell))) for cell in row.cells)
        if last is None or len(row.cells) == len(last.cells) or is_number(row.cells[0]):
            return  # the header, or the data
        if words > 1:
            rows[index] = Row(row.line, [" ".join(map(str, row.cells))])


def _without_padding(rows: list[Row]) -> list[Row]:
    """Typists press Tab once or twice to line columns up. A spreadsheet's rows are all as long."""
    wide = [row for row in rows if len(row.filled()) > 1]
    if len({len(row.filled()) for row in wide}) == 1 and len({len(row.cells) for row in wide}) > 1:
        return [Row(row.line, row.filled()) for row in rows]
    return rows
