"""The tests for cancellation are skipped only where they would change nothing."""

import numpy as np
import pytest

from fssi_core import analyze, invert
from fssi_core.accuracy import measured


@pytest.mark.parametrize("n", [2, 30, 5000])
@pytest.mark.parametrize(
    ("f", "domain", "is_quiet"),
    [
        ("x - 0.95 sin x", (0, "pi"), True),
        ("exp(-x)", (0, 30), True),
        ("ln x", (1e-6, 10), True),
        ("x + tanh(1e4 (x - 0.3))", (0, 1), True),
        ("(e^x - 1)/x", (-1, 1), False),
        ("(1 - cos x)/x", (1e-6, 1), False),
        ("x - 0.999999 sin x", (0, 0.01), False),
        ("sqrt(x^2 + 1) - x", (1, 1e6), False),
        ("1 + x^3", (-1, 1), False),
        (np.exp, (0, 1), False),
    ],
)
def test_the_shortcut_gives_the_same_errors(monkeypatch, f, domain, is_quiet, n):
    S = invert(f, domain, n=n)
    assert measured.floats_will_do(S._function) == is_quiet
    quick = analyze(S)
    monkeypatch.setattr(measured, "floats_will_do", lambda F: False)
    careful = analyze(S)
    assert quick.measured == pytest.approx(careful.measured, rel=1e-9, abs=0)
    assert quick.round_trip == pytest.approx(careful.round_trip, rel=1e-9, abs=0)
    np.testing.assert_allclose(quick.curves.error, careful.curves.error, rtol=1e-9, atol=1e-13)
