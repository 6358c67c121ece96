"""The Explore tab, worked through its widgets without a browser."""

import gc
import math
import subprocess
import sys
from urllib.parse import urlencode

import pytest
from ipywidgets.widgets.widget import _instances
from scipy.special import lambertw

from fssi_app import time_limit
from fssi_app.examples import EXAMPLES
from fssi_app.tabs.explore import plots
from fssi_app.tabs.explore import view as explore
from fssi_app.widgets.domain import STOPS, stops_for
from fssi_app.widgets.drawer import SYNTAX
from fssi_core.formula import parse, parse_number
from support.dashboards import Explorer, words


def test_it_opens_on_the_papers_kepler_figures(ui):
    for figure in ("measured 4.8e-4", "estimate 5.5e-4", "bound 9.5e-4", "bound 2.7 5,600×"):
        assert figure in ui.summary
    assert "eccentricity" in ui.message
    assert all(picture.scene.summary for picture in ui.results.pictures.values())


def test_the_working_has_four_derivatives_and_todays_numbers(ui):
    assert ui.results.derivatives.value == ""  # nothing is typeset while it is hidden
    ui.results.toggle.value = True
    assert ui.results.derivatives.value.count("(x) =") == 4
    assert "21.6 · (0.314)⁴ / 384 = 5.48e-4" in words(ui.results.formulas)
    ui.controls.n.slider.value = 100
    assert "21.6 · (0.0314)⁴ / 384 = 5.48e-8" in words(ui.results.formulas)


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_solved_or_can_be_mended(ui, name):
    ui.controls.example.value = name
    assert ui.controls.example.value == name
    if name.startswith("Breaks"):
        assert ui.faded == [False, True, True, True]
        next(iter(ui.offers.values())).click()
    assert not any(ui.faded)
    assert words(ui.controls.answer).startswith("x = ")


@pytest.mark.parametrize("row", [row for kind, row in SYNTAX if kind != "Functions"])
def test_what_the_help_suggests_can_be_typed(row):
    assert all(parse(formula).latex() for formula in row.split(", "))


def test_solve_is_right_to_the_error_that_it_states(ui):
    ui.controls.example.value = "Lambert W"
    ui.controls.y.value = "pi/2"
    x, error = map(float, words(ui.controls.answer).removeprefix("x = ").split(" ± "))
    assert abs(x - lambertw(math.pi / 2).real) < error < 2e-5
    ui.controls.y.value = "-1"
    assert "from 0 to" in words(ui.controls.answer)
    ui.controls.y.value = "<b>"
    assert "“<b>” is not a number" in words(ui.controls.answer)


@pytest.mark.parametrize(
    ("query", "warning"),
    [
        ("p.e=0.999", "n is too small for the estimate"),
        ("p.e=0.1&n=10000", "rounding has taken"),
        ("f=e^x&b=10&n=3", "S overshoots"),
        ("p.e=0.999&tol=0.1", "too wide for the estimate"),
    ],
)
def test_the_summary_warns(ui, query, warning):
    assert "Warning" not in ui.summary
    ui.app.open_link(query)
    assert warning in ui.summary


def test_a_refusal_keeps_the_text_and_the_pictures_and_offers_readings(ui):
    before = ui.pictures
    ui.controls.formula.value = "1 + e^2x"
    assert (ui.controls.formula.value, ui.pictures, ui.faded) == ("1 + e^2x", before, [True] * 4)
    assert "1 + <mark>e</mark>^2x" in ui.tab.advice.children[0].value
    assert "for another input: x - e sin x on [0, pi], e = 0.8" in words(ui.results.stale)
    ui.offers["Use 1 + e^(2x)"].click()
    assert (ui.controls.formula.value, ui.faded, ui.offers) == ("1 + e^(2x)", [False] * 4, {})


@pytest.mark.parametrize(
    ("text", "said"),
    [("", "empty"), ("pie/", "cannot be read"), ("inf", "finite"), ("-1", "above")],
)
def test_a_bad_end_is_refused_at_its_box_and_the_slider_mends_it(ui, text, said):
    domain = ui.controls.domain
    domain.end.value = text
    assert said in ui.message
    assert "fssi-at-b" in ui.tab.advice._dom_classes
    domain.slider.index = (domain.slider.index[0], domain.slider.index[1] + 1)
    assert (domain.start.value, domain.end.value, any(ui.faded)) == ("0", "3.2", False)


@pytest.mark.parametrize(
    "ends", [("0", "pi"), ("-1e-7", "3e-7"), ("1e6", "1e6+1"), ("-5", "1e200")]
)
def test_the_domain_slider_has_ordered_stops_that_hold_the_ends_as_typed(ends):
    stops = stops_for(*ends)
    values = list(map(parse_number, stops))
    assert set(ends) < set(stops[1:-1])
    assert values == sorted(set(values)) and len(values) == STOPS


