"""Noise, small steps and 0/0 are accepted, and S.reached is true. Jumps and turns are not."""

import math
import re
import struct
import zlib

import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, special

from fssi_core import DomainError, NotMonotonicError, analyze, invert
from fssi_core.function import as_function

PI = math.pi
ROWS = np.linspace(0, 2, 1000)
SRGB = "12.92x if x <= 0.0031308 else 1.055 x^(1/2.4) - 0.055"


def scatter(x):
    """A fixed, patternless number from −1 to 1 for each x."""
    return zlib.crc32(struct.pack("d", x)) / 2**31 - 1


def arc(t):
    return integrate.quad(lambda u: math.hypot(2 * math.sin(u), math.cos(u)), 0, t)[0]


def fixed_point(x):
    u = 0
    while abs((v := x + 0.5 * math.sin(u)) - u) > 1e-8:
        u = v
    return u


def counted(f):
    def g(x):
        y = f(x)
        g.calls += np.size(x)
        return y

    g.calls = 0
    return g


# f, domain, options, and the most that S.reached may be
NOISY = {
    "quadrature": (arc, (0, 2 * PI), {}, 1e-8),
    "iteration": (fixed_point, (0, 3), {}, 1e-6),
    "bisection": (
        lambda y: optimize.bisect(lambda u: u**3 + u - y, -3, 3, xtol=1e-7),
        (0, 10),
        {"samples": 513},
        1e-4,
    ),
    "step up": (lambda c: 10 * c if c <= 0.01 else c**0.5 + 1e-7, (0, 1), {}, 1e-7),
    "step down": (lambda c: 10 * c if c <= 0.01 else c**0.5 - 1e-7, (0, 1), {}, 1e-7),
    "step down where f is flat": (lambda x: x**5 - 1e-7 * (x > 0.01), (0, 1), {}, 0.1),
    "step that tol allows": (lambda x: x - 1e-4 * (x > 0.4), (0, 1), {"tol": 1e-3}, 1e-3),
    "stairs that tol allows": (lambda x: np.round(x, 3), (0, 1), {"tol": 0.01}, 0.01),
    "cancellation": (lambda x: x * (1 - np.cos(x)), (0, 1), {}, 1e-7),
    "cancellation to stairs": (lambda p: np.sqrt(p**2 + 938**2) - 938, (0, 1), {}, 1e-4),
    "float32": (lambda x: np.log(np.float32(x)), (1, 100), {}, 1e-3),
    "rounded": (lambda x: np.round(np.exp(x), 6), (0, 2), {}, 1e-5),
    "random": (lambda x: x + x**3 + 1e-9 * scatter(x), (0, 1), {}, 2e-8),
    "random where f is flat": (lambda x: x**3 + 2e-7 * scatter(x), (-1, 1), {}, 0.1),
    "random that tol allows": (lambda x: x + 1e-3 * scatter(x), (0, 1), {"tol": 0.02}, 0.02),
    "table, which is no noise": (
        lambda x: np.interp(x, ROWS, np.exp(ROWS)),
        (0, 2),
        {"tol": 1e-9},
        1e-9,
    ),
    "Julian date": (lambda t: t / 3 + 0.3 * np.sin(t), (2460000, 2460003), {}, 1e-7),
    "underflow": (lambda x: np.exp(-1 / x), (1e-3, 1), {"tol": 1e-6}, 2e-3),
    "steep end": (lambda x: special.ellipe(x**0.3), (0, 0.5), {"tol": 1e-9}, 1e-9),
}


@pytest.mark.parametrize("name", NOISY)
def test_a_noisy_callable_is_accepted_called_sparingly_and_reported_truly(name):
    f, domain, options, most = NOISY[name]
    S = invert(g := counted(f), domain, **options)
    rng = np.random.default_rng(0)
    j = rng.integers(0, S.n, 300)
    x = np.append(S.x[j] + np.diff(S.x)[j] * rng.random(j.size), rng.uniform(*domain, 300))
    y = np.array([f(value) for value in x], float).clip(*S.image)
    assert np.abs(S(y) - x).max() <= max(S.reached, S.tol) <= most
    assert g.calls <= 4200 + 25 * S.n < 1e6
    assert S.reached <= S.tol or "tolerance" in [note.kind for note in S.notes]


def test_a_quadrature_is_inverted_to_its_true_value():
    assert invert(arc, (0, 2 * PI), tol=1e-9)(7) == approx(4.5789241877, abs=1e-8)


