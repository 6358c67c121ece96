"""Installed from a wheel or from git, `fssi` gives the dashboard and the course."""

import subprocess

import pytest
from playwright.sync_api import expect

from support.servers import Server


def notebooks(folder):
    return {path.name for path in folder.glob("*.ipynb")}


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_dashboard_and_course(origin, installed, page, tmp_path):
    if origin == "git":
        installed.install("--force-reinstall", "--no-deps", f"git+{installed.source.as_uri()}")
    fssi = installed.command("fssi")

    with Server([fssi, "--port", "0", "--no-browser"], cwd=tmp_path) as server:
        page.goto(server.url)
        expect(page.locator(".fssi-summary")).to_contain_text("4.8e-4")
        page.goto("about:blank")

    subprocess.run([fssi, "lessons", "my course", "--no-open"], cwd=tmp_path, check=True)
    assert notebooks(tmp_path / "my course") == notebooks(installed.source / "lessons") != set()
    subprocess.run([fssi, "lessons", "key", "--solutions", "--no-open"], cwd=tmp_path, check=True)
    assert notebooks(tmp_path / "key" / "solutions") == notebooks(tmp_path / "my course")
