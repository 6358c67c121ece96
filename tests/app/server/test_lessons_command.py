"""`fssi lessons`, and the JupyterLab that it opens."""

import json
import signal
import sys
from pathlib import Path

import pytest

from fssi_app import cli
from support.servers import Server, free_port
from support.visitors import Visitor


def test_a_second_copy_keeps_the_students_edits_and_says_so(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    cli.main(["lessons", "--no-open"])
    lesson = min(Path("fssi-lessons").glob("*.ipynb"))
    lesson.write_text("my work", encoding="utf-8")
    capsys.readouterr()
    cli.main(["lessons", "--no-open"])
    assert lesson.read_text(encoding="utf-8") == "my work"
    assert "Files copied: 0." in capsys.readouterr().out


@pytest.mark.parametrize("name", ["notes.txt", "notes.txt/course"])
def test_a_place_that_cannot_hold_the_course_is_refused(tmp_path, name):
    (tmp_path / "notes.txt").touch()
    with pytest.raises(SystemExit, match=r"notes\.txt.*folder"):
        cli.main(["lessons", str(tmp_path / name), "--no-open"])


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_jupyterlab_opens_on_the_copy_with_our_kernel_and_one_ctrl_c_stops_it(tmp_path):
    home = tmp_path / "jupyter"
    other = home / "kernels" / "python3"
    other.mkdir(parents=True)
    spec = {"argv": ["no-such-python"], "display_name": "Other", "language": "python"}
    (other / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")
    config = {"ServerApp": {"ip": "127.0.0.1", "port": free_port(), "open_browser": False}}
    (home / "jupyter_server_config.json").write_text(json.dumps(config), encoding="utf-8")
    env = dict.fromkeys(["JUPYTER_PATH", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"], str(home))
    command = [sys.executable, "-m", "fssi_app", "lessons", "my course"]

    with Server(command, cwd=tmp_path, env=env) as server:
        student, token = Visitor(server.url), server.url.partition("?")[2]
        listing = student.fetch(f"/api/contents?{token}")[1]
        first = min((tmp_path / "my course").glob("*.ipynb")).name
        assert first in listing and f"/lab/tree/{first}" in server.url
        assert student.fetch(f"/api/kernels?{token}", data=b'{"name": "python3"}')[0] == 201
        (kernel,) = [child for child in server.children() if "ipykernel" in str(child.cmdline())]
        assert kernel.cmdline()[0] == sys.executable
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(60) == 0
        assert not kernel.is_running()