@pytest.mark.parametrize("options", [{}, {"n": 100}])
@pytest.mark.parametrize(
    "f", [SRGB, lambda c: 12.92 * c if c <= 0.0031308 else 1.055 * c ** (1 / 2.4) - 0.055]
)
def test_a_seam_with_rounded_constants_gets_a_note(f, options):
    S = invert(f, (0, 1), **options)
    assert S(0.5) == approx((0.555 / 1.055) ** 2.4, abs=1e-9)
    assert "near x = 0.003131" in next(note for note in S.notes if note.kind == "noise")


def test_a_small_step_leaves_no_bound_to_violate():
    report = analyze(invert("x if x < 1 else x + 1e-7", (0, 2), n=10))
    assert report.measured == approx(1e-7, rel=0.05) and report.local_bound == math.inf


@pytest.mark.parametrize("options", [{"n": 3}, {"n": 1000}, {"tol": 1e-10}])
@pytest.mark.parametrize("step", [1e-7, -1e-7])
def test_the_bounds_allow_for_a_step_at_a_seam(step, options):
    S = invert(f"x/9 if x < 1 else 1/9 + ln(x) + {step}", (0, 2), **options)
    x = 1 + np.outer([-1, 1], np.geomspace(1e-15, 1, 2000)).ravel()
    error = np.abs(S(np.where(x < 1, x / 9, 1 / 9 + np.log(x.clip(1)) + step)) - x).max()
    report = analyze(S)
    assert error <= report.local_bound <= max(1e-5, 100 * error)


def test_what_one_tolerance_allowed_is_not_allowed_to_the_next():
    f = "x if x < 1 else x + 0.001"
    assert invert(f, (0, 2), tol=0.01)(1.501) == approx(1.5, abs=0.01)
    with pytest.raises(DomainError, match="jumps at x = 1,"):
        invert(f, (0, 2))


@pytest.mark.parametrize(
    ("f", "place"),
    [
        (lambda x: x - 1e-5 * (x > 1), "1"),
        (lambda x: x + 1e-8 * scatter(x) + 1e-4 * (x > 0.3), "0.3"),
        (lambda x: x if x < 1 else 3 * x - 2 + 1e-4, "1"),
        (lambda x: np.interp(x, ROWS[::20], np.exp(ROWS[::20])) + x + 1e-4 * (x > 1.01), "1.01"),
        (lambda x: x + abs(x - 0.5) / (x - 0.5), "0.5"),
    ],
)
def test_a_real_jump_is_refused(f, place):
    with pytest.raises(DomainError, match=f"jumps at x = {place},"):
        invert(f, (0, 2))


@pytest.mark.parametrize("options", [{}, {"tol": 0.1}])
@pytest.mark.parametrize("e", [1.001, 1 + 1e-5, 1 + 1e-8])
def test_a_smooth_turn_is_refused_however_shallow(e, options):
    for f in (f"x - {e} sin x", lambda x: x - e * np.sin(x)):
        with pytest.raises(NotMonotonicError) as refusal:
            invert(f, (0, PI), **options)
        assert refusal.value.troubles[0].start == approx(math.acos(1 / e), rel=1e-2)


def test_a_turn_is_found_amid_noise():
    with pytest.raises(NotMonotonicError, match="turns round at x = 1.571, so"):
        invert(lambda x: math.sin(x) + 1e-7 * scatter(x), (0, 3))


def test_a_turn_is_located_exactly_on_a_vast_domain():
    f = "3x - 1/(1 + x^2) - x^0.3"
    with pytest.raises(NotMonotonicError) as refusal:
        invert(f, (0, 1e12))
    assert [invert(f, piece, n=5).n for piece in refusal.value.pieces] == [5, 5]


def test_no_piece_is_offered_that_holds_too_few_floats():
    def f(x):
        u = np.sin(np.sinh(x - 2451545) - (x - 2451545))
        return (1 + u) ** (1 / u)

    with pytest.raises(DomainError) as refusal:
        invert(f, (2451545, 2451545.5))
    for piece in refusal.value.pieces[:3]:
        assert invert(f, piece, n=1).n == 1


@pytest.mark.parametrize("options", [{}, {"tol": 1e-6}, {"n": 1000}])
def test_large_steps_where_f_is_very_steep_are_no_jumps(options):
    S = invert(lambda x: 1 / np.sqrt(1 - np.exp(-x)), (1e-12, 1), **options)
    assert S(2) == approx(math.log(4 / 3), abs=1e-6)


