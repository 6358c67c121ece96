"""How the stored files were written. It runs only against a checkout of the release:

    PYTHONPATH=CHECKOUT:tests python tests/release/make_files.py CHECKOUT

Version 1.0 is commit 8bf3c99, and version 1.1 is commit f875d2a. Both store format 1.
Never write the files again to make a test pass: users hold such files. A release that stores
something new gets a new folder, with only what is new.
"""

import dataclasses
import json
import pickle
import shutil
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import numpy as np
import sympy as sp

import fssi_core
from fssi_app import course, problem, settings
from fssi_app.course import files
from fssi_core import FSSIError, analyze, invert, invert_points, newton, parse, read_table
from support.public import public_names


def refusal(action, *arguments, **options):
    try:
        action(*arguments, **options)
    except FSSIError as error:
        return error
    raise AssertionError("It was not refused.")


def objects_1_0():
    x, points = sp.Symbol("x"), np.linspace(0, 2, 21)
    kepler = invert("x - e sin x", (0, "pi"), n=40, params={"e": 0.8})
    used = invert("ln x", (1, 5), n=40)
    used.derivative(1.0), used(np.linspace(0, 1, 100_000)), used.monotonic  # fills its caches
    return {
        "inverse_n": invert("e^x", (0, 2), n=40),
        "inverse_tol": invert("sinh x", (0, 2), tol=1e-7),
        "inverse_params": kepler,
        "inverse_falling": invert("1/x", (1, 3), n=40, outside="nan"),
        "inverse_scaled": invert("e^x", (400, 404), n=40),
        "inverse_used": used,
        "inverse_quintic": invert("e^x", (0, 2), n=20, spline="quintic"),
        "inverse_pchip": invert("e^x", (0, 2), n=40, spline="pchip", outside="clip"),
        "inverse_overshoot": invert("x^3", (0.1, 2), n=2),
        "inverse_notes": invert("log x", (1, 5), n=40),
        "inverse_sympy": invert(sp.tan(x), (0, 1), n=40),
        "inverse_sympy_special": invert(sp.Si(x), (0, 2), n=40),
        "inverse_callable": invert(np.sinh, (0, 2), n=40, fprime=np.cosh),
        "inverse_callable_alone": invert(np.sinh, (0, 2), n=40),
        "inverse_lambda": invert(lambda x: x**2, (1, 2), n=40),
        "inverse_table": invert_points(points, np.exp(points)),
        "inverse_table_slopes": invert_points(points, np.exp(points), np.exp(points)),
        "report": analyze(invert("e^x", (0, 1), n=4)),
        "report_linear": analyze(invert("e^x", (0, 1), n=4, spline="linear")),
        "formula": parse("x - k sin x"),
        "table": read_table(b"Probe 7\n\nT;R;slope\n0;33,5;-2\n10;20,25;-1\n20;12,5;-0,5\n"),
        "newton": newton.vectorized(np.square, lambda x: 2 * x, [4.0, 2.0, -1.0], x0=3.0),
        "errors": {
            "plain": refusal(lambda: invert("x", (0, 1), n=0)),
            "formula": refusal(parse, "x + sinn(x)"),
            "pole": refusal(invert, "1/x", (-1, 1)),
            "turn": refusal(invert, "sin x", (0, 3)),
            "range": refusal(kepler, 5.0),
            "table": refusal(read_table, b"1;1,250\n2;2,500\n"),
        },
    }


