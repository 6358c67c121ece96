"""environment.yml and constraints.txt keep in step with pyproject.toml."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


PROJECT = tomllib.loads(read("pyproject.toml"))["project"]


def test_environment_yml_lists_the_same_packages_then_fssi_itself():
    python, *packages, pip, through_pip = yaml.safe_load(read("environment.yml"))["dependencies"]
    assert sorted(packages) == sorted(PROJECT["dependencies"])
    assert python.removeprefix("python=") in SpecifierSet(PROJECT["requires-python"])
    assert (pip, through_pip) == ("pip", {"pip": ["."]})


@pytest.mark.parametrize("python", ["3.11.0", "3.12.0", "3.13.0"])
def test_all_that_run_py_installs_has_one_pin_and_it_is_allowed(python):
    pins = [Requirement(line) for line in read("constraints.txt").splitlines() if line[0] != "#"]
    here = {"python_full_version": python, "python_version": python[:4]}
    pins = [pin for pin in pins if not pin.marker or pin.marker.evaluate(here)]
    extras = PROJECT["optional-dependencies"]
    for listed in (PROJECT["dependencies"], extras["test"], extras["fast"]):
        for wanted in map(Requirement, listed):
            found = [
                pin for pin in pins if canonicalize_name(pin.name) == canonicalize_name(wanted.name)
            ]
            assert len(found) == 1, f"{wanted.name} needs a pin: see docs/contributing.md"
            (exactly,) = found[0].specifier
            assert exactly.operator == "==" and exactly.version in wanted.specifier


def test_every_package_that_the_source_imports_is_declared():
    imported = set()
    for source in ROOT.glob("fssi_*/**/*.py"):
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else node.names
                imported |= {getattr(name, "name", name).partition(".")[0] for name in names}
    listed = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["fast"]]
    declared = {canonicalize_name(Requirement(item).name) for item in listed}
    homes = packages_distributions()
    for name in imported - sys.stdlib_module_names - {"fssi_app", "fssi_core"}:
        assert declared & set(map(canonicalize_name, homes.get(name, [name]))), name