def test_values_between_precise_ones_are_as_good_as_they_claim():
    F = as_function("acos(1 - x) - (1 - x) sqrt(2x - x^2)").on(0, 2)
    x = np.sort(2 - np.append(np.geomspace(1e-12, 1e-3, 40), np.linspace(2e-3, 1.9, 3000)))
    values, noise = F.accurate(x)
    with mpmath.workdps(40):
        h = [mpmath.mpf(value) for value in x[-40:]]
        true = [float(mpmath.acos(1 - u) - (1 - u) * mpmath.sqrt(2 * u - u * u)) for u in h]
    assert (np.abs(values[-40:] - true) <= 4 * noise[-40:]).all() and noise[-40:].max() < 1e-13


@pytest.mark.parametrize(
    "f", [lambda x: x + np.sum([x**2, x**3]), lambda x: x + np.max([x, x**2]) + (x > 9)]
)
def test_a_callable_that_mixes_up_an_array_is_called_on_numbers(f):
    assert invert(f, (0, 2), tol=1e-9)(f(1.5)) == approx(1.5, abs=1e-9)


def test_dense_rounding_steps_are_jitter_however_large():
    S = invert(lambda x: round(math.exp(x), 4), (0, 2))
    assert abs(S(2) - math.log(2)) <= S.reached < 1e-3


def test_a_note_gives_a_julian_date_in_full():
    S = invert("sqrt(2460001 - t) + t - 2460000", (2460000, 2460000.75))
    assert "near x = 2460000.7" in S.notes[-1]


def test_pieces_that_are_offered_for_an_image_say_to_leave_it_out():
    with pytest.raises(DomainError, match=r"Try \[0.3457, 2.821\] .* leave out image"):
        invert("x^3/(e^x - 1)", (0, "inf"), image=(0.1, 1))


def test_a_refusal_says_how_the_formula_was_read():
    with pytest.raises(DomainError, match="flat") as refusal:
        invert("f(T) = A e^(-Ea/RT)", (250, 400), params={"A": 1e9, "Ea": 5e4, "R": 8.314})
    assert "is read as" in refusal.value.__notes__[0]


def test_a_weak_pole_is_no_removable_point():
    with pytest.raises(DomainError, match="pole .* at x = 0,"):
        invert(lambda x: x - 1e-12 / x, (0, 1))


# f in terms of a module, the domain, and the 0/0
REMOVABLE = [
    (lambda m, x: (1 - m.exp(-x)) / x, (0, 100), 0),
    (lambda m, x: (1 - m.exp(-x)) / x, (0, 1e9), 0),
    (lambda m, x: x / m.tanh(x), (0, 1000), 0),
    (lambda m, x: (x - m.sin(x)) / x**3, (0, 3), 0),
    (lambda m, x: 1 / m.tanh(x) - 1 / x, (-2, 5), 0),
    (lambda m, x: x / (1 - (1 + x) ** -360), (0, 0.05), 0),
    (lambda m, x: (x - m.pi) / m.sin(x), (1, PI), PI),
    (lambda m, x: m.cos(x) / (x - m.pi / 2), (PI / 2, 4), PI / 2),
    (lambda m, x: (x**4 - 4) / (x - m.sqrt(2)), (2**0.5, 4), 2**0.5),
    (lambda m, x: (m.log(x) - 1) / (x - m.e), (math.e, 10), math.e),
    (lambda m, x: (10 * x - 3) / m.log(10 * x / 3), (0.1, 1.1), 0.3),
]


@pytest.mark.parametrize(("f", "domain", "hole"), REMOVABLE)
def test_a_callable_is_inverted_beside_its_zero_over_zero(f, domain, hole):
    x = hole + (np.mean(domain) - hole) * np.array([0.01, 0.1, 1])
    with mpmath.workdps(60):
        y = [float(f(mpmath, mpmath.mpf(value))) for value in x]
        limit = float(f(mpmath, mpmath.mpf(hole) + (np.mean(domain) - hole) * 1e-20))
    S = invert(lambda x: f(np, x), domain, tol=1e-9 * np.ptp(domain))
    assert S(y) == approx(x, abs=1e-8 * np.ptp(domain))
    assert S(limit) == approx(hole, abs=1e-5)
    assert invert(lambda x: f(np, x), domain, n=10).n == 10


