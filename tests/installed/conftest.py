"""These checks install things, so pytest runs them only when they are named, as .ci/run does."""

import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


class Environment:
    """A new Python environment, outside the checkout and with spaces in its path."""

    def __init__(self, folder):
        self.folder, self.source = folder, ROOT
        prefix = folder / "python for maths"
        subprocess.run([sys.executable, "-m", "venv", prefix], check=True)
        self.scripts = Path(sysconfig.get_path("scripts", "venv", {"base": prefix}))

    def command(self, name):
        return str(self.scripts / name)

    def pip(self, action, *arguments):
        pip = [self.command("python"), "-m", "pip", "--quiet", "--disable-pip-version-check"]
        subprocess.run([*pip, action, *arguments], cwd=self.folder, check=True, timeout=900)

    def install(self, *arguments):
        self.pip("install", "--no-compile", "--constraint", ROOT / "constraints.txt", *arguments)


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """An environment with the wheel in it."""
    environment = Environment(tmp_path_factory.mktemp("installed"))
    environment.pip("wheel", "--no-deps", ROOT)
    environment.install(*environment.folder.glob("fssi-*.whl"))
    return environment
