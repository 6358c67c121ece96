from unittest.mock import Mock

import pytest

from fssi_core.kepler import splines
from fssi_core.lookup import METHODS


@pytest.fixture(params=METHODS)
def method(request):
    if request.param == "compiled":
        pytest.importorskip("numba")
    return request.param


@pytest.fixture
def build(monkeypatch):
    """Counts the splines that `kepler` builds. None is kept at the start."""
    splines.anomaly.cache_clear()
    monkeypatch.setattr(splines, "build", Mock(wraps=splines.build))
    return splines.build