def test_the_eccentricity_through_one_is_a_lesson(ui):
    slider = ui.controls.parameters["e"].slider
    slider.value = 1.0
    assert "cube root" in ui.message and "No estimate or bounds: f′ is 0" in ui.message
    assert "does not apply" in ui.summary and not any(ui.faded)
    slider.value = 1.5
    assert f"turns round at x = {math.acos(1 / 1.5):.4f}" in ui.message
    assert list(ui.offers) == [
        "Use [0, 0.8411]",
        "Use [0.8411, 3.142]",
        "Use the hyperbolic equation",
    ]
    ui.offers["Use the hyperbolic equation"].click()
    assert (ui.settings.f, any(ui.faded)) == ("e sinh x - x", False)


def test_a_piece_is_applied_exactly(ui):
    ui.app.open_link("f=sin+x&a=0&b=3")
    assert "Try a piece that works:" in ui.message
    ui.offers["Use [1.571, 3]"].click()
    assert (ui.controls.domain.start.value, ui.controls.domain.end.value) == ("pi/2", "3")


def test_sliders_take_any_value_from_a_link_or_by_typing(ui):
    ui.app.open_link("f=k+x+-+e+sin+x&n=137&p.k=3210.5&p.e=0.967922")
    sliders = [ui.controls.n, *ui.controls.parameters.values()]
    assert [row.slider.label for row in sliders] == ["137", "0.967922", "3210.5"]
    ui.controls.parameters["k"].typed.value = "-pi"
    assert ui.controls.parameters["k"].slider.value == ui.settings.parameter("k") == -math.pi


def test_limits_hold_whatever_a_widget_sends(ui):
    ui.controls.n.typed.value = "1e9"
    assert "from 1 to 10,000" in ui.message
    ui.controls.formula.value = "x" * 1_000_000
    assert "the limit is" in ui.message and len(ui.message) < 400
    assert (ui.settings.n, ui.settings.f) == (10, "x - e sin x")
    ui.controls.formula.value = "x + " + " + ".join(f"a_{k}" for k in range(40))
    assert "40 parameters" in ui.message


def test_accuracy_wanted_chooses_n_until_n_is_moved(ui):
    tol = ui.panel("More").controls["tol"]
    tol.value = "1e-9"
    assert ui.tab.study.report.measured <= 1e-9
    assert ui.controls.n.slider.value == ui.tab.study.inverse.n > 10
    ui.controls.n.slider.index += 1
    assert (tol.value, ui.tab.study.inverse.n) == ("", ui.controls.n.slider.value)


def test_the_cubics_bounds_are_not_shown_for_another_spline(ui):
    ui.panel("More").controls["spline"].value = "quintic"
    assert ui.summary.count("does not apply") == 3 and "5.5e-4" not in ui.summary
    assert "not the quintic spline" in ui.message


def test_the_papers_sampling_misses_the_worst_error(ui):
    ui.controls.example.value = "Lambert W"
    more = ui.panel("More").controls
    more["sampling"].value = "even_y"
    assert "measured 2.4e-6" in ui.summary and "it reaches 1.5e-5" in ui.summary
    before = ui.pictures
    more["axis"].value = "x"
    assert [old != new for old, new in zip(before, ui.pictures, strict=True)] == [0, 0, 1, 0]


@pytest.mark.parametrize("key", ["f", "a", "y", "n", "p.e", "spline", "key"])
def test_markup_stays_text(ui, key):
    markup = '"><img src=x onerror=alert(1)>'
    ui.panel("Share")
    ui.app.open_link(urlencode({key.replace("key", markup): markup}))

    def shown(widget):
        inside = "".join(map(shown, getattr(widget, "children", ())))
        return inside + (widget.value if "HTML" in type(widget).__name__ else "")

    assert "&lt;img src=x" in shown(ui.app) and "<img src=x" not in shown(ui.app)


def test_a_bad_link_still_opens_with_pictures_and_every_message():
    ui = Explorer("f=sinn+x&n=0")
    assert all(ui.pictures) and all(ui.faded)
    assert "sinn" in ui.message and "n cannot be “0”" in ui.message
    ui.app.open_link("p.E=0.5")
    assert "E, which the formula does not have" in ui.message


