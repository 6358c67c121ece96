"""Install fssi into .venv, beside this file, if that has not been done; then run it.

python3 run.py                 the dashboard
python3 run.py test [...]      the tests; further arguments go to pytest
python3 run.py ...             anything else goes to `fssi`: try --help
"""

# Even Python 2 must be able to read this file, so as to say that it is too old.
# Hence no f-strings and no annotations.
import sys

if sys.version_info < (3, 11):
    sys.exit(
        "fssi needs Python 3.11 or newer, and this is Python %d.%d (%s).\n"
        "Get a newer one from https://www.python.org/downloads/ and run this file with it,\n"
        "for example: python3.13 run.py   or, on Windows: py -3.13 run.py"
        % (sys.version_info[0], sys.version_info[1], sys.executable)
    )

import hashlib
import os
import shutil
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# Exists only during the first install. If it is still there later, that install was interrupted.
UNFINISHED = VENV / "fssi-unfinished"
# The __init__.py of a package in .venv, which loads the real package from this file's folder.
POINTER = """\
import sys
from importlib.util import module_from_spec, spec_from_file_location

spec = spec_from_file_location(__name__, %s)
sys.modules[__name__] = module_from_spec(spec)
spec.loader.exec_module(sys.modules[__name__])
"""


def main(arguments):
    """Install what the command needs, then hand over to it."""
    testing = arguments[:1] == ["test"]
    try:
        with one_at_a_time():
            prepare("test" if testing else "app")
    except KeyboardInterrupt:
        sys.exit("\nThe install was interrupted. Run the same command again to finish it.")
    except OSError as error:
        sys.exit("Cannot install into %s: %s\nTry in a folder of your own." % (VENV, error))
    if testing:
        os.chdir(ROOT)
        hand_over(["-m", "pytest"] + arguments[1:])
    else:
        # -P: a student's own random.py in the current folder must not replace Python's.
        hand_over(["-P", "-m", "fssi_app"] + arguments)


def prepare(purpose):
    """Bring .venv up to date for "app" or "test". A stamp file records each finished install."""
    stamp = VENV / ("fssi-" + purpose)
    if UNFINISHED.exists() or not environment_works():
        make_environment()
    if stamp.exists() and stamp.read_text(encoding="utf-8") == fingerprint():
        return
    say("Installing what fssi needs. This takes a few minutes, the first time only.")
    installed = install(purpose)
    point_to_the_source()
    if installed:
        for name in {"fssi-app", stamp.name}:
            (VENV / name).write_text(fingerprint(), encoding="utf-8")
        UNFINISHED.unlink(missing_ok=True)
        say("Installed.")
    elif purpose == "app" and stamp.exists() and succeeds("-P", "-c", "import fssi_app.cli"):
        say("The update failed, so this run uses the packages installed before.")
    else:
        sys.exit(
            "\nThe install failed; pip's reason is above. It needs the internet and about 1 GB "
            "of disk.\nFix the cause, then run the same command again."
        )


def fingerprint():
    """A hash of the requirements and the folder's path. If it changes, the install is repeated."""
    files = [(ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")]
    return hashlib.sha256(b"".join(files + [os.fsencode(ROOT)])).hexdigest()


def environment_works():
    """Whether .venv has a Python that runs, is new enough, and sees its own pip."""
    check = "import sys, pip; sys.exit(sys.version_info < (3, 11))"
    return succeeds("-P", "-c", check)


def make_environment():
    """Make .venv, in place of an earlier one only if this script has installed into that."""
    if UNFINISHED.exists():
        say("The last install did not finish; starting it again.")
    if any(VENV.glob("fssi-*")):
        shutil.rmtree(VENV)
    elif (VENV / "pyvenv.cfg").exists():
        sys.exit(
            "%s was made by another tool, and lacks pip or a working Python 3.11 or newer.\n"
            "Rename or delete it, then run the same command again." % VENV
        )
    say("Making a private Python environment in %s" % VENV)
    VENV.mkdir(exist_ok=True)
    UNFINISHED.touch()
    if subprocess.call([sys.executable, "-m", "venv", str(VENV)]) != 0:
        sys.exit(
            "\nPython could not make an environment. On Debian or Ubuntu, run\n"
            "    sudo apt install python%d.%d-venv\nand then the same command again."
            % sys.version_info[:2]
        )


def install(purpose):
    """Run pip, which shows its progress; return whether it succeeded."""
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check"]
    pip += ["--only-binary", ":all:"]  # a student's laptop has no compiler
    pip += ["--editable", ".[test,fast]" if purpose == "test" else "."]
    if subprocess.call(pip + ["--constraint", "constraints.txt"], cwd=ROOT) == 0:
        return True
    say("The pinned versions may not exist for this computer or this Python; trying others.")
    return subprocess.call(pip, cwd=ROOT) == 0


def point_to_the_source():
    """Replace pip's .pth file, which Python cannot always read.

    Before 3.13 it is read in the locale's encoding, which fails for a folder name with an accent.
    On macOS it is skipped if iCloud has marked it as hidden.
    """
    for pattern in ("Lib/site-packages/*fssi.pth", "lib/*/site-packages/*fssi.pth"):
        for pth in VENV.glob(pattern):
            for package in ("fssi_core", "fssi_app"):
                source = ascii(str(ROOT / package / "__init__.py"))
                pth.with_name(package).mkdir(exist_ok=True)
                (pth.with_name(package) / "__init__.py").write_text(POINTER % source, "ascii")
            pth.unlink()


def succeeds(*arguments):
    """Whether the environment's Python runs these arguments without an error."""
    try:
        return subprocess.run((PYTHON,) + arguments, capture_output=True).returncode == 0
    except OSError:
        return False


@contextmanager
def one_at_a_time():
    """Wait for an install in another terminal. (Windows itself protects files in use.)"""
    with Path(__file__).open("rb") as this_file:
        if os.name != "nt":
            import fcntl

            try:
                fcntl.flock(this_file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                say("Waiting for the install in another terminal...")
                fcntl.flock(this_file, fcntl.LOCK_EX)
            except OSError:
                pass  # a network drive without locks
        yield


def hand_over(arguments):
    """Become the environment's Python, so that Ctrl-C and the exit status are its own."""
    command = [str(PYTHON)] + arguments
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Windows has no exec: let the child answer
    sys.exit(subprocess.call(command))


def say(text):
    """Print before pip does, also into a pipe."""
    encoding = sys.stdout.encoding or "ascii"  # a log on Windows may lack a letter of a path
    sys.stdout.write(text.encode(encoding, "backslashreplace").decode(encoding) + "\n")
    sys.stdout.flush()


if __name__ == "__main__":
    main(sys.argv[1:])