def objects_1_1():
    x, k, points = sp.Symbol("x"), sp.Symbol("k"), np.linspace(0, 2, 21)
    cases = sp.Piecewise((k * x, x < 1), (x**2 + k - 1, True))
    constants, noisy = {"Vmax": 3, "Km": 0.5}, b"0,0\n1,10\n2,20.5\n3,19.5\n4,30\n5,50\n"
    runs = b"V,I\nCold\n0,0\n1,2\n2,5\nWarm\n0,0\n1,3\n2,7\n"
    return {
        "inverse_rtol": invert("ln x", (1, 5), rtol=1e-6),
        "inverse_tol_and_rtol": invert("sinh x", (-1, 2), tol=1e-7, rtol=1e-6),
        "inverse_cases": invert("2x if x < 1 else x^2 + 1", (0, 3), n=20),
        "inverse_sympy_cases": invert(cases, (0, 3), n=20, params={"k": 2}),
        "inverse_names": invert("Vmax S/(Km + S)", (0, 1), n=40, params=constants),
        "inverse_equation": invert("T^2 = a^3", (1, 4), n=40),
        "inverse_special": invert("ellipk(m)", (0, 0.5), n=20),
        "inverse_callable": invert(np.sinh, (0, 2), n=40, samples=65),
        # NumPy's own functions, so that the pickle needs none of this file.
        "inverse_callable_params": invert(np.polyval, (1, 2), n=40, params={"p": [1, 0, 0]}),
        "inverse_table_slopes_chosen": invert_points(points[::4], np.exp(points[::4])),
        "inverse_table_repaired": invert_points(range(6), [0, 10, 20.5, 19.5, 40, 50], repair=True),
        "report": analyze(invert("x^1.5", (0, 1), n=4)),
        "formulas": {
            "cases": parse("{x < 1: 2x, x^2 + 1}"),
            "names": parse("Vmax S/(Km + S)", constants),
            "heading": parse("v(S; Vmax, Km) = Vmax S/(Km + S)"),
            "equation": parse("T^2 = a^3"),
            "spreadsheet": parse("=IF(A2<1;2*A2;A2^2+1)"),
            "sympy": fssi_core.Formula.from_sympy(k * x**2, {"x": 3}),
        },
        "tables": {
            "repaired": read_table(noisy, repair=True),
            "block": read_table(runs, block=1),
            "grid": read_table(b"cm,0,1,2,3,4\n0,0,2,5,9,14\n5,20,27,35,44,54\n"),
        },
        "note": parse("x - e sin x").notes[0],
        "errors": {
            "plain": refusal(invert, "x", (0, 1), rtol=-1),
            "formula": refusal(parse, "x^2 = 2 - ln x"),
            "variable": refusal(parse, "a b"),
            "jump": refusal(invert, "x if x < 1 else x + 1", (0, 2)),
            "turn": refusal(invert, "sin x", (0, 3)),
            "range": refusal(invert("x", (0, 1), n=1), 5.0),
            "repair": refusal(read_table, noisy),
            "block": refusal(read_table, runs),
            "points": refusal(invert_points, [0, 1, 2], [0, 1, 0]),
        },
        "exercise": course.Exercise(np.sqrt, [4.0, 9.0], mistakes={"A square.": np.square}),
        "feedback": course.check("inverse-slope", lambda f, fprime, x: fprime(x)),
    }


# Links that between them use every key that is new in the release.
LINKS_1_0 = [
    {},
    {"f": "k x + x^3", "a": "-1", "b": "pi/2", "n": 37, "p.k": 2.5, "spline": "quintic"}
    | {"y": "3.5", "sampling": "even_y", "axis": "x"},
    {"f": "\\sqrt{x} + x²", "a": "1", "b": "4", "tol": 1e-8, "y": "18"},
    {"tab": "orbit", "orbit_e": 0.967, "orbit_n": 12, "time": 0.1},
    {"tab": "race", "race_tol": 1e-6, "budget": 2, "guess": "middle"},
    {"tab": "data", "sample": "thermistor", "lookup": "10", "data_spline": "pchip"},
    {"tab": "data", "table": "Fall\nt;h;v\n1;4,9;9,8\n2;19,6;19,6\n3;44,1;29,4", "lookup": "30"}
    | {"column_x": "t", "column_y": "h", "column_slope": "v", "decimal": ","}
    | {"separator": ";", "first_line": 3},
    {"tab": "data", "file": "probe.xlsx", "sheet": "Run 2", "encoding": "cp1251"},
]
LINKS_1_1 = [
    {"f": "2x if x < 1 else x^2 + 1", "b": "3", "y": "5", "rtol": 1e-6}
    | {"zoom.function": "0.5,2", "zoom.inverse": "1,4,0.5,2"}
    | {"zoom.error": "1,2", "zoom.convergence": "2,50"},
    {"f": "v(S; Vmax, Km) = Vmax S/(Km + S)", "b": "4", "p.Vmax": 3, "p.Km": 0.5, "y": "2"},
    {"tab": "build", "step": 7, "knots": "0,0.3,1,pi", "zoom.build": "0,2"},
    {"tab": "orbit", "orbit_e": 1.2, "zoom.orbit": "-2,2,-2,2"}
    | {"zoom.orbit_theta": "0.2,0.6", "zoom.orbit_error": "0.2,0.6"},
    {"tab": "race", "zoom.race_time": "10,1000", "zoom.race_speedup": "10,1000"},
    {
        "tab": "data",
        "table": "V,I\nCold\n0,0\n1,2\n2,5\nWarm\n0,0\n1,10\n2,20.5\n3,19.5\n4,30\n5,50",
    }
    | {"block": 1, "repair": "1", "lookup": "30"}
    | {"zoom.data_table": "1,4", "zoom.data_errors": "1,4"},
]