def test_a_fault_of_ours_is_shown_and_the_page_carries_on(kept, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(explore, "make_study", lambda *_: 1 / 0)
        kept.app.open_link("n=11")
    assert "division by zero" in kept.message and "Traceback" not in kept.message
    kept.controls.n.slider.value = 12
    assert "n = 12" in kept.summary


def test_hidden_tabs_do_no_work_and_dashboards_are_independent(ui):
    other = Explorer()
    other.controls.n.slider.value = 20
    assert list(other.app.tabs) == ["explore"] and "n = 10," in ui.summary
    study = other.tab.study
    other.app.open_link("tab=orbit&n=5")
    assert other.tab.study is study
    other.app.store.change(tab="explore")
    assert "n = 5," in other.summary


def test_changing_the_formula_leaves_no_widgets_behind(ui):
    def count_after_a_round():
        for formula in ("a x + b", "sin(5x)", "e^2x", "x - e sin x"):
            ui.controls.formula.value = formula
        gc.collect()
        return len(_instances)

    assert count_after_a_round() == count_after_a_round()


def test_the_dashboard_loads_no_numba_and_matplotlib_only_for_a_download():
    code = """if True:
        import sys, fssi_app
        app = fssi_app.dashboard("n=10000")
        for tab in reversed(fssi_app.settings.TABS):
            app.store.change(tab=tab)
        drawer = app.tabs["explore"].drawer
        drawer.toggles["Share"].value = True
        print(*sys.modules)
        drawer.panels["Share"].buttons["Figure (PNG)"].click()
        print(*sys.modules)"""
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout
    before, after = (set(line.split()) for line in loaded.splitlines())
    assert not {b"numba", b"matplotlib"} & before
    assert {b"numba", b"matplotlib", b"matplotlib.pyplot"} & after == {b"matplotlib"}


def test_your_own_brings_back_the_typed_problem_in_explore_and_in_race(ui):
    ui.app.open_link("f=x^3%2Bkx&a=1&b=2&n=7&p.k=2")
    typed = ui.settings
    ui.controls.example.value = "Exponential"
    ui.controls.example.value = "(your own)"
    assert ui.settings == typed and ui.controls.formula.value == "x^3+kx"
    ui.controls.example.value = "Exponential"
    ui.app.store.change(tab="race")
    ui.app.tabs["race"].example.value = "(your own, from Explore)"
    assert ui.settings == typed.changed(tab="race")


def test_beside_a_pole_adaptive_knots_are_offered(ui):
    assert not ui.offers
    ui.app.open_link("f=tan x&a=0&b=1.569")
    ui.offers["Place the knots adaptively"].click()
    assert ui.tab.study.report.measured < 1e-6 and not ui.offers


def test_the_warning_on_n_names_the_first_n_that_is_enough(ui):
    ui.app.open_link("b=2pi&n=16")
    assert "try 17 or more" in ui.message
    ui.app.open_link("b=2pi&n=17")
    assert "too small" not in ui.message


def test_a_refused_value_is_named_as_on_the_page(ui):
    ui.panel("More").controls["tol"].value = "abc"
    assert "The accuracy wanted cannot be “abc”" in ui.message


@pytest.mark.parametrize("f", ["exp(-x) / 2", "1e6 + x / 1000", "-1e-200 x", "1e300 (x + 1)"])
def test_a_y_out_of_range_has_a_button_that_brings_the_solution_back(ui, f):
    assert "fssi-hidden" in ui.controls.try_y._dom_classes
    ui.controls.formula.value = f
    assert "Out of range" in words(ui.controls.answer)
    assert "fssi-hidden" not in ui.controls.try_y._dom_classes
    ui.controls.try_y.click()
    assert ui.controls.try_y.description == f"Try y = {ui.controls.y.value}"
    assert words(ui.controls.answer).startswith("x = ")
    assert "fssi-hidden" in ui.controls.try_y._dom_classes


def test_a_knot_added_between_two_cases_is_explained(ui):
    ui.controls.formula.value = "exp(x) if x < 1 else exp(2x - 1)"
    assert "n = 11," in ui.summary and "to the next, so n is 11." in ui.message
    ui.controls.formula.value = "exp(x)"
    assert "so n is" not in ui.message


def test_a_calculation_that_takes_too_long_is_stopped_and_the_page_goes_on(ui, monkeypatch):
    monkeypatch.setattr(time_limit, "SECONDS", 0.5)
    terms = "+".join(f"(x+{k})!/{k}!" for k in range(1, 30))
    ui.controls.formula.value = f"x+max(sin(999x),0)^3/1e4+{terms}"
    assert "stopped after 0.5 seconds. Try a shorter formula" in ui.message and all(ui.faded)
    monkeypatch.undo()
    ui.controls.formula.value = "exp(x)"
    assert "stopped" not in ui.message and not any(ui.faded)


def test_the_error_against_n_is_left_out_if_the_time_runs_out(ui, monkeypatch):
    def late(S, ns, error_against_n=plots.error_against_n):
        with monkeypatch.context() as patch:
            patch.setattr(time_limit, "thread_time", lambda: math.inf)
            return error_against_n(S, ns)

    monkeypatch.setattr(plots, "error_against_n", late)
    ui.controls.formula.value = "x + exp(x)/77"
    assert ui.results.pictures["convergence"].scene.summary.startswith("This spline has")
    assert not any(ui.faded)


def test_a_line_does_not_break_inside_a_number(ui):
    assert '<span class="fssi-whole">4.8e-4</span>' in ui.results.summary.value


def test_a_correction_is_offered_once(ui):
    ui.controls.formula.value = "Vmax*S/(Km+S)"
    assert list(ui.offers) == ["Read Vmax and Km as names"]