@pytest.mark.parametrize("options", [{}, {"n": 1000}])
@pytest.mark.parametrize(
    ("f", "domain"),
    [
        (lambda m, x: x - m.log(1 + x) / x, (1e-12, 1)),
        (lambda m, x: m.log(1 + x) / x, (2**-40, 1)),
        (lambda m, x: (m.exp(x) - 1) / x, (1e-10, 1)),
        (lambda m, x: (m.exp(x) - 1) / x, (-1, -1e-11)),
        (lambda m, x: (1 - m.cos(x)) / x**2, (1e-5, 1)),
        (lambda m, x: (x**0.3 - 1) / (x - 1), (1 + 1e-12, 2)),
    ],
)
def test_a_callable_is_inverted_if_its_zero_over_zero_is_just_outside(f, domain, options):
    def inside_only(x):
        assert np.all((domain[0] <= x) & (x <= domain[1]))
        return f(np, x)

    x = domain[0] + np.ptp(domain) * np.array([0.01, 0.5, 0.99])
    with mpmath.workdps(60):
        y = [float(f(mpmath, mpmath.mpf(value))) for value in x]
    assert invert(inside_only, domain, **options)(y) == approx(x, abs=1e-6)


@pytest.mark.parametrize("step", [0.01, -0.01])
def test_a_jump_close_to_such_an_end_is_still_refused(step):
    with pytest.raises(DomainError, match="jumps at x = .*0.002,"):
        invert(lambda x: (np.exp(x) - 1) / x + step * (x > 0.002), (1e-12, 1))


@pytest.mark.parametrize(
    ("f", "domain", "y", "x"),
    [
        ("ln(1 + exp(x))", (-50, 50), math.log1p(math.exp(-45)), -45),
        ("ln(1 + exp(x))", (-390.2, -389.9), math.exp(-390), -390),
        ("1 - tanh x", (0, 40), 2 * math.exp(-60), 30),
        ("(1 + erf(x/sqrt(2)))/2", (-8, 5), special.ndtr(-7.5), -7.5),
        (
            "100 normcdf((ln(5/6)+0.05+x^2/2)/x) - 120 exp(-0.05) normcdf((ln(5/6)+0.05-x^2/2)/x)",
            (0.001, 3),
            3.2474774166,
            0.2,
        ),
    ],
)
def test_cancellation_is_not_flatness_and_underflow_is_no_turn(f, domain, y, x):
    assert invert(f, domain, tol=1e-6)(y) == approx(x, abs=1e-6)


@pytest.mark.parametrize(
    ("f", "domain"),
    [
        ("sin x", (1e6, 1e6 + 30)),
        ("sin(1000 x)", (2460000, 2460000.01)),
        ("tan x", (2460000, 2460006)),
        ("x + floor(x)", (2460000.5, 2460003)),
        (np.sin, (2460000, 2460007)),
    ],
)
def test_pieces_far_from_zero_work_as_they_are_and_as_typed(f, domain):
    with pytest.raises(DomainError) as refusal:
        invert(f, domain)
    typed = re.findall(r"\[(\S+), (\S+?)\]", refusal.value.advice)
    assert len(typed) >= 3 and "e6" not in str(refusal.value)
    for piece in [*refusal.value.pieces, *typed]:
        assert invert(f, piece, n=10).n == 10


@pytest.mark.parametrize(
    ("f", "domain", "image", "y", "x"),
    [
        ("ln(x - 300)", (0, np.inf), (0, 3), 1, 300 + math.e),
        (lambda x: math.log(x - 300), (-np.inf, np.inf), (-9, 3), 1, 300 + math.e),
        ("asin(x - 500)", (0, np.inf), (-1, 1.2), 1, 500 + math.sin(1)),
        (lambda a: a * np.cosh(3 / a) - a, (0, np.inf), (0.002, 40), math.cosh(3) - 1, 1),
        ("tan x", (0, 3), (1, 2), 1.5, math.atan(1.5)),
        ("1/x", (-np.inf, np.inf), (2, 5), 4, 0.25),
        ("x^3 - 3x", (-np.inf, np.inf), (3, 100), 18, 3),
    ],
)
def test_an_image_finds_its_stretch_and_ignores_trouble_elsewhere(f, domain, image, y, x):
    assert invert(f, domain, image=image, tol=1e-8)(y) == approx(x, abs=1e-8)


@pytest.mark.parametrize(
    ("f", "image", "words"),
    [
        ("x + sign(x)", (-0.5, 0.5), "jumps over the image"),
        ("x e^x", (-0.3, 5), "turns round at x = -1,"),
        ("x^2 + 1", (0, 2), "found on this domain run from 1 to"),
        ("sqrt(-1 - x^2)", (0, 1), "No x was found"),
    ],
)
def test_a_refusal_of_an_image_is_true(f, image, words):
    with pytest.raises(DomainError, match=words):
        invert(f, (-np.inf, np.inf), image=image)
