"""Find each student's files in a folder, or in the zip of a learning platform."""

import re
import shutil
import unicodedata
import zipfile
import zlib
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

# How platforms name a student's file or folder. `id` separates two students with one name.
PLATFORMS = [
    re.compile(r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_"),  # Moodle
    re.compile(r"(?P<name>[^_]+)_(?:(?:LATE|late)_)?(?P<id>\d{3,})_\d{3,}_"),  # Canvas
]
LESSON_NAME = re.compile(r"0\d_[^/]*\.\w+$")
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, OSError, RuntimeError, EOFError, ValueError)
UTF8_NAME = 0x800  # the zip flag; without it, Python reads a name in code page 437
LARGEST_FILE = 100 * 2**20  # bytes; a notebook with all its pictures has a few million
LARGEST_ZIP = 2 * 2**30  # unpacked: a small zip can otherwise fill the disk


@dataclass
class HandIn:
    """One student's files, and what went wrong in reading them."""

    student: str
    folder: Path
    notes: list[str] = field(default_factory=list)

    def notebooks(self) -> list[Path]:
        """The notebooks under any name, but not the worked ones that came with the course."""
        found = [path for path in sorted(self.folder.rglob("*")) if is_notebook(path)]
        own = [path for path in found if "solutions" not in path.relative_to(self.folder).parts]
        return own or found


def collect(source: Path, scratch: Path, out: Path) -> tuple[list[HandIn], list[str]]:
    """Copy each student's files to a folder in `scratch`. Also returns what was left out."""
    notes: list[str] = []
    given = [entry for entry in _entries(source) if entry != out] if source.is_dir() else [source]
    entries: list[Path] = []  # each belongs to one student
    for k, entry in enumerate(given):
        if _is_class_zip(entry, alone=len(given) == 1):
            notes += unpack(entry, scratch / f"zip{k}")
            inside = _entries(scratch / f"zip{k}")
            while len(inside) == 1 and _holds_a_class(inside[0]):
                inside = _entries(inside[0])
            entries += inside
        elif entry.is_dir() and not _platform_name(entry) and _from_platform(entry):
            entries += _entries(entry)  # a platform's zip that the teacher has unpacked
        else:
            entries.append(entry)

    students: dict[tuple[str, str], HandIn] = {}
    for entry in entries:
        if key := _student(entry):
            if key not in students:
                students[key] = HandIn(key[0], scratch / str(len(students)))
            _copy(entry, students[key])
        else:
            notes.append(f"{entry.name} was left out: it is not a notebook, a folder or a zip.")
    namesakes = Counter(name for name, _ in students)
    for (name, number), handin in students.items():
        if namesakes[name] > 1 and number:
            handin.student = f"{name} ({number})"
    return sorted(students.values(), key=lambda handin: handin.student.casefold()), notes


def is_notebook(path: Path) -> bool:
    """By its name, or by its content: browsers save notebooks as .json or .ipynb.txt too."""
    if not path.is_file() or _is_zip(path):
        return False
    if path.suffix.lower() == ".ipynb":
        return True
    try:
        with path.open("rb") as file:
            start = file.read(4096).lstrip(b"\xef\xbb\xbf \r\n")
    except OSError:
        return False
    return start.startswith(b"{") and (b'"cells"' in start or b'"nbformat"' in start)


def unpack(archive: Path, target: Path) -> list[str]:
    """Unpack a zip, never outside `target`. Returns a note on each file that was left out."""
    notes, room = [], LARGEST_ZIP
    target.mkdir(parents=True, exist_ok=True)
    try:
        opened = zipfile.ZipFile(archive)
    except ZIP_ERRORS:
        return [f"{archive.name} is not a readable zip. Download it again."]
    with opened:
        for member in opened.infolist():
            member.filename = _member_name(member)
            try:
                if member.file_size > min(LARGEST_FILE, room):
                    raise ValueError("it is too large")
                room -= member.file_size  # zipfile reads no more than the declared size
                opened.extract(member, target)  # drops ".." and drives, and makes no links
            except ZIP_ERRORS as error:
                notes.append(f"{member.filename} could not be unpacked: {error}")
    return notes


def _member_name(member: zipfile.ZipInfo) -> str:
    """macOS writes UTF-8 without saying so, and some Windows programs write backslashes."""
    name = member.filename.replace("\\", "/")
    try:
        return name if member.flag_bits & UTF8_NAME else name.encode("cp437").decode()
    except UnicodeError:
        return name


def _is_zip(path: Path) -> bool:
    return path.suffix.lower() == ".zip" and path.is_file()


def _entries(folder: Path) -> list[Path]:
    """Not hidden files, such as Jupyter's checkpoints, nor caches and macOS's extra files."""
    return [path for path in sorted(folder.iterdir()) if not path.name.startswith((".", "__"))]


def _platform_name(entry: Path) -> tuple[str, str] | None:
    found = next(filter(None, (pattern.match(entry.name) for pattern in PLATFORMS)), None)
    return (found["name"], found["id"]) if found else None


def _student(entry: Path) -> tuple[str, str] | None:
    """The name and the platform's number of the student who handed this in."""
    if named := _platform_name(entry):
        name, number = named
    elif entry.is_dir():
        name, number = entry.name, ""
    elif is_notebook(entry) or _is_zip(entry):
        name, number = entry.stem.removesuffix(".ipynb"), ""
    else:
        return None
    return unicodedata.normalize("NFC", name.encode(errors="replace").decode()), number


def _is_class_zip(entry: Path, alone: bool) -> bool:
    """Whether it holds several students, and not one student's lessons."""
    if not _is_zip(entry) or _platform_name(entry):
        return False
    try:
        with zipfile.ZipFile(entry) as archive:
            names = [Path(name) for name in archive.namelist()]
    except ZIP_ERRORS:
        return alone
    if any(_platform_name(Path(part)) for name in names for part in name.parts):
        return True
    return alone and not any(LESSON_NAME.match(name.as_posix()) for name in names)


def _from_platform(folder: Path) -> bool:
    """Whether it holds the files of several students, named by a platform."""
    return len(set(map(_platform_name, folder.glob("*"))) - {None}) > 1


def _holds_a_class(entry: Path) -> bool:
    """Whether a zip's only folder holds several students, and not one student's lessons."""
    if not entry.is_dir() or _platform_name(entry):
        return False
    inside = _entries(entry)
    students = [path for path in inside if _student(path) and not LESSON_NAME.match(path.name)]
    return len(students) > 1 or any(map(_platform_name, inside))


def _copy(entry: Path, handin: HandIn, within: Path = Path()) -> None:
    target = handin.folder / within / entry.name
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        if entry.is_symlink() and within.parts:
            handin.notes.append(f"{entry.name} was left out: it is a link.")
        elif entry.is_dir():
            for inner in _entries(entry):
                _copy(inner, handin, within / entry.name)
        elif _is_zip(entry):
            unpacked = handin.folder.with_suffix(".unpacked")
            handin.notes += unpack(entry, unpacked)
            hidden = shutil.ignore_patterns(".*", "__*")
            try:
                shutil.copytree(unpacked, target, ignore=hidden)
            finally:
                shutil.rmtree(unpacked)
        elif entry.stat().st_size > LARGEST_FILE:
            handin.notes.append(f"{entry.name} was left out: it is too large.")
        else:
            shutil.copyfile(entry, target)
    except OSError as error:
        handin.notes.append(f"{entry.name} could not be read: {error.strerror or error}")
