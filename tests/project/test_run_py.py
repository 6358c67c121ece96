"""When run.py installs and when it does not. (CI runs it for real, with pip.)"""

import ast
import runpy
import shutil
import subprocess
import sys
import venv
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def run(tmp_path, monkeypatch):
    """A copy of run.py whose commands are recorded, not run. `run.pip` is what pip does."""
    folder = tmp_path / "José's courses"
    folder.mkdir()
    for name in ("run.py", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, folder)
    spec = spec_from_file_location("run", folder / "run.py")
    spec.loader.exec_module(module := module_from_spec(spec))
    module.done, module.pip = [], lambda: 0

    def call(command, **_):
        module.done.append(command[2])
        if command[2] == "pip":
            return module.pip()
        (module.VENV / "pyvenv.cfg").touch()
        return 0

    def start(*arguments):
        module.done.clear()
        module.main(list(arguments))
        return module.done

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("subprocess.call", call)
    module.succeeds = lambda *_: (module.VENV / "pyvenv.cfg").exists()
    module.hand_over = lambda command: module.done.append(" ".join(command))
    module.start = start
    return module


def test_the_second_run_skips_the_install(run):
    assert run.start() == ["venv", "pip", "-P -m fssi_app"]
    assert run.start("lessons", "here") == ["-P -m fssi_app lessons here"]


def test_the_tests_add_their_tools_once(run):
    run.start()
    assert run.start("test") == ["pip", "-m pytest"]
    assert run.start("test", "-x") == ["-m pytest -x"]
    assert run.start() == ["-P -m fssi_app"]


def test_an_interrupted_first_install_starts_again_from_nothing(run):
    def interrupted():
        (run.VENV / "half-a-package").touch()
        raise KeyboardInterrupt

    run.pip = interrupted
    with pytest.raises(SystemExit, match="interrupted. Run the same command again"):
        run.start()
    run.pip = lambda: 0
    assert run.start() == ["venv", "pip", "-P -m fssi_app"]
    assert not (run.VENV / "half-a-package").exists()


def test_a_broken_environment_is_replaced_only_if_it_is_our_own(run):
    run.start()
    run.succeeds = lambda *_: False
    assert run.start() == ["venv", "pip", "-P -m fssi_app"]
    (run.VENV / "fssi-app").rename(run.VENV / "a-package")  # as from `uv venv`, which has no pip
    with pytest.raises(SystemExit, match="(?s)another tool.*Rename or delete it"):
        run.start()
    assert (run.VENV / "a-package").exists()


def test_where_the_pinned_versions_do_not_exist_others_are_tried(run):
    run.pip = iter([1, 0]).__next__
    assert run.start() == ["venv", "pip", "pip", "-P -m fssi_app"]


def test_a_failed_first_install_says_what_it_needs(run):
    run.pip = lambda: 1
    with pytest.raises(SystemExit, match="needs the internet"):
        run.start()


def test_without_internet_a_working_install_is_kept_and_used(run, capsys):
    run.start()
    run.pip = lambda: 1
    with pytest.raises(SystemExit):
        run.start("test")
    (run.ROOT / "constraints.txt").write_text("numpy==9", encoding="utf-8")
    assert run.start()[-1] == "-P -m fssi_app" and "venv" not in run.done
    assert "installed before" in capsys.readouterr().out


def test_the_source_is_found_with_no_pth_file_and_cannot_replace_pythons_own(run):
    venv.create(run.VENV)
    packages = next(run.VENV.rglob("site-packages"))
    (packages / "_fssi.pth").write_bytes(b"Jos\xe9")  # not readable in this locale
    (run.ROOT / "random.py").write_text("raise SystemExit('a student file')", encoding="utf-8")
    for package in ("fssi_core", "fssi_app"):
        (run.ROOT / package).mkdir()
        (run.ROOT / package / "__init__.py").write_text("NAME = __name__", encoding="utf-8")
    main = "import random, fssi_core; print(fssi_core.NAME)"
    (run.ROOT / "fssi_app" / "__main__.py").write_text(main, encoding="utf-8")
    run.point_to_the_source()
    command = [run.PYTHON, "-E", "-P", "-m", "fssi_app"]
    assert subprocess.check_output(command, cwd=run.ROOT, text=True).strip() == "fssi_core"
    assert not list(packages.glob("*fssi.pth"))


def test_an_old_python_is_told_so(monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 10, 13))
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or newer, and this is Python 3\.10"):
        runpy.run_path(str(ROOT / "run.py"))


def test_it_uses_only_the_standard_library_and_no_syntax_that_python_2_lacks():
    source = (ROOT / "run.py").read_text(encoding="ascii")
    nodes = list(ast.walk(ast.parse(source, feature_version=(3, 7))))
    assert not any(isinstance(node, ast.JoinedStr | ast.Starred | ast.AnnAssign) for node in nodes)
    assert not any(getattr(node, "annotation", getattr(node, "returns", None)) for node in nodes)
    imported = {node.names[0].name for node in nodes if isinstance(node, ast.Import)}
    imported |= {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert imported <= sys.stdlib_module_names
