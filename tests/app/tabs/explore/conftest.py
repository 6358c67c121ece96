"""One dashboard for each file of tests, as making one takes time."""

import logging

import pytest

from support.dashboards import Explorer


@pytest.fixture(scope="module")
def kept():
    return Explorer()


@pytest.fixture
def ui(kept, caplog):
    """The dashboard as it opens. An error that it did not expect fails the test."""
    caplog.set_level(logging.INFO, "fssi_app")
    for toggle in (*kept.tab.drawer.toggles.values(), kept.results.toggle):
        toggle.value = False
    kept.app.open_link("")
    yield kept
    assert not caplog.get_records("call")
