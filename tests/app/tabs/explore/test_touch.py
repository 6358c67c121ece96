"""What the kernel does with a drag, a click or a zoom. tests/browser makes the gestures."""

import json
import math

import pytest

from fssi_app.settings import from_query


def act(ui, plot, kind, *numbers, name=""):
    plot = ui.results.pictures[plot]
    plot._receive(plot, {"kind": kind, "name": name, "numbers": numbers}, [])
    return plot.scene


def test_the_axes_keep_still_until_a_handle_is_released(ui):
    before = ui.results.pictures["function"].scene
    during = act(ui, "function", "drag", 1.25, 0, 1.25, name="b")
    assert (ui.settings.b, ui.controls.domain.end.value) == ("1.25", "1.25")
    assert (during.x, during.y) == (before.x, before.y) and "x = 1.25" in during.summary
    assert act(ui, "function", "release").x.high < 2


def test_a_click_sets_a_round_n_in_place_of_an_accuracy(ui):
    ui.app.open_link("tol=1e-6")
    act(ui, "convergence", "click", 487.3, 1e-9)
    assert (ui.settings.n, ui.settings.tol, ui.tab.study.inverse.n) == (490, None, 490)


def test_a_zoom_goes_into_the_link_and_comes_back_from_it(ui):
    whole = ui.pictures
    act(ui, "error", "zoom", 0.25, 0.5)
    link, zoomed = ui.settings.to_query(), ui.results.pictures["error"].scene
    assert from_query(link)[0].zooms == (("error", (0.25, 0.5)),)
    assert [old != new for old, new in zip(whole, ui.pictures, strict=True)] == [0, 0, 1, 0]
    assert act(ui, "error", "zoom", -1, 9).x.high > math.pi and ui.settings.zooms == ()
    ui.app.open_link(link)
    assert ui.results.pictures["error"].scene.x == zoomed.x
    ui.controls.n.slider.value = 20
    assert ui.results.pictures["error"].scene.x == zoomed.x
    ui.controls.example.value = "Exponential"
    assert ui.settings.zooms == () and not ui.results.pictures["error"].packed["zoomed"]


@pytest.mark.parametrize("window", [(50, 60), (1, 1), (2, 1), (math.nan, 1), (1, 2, 3, 3)])
def test_a_zoom_that_cannot_be_drawn_changes_nothing(ui, window):
    before = ui.pictures
    act(ui, "function", "zoom", *window)
    assert (ui.pictures, ui.settings.zooms) == (before, ())


@pytest.mark.parametrize(
    "query",
    [
        "f=-x^3&a=-1&b=1&n=3&y=0",
        "f=exp x&a=-700&b=700&n=2",
        "f=sqrt x&a=0&b=1e-200&spline=linear&sampling=even_y",
        "f=x&a=1e6&b=1e6%2B1e-3&axis=x",
        "f=x - sin x&a=0&b=1&tol=1e-6",
        "f=ln x&a=-1&b=1e300",
    ],
)
def test_any_plot_can_be_zoomed_deeply_and_at_its_edges(ui, query):
    ui.app.open_link(query)
    for name, plot in ui.results.pictures.items():
        x = plot.scene.x
        for shares in ((0.4, 0.6), (0.5, 0.5 + 1e-9), (-0.1, 0.001), (0.999, 1.1), ()):
            scene = act(ui, name, "zoom", *map(x.at, shares))
            assert scene.x.low < scene.x.high and scene.y.low < scene.y.high
            json.dumps(plot.packed, allow_nan=False, default=len)  # as the kernel must
        assert scene.x == x