def write_pickles(folder, objects):
    for name, value in objects.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(value, protocol=4))


def write_json(path, value):
    path.write_text(json.dumps(value, indent=1) + "\n")


def write_downloads(folder, query, export, study):
    """`export` and `study` name inner modules of the release, which later commits need not have."""
    export, study = import_module(export), import_module(study)
    state, _ = settings.from_query(query)
    result = study.make_study(problem.read_problem(state), state)
    (folder / "download.ipynb").write_bytes(export.notebook_file(state, result))
    (folder / "download.py").write_bytes(export.python_file(result))
    (folder / "download.csv").write_bytes(export.table_file(result))


def write_links(folder, changes):
    """Each link, with the settings that it stands for."""
    states = [settings.Settings().changed(**change) for change in changes]
    write_json(folder / "links.json", {s.to_query(): dataclasses.asdict(s) for s in states})


def write_lesson(folder, source):
    """A lesson as a student leaves it: solved, with a changed value and a cell of their own."""
    lesson = json.loads(files.worked_notebook(source))
    for cell in lesson["cells"]:
        if cell["id"] == "first-inverse":
            cell["source"] = "".join(cell["source"]).replace("= 100", "= 120")
    own = {"cell_type": "code", "execution_count": None, "metadata": {}, "outputs": []}
    lesson["cells"].append(own | {"id": "my-cell", "source": 'invert("x^3", (1, 4))(27)'})
    write_json(folder / "edited_lesson.ipynb", lesson)


def write_1_0(checkout, folder):
    write_pickles(folder, objects_1_0())
    query = "f=x-e+sin+x&a=0&b=pi&n=30&p.e=0.5&y=2&axis=x"
    write_downloads(folder, query, "fssi_app.export", "fssi_app.study")
    write_links(folder, LINKS_1_0)
    write_lesson(folder, checkout / "lessons/01_switch_and_spline.ipynb")
    shutil.copy(checkout / "app.ipynb", folder)
    shutil.copy(checkout / "hub/student_config.py", folder)


def write_1_1(checkout, folder):
    write_pickles(folder, objects_1_1())
    query = "f=x-e+sin+x&a=0&b=pi&tol=5e-7&rtol=1e-7&p.e=0.5&y=2&zoom.error=1,2"
    write_downloads(folder, query, "fssi_app.tabs.explore.export", "fssi_app.tabs.explore.model")
    write_links(folder, LINKS_1_1)
    write_lesson(folder, checkout / "lessons/08_when_it_breaks.ipynb")
    shutil.copy(checkout / "hub/student_config.py", folder)
    lines = (f"{json.dumps(name)}: {json.dumps(value)}" for name, value in public_names().items())
    (folder / "names.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    checkout = Path(sys.argv[1]).resolve()
    assert Path(fssi_core.__file__).is_relative_to(checkout), "Put the checkout in PYTHONPATH."
    version = tomllib.loads((checkout / "pyproject.toml").read_text())["project"]["version"]
    write, name = (write_1_1, "version_1_1") if version == "1.1.0" else (write_1_0, "format_1")
    write(checkout, Path(__file__).with_name(name))
