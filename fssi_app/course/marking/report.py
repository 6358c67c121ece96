"""Write the marks as CSV, and the feedback as one HTML page."""

import csv
import io
from collections import defaultdict
from pathlib import Path

from jinja2 import Environment, FileSystemLoader

from fssi_app.course.checking.diagnosis.locating import START
from fssi_app.course.checking.feedback import as_html
from fssi_app.course.exercises import EXERCISES, LESSONS
from fssi_app.course.marking.notebook import Result

MARKS, REPORT = "marks.csv", "report.html"
FORMULA_STARTS = ("=", "+", "-", "@")  # a spreadsheet would run such a name as a formula
MISTAKES_SHOWN = 12


def write_results(results: dict[str, Result], notes: list[str], out: Path) -> None:
    """Write both files. Earlier marks that differ are kept, as a teacher may have edited them."""
    marks, table = out / MARKS, _table(results)
    if marks.exists() and marks.read_bytes() != table:
        copies = len(list(out.glob("marks-old-*.csv")))
        names = (out / f"marks-old-{k + 1}.csv" for k in range(copies + 1))
        kept = marks.rename(next(name for name in names if not name.exists()))
        print(f"The earlier marks are kept in {kept}")
    marks.write_bytes(table)
    (out / REPORT).write_text(_page(results, notes), encoding="utf-8", errors="replace")


def _table(results: dict[str, Result]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerow(["student", *EXERCISES, "total"])
    for student, result in results.items():
        marks = [int(bool(result.feedback.get(exercise))) for exercise in EXERCISES]
        name = "'" + student if student.lstrip().startswith(FORMULA_STARTS) else student
        # Where the separator is a semicolon, Excel splits a name that is not in quotes.
        quote = ";" in name or "\t" in name
        writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC if quote else csv.QUOTE_MINIMAL)
        writer.writerow([name, *marks, sum(marks)])
    # Excel reads accented names correctly only after a byte-order mark.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def _page(results: dict[str, Result], notes: list[str]) -> str:
    mistakes = defaultdict(list)
    for student, result in results.items():
        for exercise, feedback in result.feedback.items():
            if feedback.status == "wrong":  # the line that it points to differs between students
                message = feedback.message.partition(START)[0].strip() or feedback.message
                mistakes[exercise, message].append(student)
    found = {exercise for result in results.values() for exercise in result.feedback}
    lessons = {
        number: list(lesson.EXERCISES)
        for number, lesson in enumerate(LESSONS, 1)
        if found & lesson.EXERCISES.keys()
    }
    templates = Environment(loader=FileSystemLoader(Path(__file__).parent), autoescape=True)
    templates.filters["message"] = as_html
    return templates.get_template("report.html").render(
        results=results,
        notes=notes,
        lessons=lessons,
        tasks=EXERCISES,
        exercises=[exercise for group in lessons.values() for exercise in group],
        mistakes=sorted(mistakes.items(), key=lambda item: -len(item[1]))[:MISTAKES_SHOWN],
    )
