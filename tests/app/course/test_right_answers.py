"""A right answer passes, in whatever style it is written."""

import pytest

from fssi_app.course.exercises import EXERCISES
from support.lessons import with_body

GRID = "x = np.linspace(a, b, n + 1); y = f(x)\n"
# The body of each function.
RIGHT = {
    "switch": [
        "x = [a + j * (b - a) / n for j in range(n + 1)]; return [f(t) for t in x], x",
        GRID + "return np.array([y, x])",
        GRID + "k = np.argsort(y); return y[k], x[k]",
        "h = (b - a) / n; x = np.arange(a, b + h / 2, h); return [f(x), x]",
        "x = [a]\nfor _ in range(n): x.append(x[-1] + (b - a) / n)\nreturn f(x), tuple(x)",
        GRID + "return tuple(zip(*zip(y, x)))",
    ],
    "join-two-dots": [
        "return (x0 * (y1 - Y) + x1 * (Y - y0)) / (y1 - y0)",
        "m = (y1 - y0) / (x1 - x0); return (Y - (y0 - m * x0)) / m",
        "return np.polyval(np.polyfit([y0, y1], [x0, x1], 1), Y)",
        "return x1 - (y1 - Y) * (x0 - x1) / (y0 - y1)",
        "return x0 + abs(Y - y0) / abs(y1 - y0) * (x1 - x0)",
    ],
    "invert-by-dots": [
        GRID + "k = np.argsort(y); return np.interp([Y], y[k], x[k])",
        GRID + "s = np.sign(y[-1] - y[0]); return np.interp(s * Y, s * y, x)",
        GRID + "from scipy.interpolate import interp1d; return interp1d(y, x)(Y)",
        GRID + "for j in range(n):\n  if (y[j] - Y) * (y[j + 1] - Y) <= 0:\n"
        "    return x[j] + (Y - y[j]) / (y[j + 1] - y[j]) * (x[j + 1] - x[j])",
        GRID + "return np.interp(Y, *zip(*sorted(zip(y, x))))",
        "from fssi_core import invert; return invert(f, (a, b), n=n, spline='linear')(Y)",
    ],
    "inverse-slope": [
        "return 2e-6 / (f(x + 1e-6) - f(x - 1e-6))",
        "return fprime(x) ** -1",
        "return np.reciprocal(fprime(x)) if fprime(x) != 0 else np.inf",
        "return np.inf if abs(fprime(x)) < 1e-12 else 1 / fprime(x)",
    ],
    "coefficients": [
        "A = [[1, 0, 0, 0], [0, 1, 0, 0], [1, h, h**2, h**3], [0, 1, 2 * h, 3 * h**2]]\n"
        "return np.linalg.solve(A, [x0, d0, x1, d1])",
        "c3 = (2 * (x0 - x1) + h * (d0 + d1)) / h**3\n"
        "return [x0, d0, (d1 - d0 - 3 * c3 * h * h) / (2 * h), c3]",
        "from scipy.interpolate import CubicHermiteSpline as C\n"
        "return C([0, h], [x0, x1], [d0, d1]).c[::-1]",
    ],
    "evaluate": [
        "j = max(k for k in range(len(c)) if y[k] <= Y)\n"
        "return sum(c[j][q] * (Y - y[j]) ** q for q in range(4))",
        "for j, row in enumerate(c):\n  if Y <= y[j + 1]: return np.polyval(row[::-1], Y - y[j])",
        "import bisect; j = min(bisect.bisect(y, Y), len(c)) - 1\n"
        "return c[j] @ (Y - y[j]) ** np.arange(4)",
        "j = np.digitize(Y, y[1:-1]); return np.polynomial.Polynomial(c[j])(Y - y[j])",
        "if Y == y[0]: return c[0, 0]\nj = np.argmax(y >= Y) - 1\n"
        "return np.polyval(np.flip(c[j]), Y - y[j])",
    ],
    "true-error": [
        "return max(math.fabs(t - S(f(t))) for t in x)",
        "return np.linalg.norm(x - S(f(x)), np.inf)",
        "worst = 0\nfor t in x: worst = max(worst, abs(S(f(t)) - t))\nreturn worst",
        "e = S(f(x)) - x; return max(e.max(), -e.min())",
    ],
    "round-trip": ["return math.dist([S(Y)], [S(f(S(Y)))])", "return np.ptp([S(Y), S(f(S(Y)))])"],
    "order": [
        "return math.log(error2 / error1, n1 / n2)",
        "return abs(np.log(error2 / error1) / np.log(n2 / n1))",
        "return -np.polyfit(np.log([n1, n2]), np.log([error1, error2]), 1)[0]",
        "return (np.log10(error1) - np.log10(error2)) / (np.log10(n2) - np.log10(n1))",
    ],
    "rounding-floor": [
        "return abs(1.1e-16 * y / slope)",
        "return np.finfo(float).eps / 2 * np.abs(y) / np.abs(slope)",
        "return math.ldexp(math.fabs(y / slope), -53)",
    ],
    "fourth-derivative": [
        "g = x = sp.Symbol('x')\nfor _ in range(4): g = g.diff(x) / f.diff(x)\nreturn g",
        "a, b, c, d = (f.diff(x, k) for k in (1, 2, 3, 4))\n"
        "return sp.factor((-15 * b**3 + 10 * a * b * c - a**2 * d) / a**7)",
        "D = lambda g: g.diff(x) / f.diff(x); return D(D(D(1 / f.diff(x))))",
        "D = lambda g: sp.diff(g) / sp.diff(f); return D(D(D(D(x))))",
    ],
    "local-bound": [
        "y -= y[0]; g4 /= 384; return max(g4 * (y[1:] - y[:-1]) ** 4)",
        "return max(abs(g) * abs(b - a) ** 4 / 384 for g, a, b in zip(g4, y, y[1:]))",
    ],
    "bracket": [
        "return (10 * f1 * f2 * f3 - 15 * f2**3 - f1**2 * f4) / f1**3",
        "return f1**4 * (-15 * f2**3 / f1**7 + 10 * f2 * f3 / f1**6 - f4 / f1**5)",
        "r = f2 / f1; return 5 * r * (2 * f3 / f1 - 3 * r * r) - f4 / f1",
    ],
    "choose-n": [
        "return next(n for n in range(1, 9999) if max_B * (width / n) ** 4 <= 384 * tol)",
        "n = 1\nwhile max_B * width**4 / 384 / n**4 > tol: n += 1\nreturn n",
        "return math.ceil((max_B * width**4 / (384 * tol)) ** 0.25)",
        "return np.ceil(width * np.sqrt(np.sqrt(max_B / tol / 384)))",
        "return math.ceil(width * max_B**0.25 / (384**0.25 * tol**0.25))",
        "return math.ceil(width * (max_B / 384) ** 0.25 * tol**-0.25)",
        "return math.ceil(width * math.exp(math.log(max_B / 384 / tol) / 4))",
        "return -(-width // (384 * tol / max_B) ** 0.25)",
    ],
    "unseen-intervals": [
        "return np.sum(np.searchsorted(Y, y[1:]) == np.searchsorted(Y, y[:-1], 'right'))",
        "return len(y) - 1 - len(set(np.searchsorted(y, Y[~np.isin(Y, y)])))",
        "return sum(not any(a < t < b for t in Y) for a, b in zip(y, y[1:]))",
        "Y = np.sort(Y)\n"
        "return np.sum(np.searchsorted(Y, y[1:]) == np.searchsorted(Y, y[:-1], 'right'))",
        "return (np.histogram(Y[~np.isin(Y, y)], y)[0] == 0).sum()",
        "return len(set(range(1, len(y))) - {np.searchsorted(y, t) for t in Y if t not in y})",
    ],
    "midpoint-errors": [
        "return [abs(S(f(m)) - m) for m in x[:-1] + np.diff(x) / 2]",
        "m = np.convolve(x, [0.5, 0.5], 'valid'); return tuple(abs(m - S(f(m))))",
    ],
    "wien": [
        "return max(p + W(-p / math.e**p) for W in (upper, lower))",
        "u = p\nfor _ in range(50): u = p * (1 - math.exp(-u))\nreturn u",
        "from scipy.special import lambertw; return p + lambertw(-p * np.exp(-p))",
    ],
    "mean-anomaly": [
        "return math.radians(360 * (t - t0) / period % 360)",
        "return math.tau / period * t - math.tau / period * t0",
        "return 2 * np.pi * ((t - t0) % period) / period",
    ],
    "position": [
        "return [a * math.cos(E) - a * e, math.sqrt(a * a - (a * e) ** 2) * math.sin(E)]",
        "v = 2 * np.arctan(np.sqrt((1 + e) / (1 - e)) * np.tan(E / 2))\n"
        "return a * (1 - e * np.cos(E)) * np.array([np.cos(v), np.sin(v)])",
    ],
    "way-back": [
        "return np.where(M < np.pi, S(M), 2 * np.pi - S(2 * np.pi - M))",
        "return np.pi + np.sign(M - np.pi) * (np.pi - S(np.pi - abs(np.pi - M)))",
        "return math.tau - S(math.tau - M) if M >= math.pi else S(M)",
    ],
    "refine": [
        "return sorted([*x, *((x[j] + x[j + 1]) / 2 for j, e in enumerate(errors) if e > tol)])",
        "j = np.flatnonzero(errors > tol); return np.insert(x, j + 1, (x[j] + x[j + 1]) / 2)",
        "new = [x[0]]\nfor a, b, e in zip(x, x[1:], errors):\n"
        "  new += [b] if e <= tol else [(a + b) / 2, b]\nreturn new",
    ],
    "newton": [
        *[
            f"for _ in range({steps}):\n  step = (y - f(x0)) / fprime(x0); x0 += step\n"
            "  if abs(step) <= 1e-12: return x0\nreturn np.nan"
            for steps in (49, 51)
        ],
        "k = 0\nwhile abs((f(x0) - y) / fprime(x0)) > 1e-12 and k < 50:\n"
        "  x0 -= (f(x0) - y) / fprime(x0); k += 1\nreturn x0 if k < 50 else math.nan",
        "for _ in range(50):\n  x = x0 - (f(x0) - y) / fprime(x0)\n"
        "  if abs(x - x0) < 1e-12: break\n  x0 = x\nelse: return float('nan')\nreturn x",
        "for _ in range(50):\n  if fprime(x0) == 0: return np.nan\n"
        "  step = (f(x0) - y) / fprime(x0)\n  if abs(step) <= 1e-12: return x0\n"
        "  x0 -= step\nreturn np.nan",
        "from fssi_core import newton; r = newton.loop(f, fprime, y, x0)\n"
        "return r.x if r.converged else np.nan",
    ],
    "best-time": [
        *[
            "t = [clock()]\nfor _ in range(repeats + 1): job(); t.append(clock())\n"
            f"return min(100, *np.diff(t)[{first}:])"
            for first in (0, 1)
        ],
        "import timeit; job()\n"
        "return min(timeit.repeat(job, timer=clock, number=1, repeat=repeats))",
        "t = [clock()]\nfor _ in range(repeats): job(); t.append(clock())\nreturn np.diff(t).min()",
        "best = 1e9\nwhile repeats:\n"
        "  t = clock(); job(); best = min(best, clock() - t); repeats -= 1\nreturn best",
    ],
    "break-even": [
        "return math.inf if spline >= rival else -setup / (spline - rival)",
        "return np.divide(setup, max(rival - spline, 0))",
        "try: N = setup / (rival - spline)\nexcept ZeroDivisionError: N = -1\n"
        "return N if N > 0 else float('inf')",
    ],
    "turning-points": [
        "return [x[j] for j in range(1, len(x) - 1) if (y[j] > y[j - 1]) == (y[j] > y[j + 1])]",
        "return x[np.where(np.diff(np.sign(np.diff(y))))[0] + 1]",
        "return tuple(t for t, a, b, c in zip(x[1:], y, y[1:], y[2:]) if (b - a) * (c - b) < 0)",
    ],
    "leave-one-out": [
        "return [abs(np.polyval(np.polyfit(y[[j - 1, j + 1]], x[[j - 1, j + 1]], 1), y[j]) - x[j])"
        " for j in range(1, len(x) - 1)]",
        "y = y * np.sign(y[1] - y[0])\nreturn [abs(x[j] - "
        "np.interp(y[j], np.delete(y, j), np.delete(x, j))) for j in range(1, len(x) - 1)]",
    ],
    "distribution": [
        "t = sp.Symbol('t'); return sp.integrate(1 + t**2, (t, -1, mu)) * 3 / 8",
        "from scipy.integrate import quad; return quad(lambda t: 0.375 * (1 + t * t), -1, mu)[0]",
        "return (mu + 1) * (mu * mu - mu + 4) / 8",
    ],
}


@pytest.mark.parametrize("name", EXERCISES)
def test_other_right_answers_pass(name):
    for body in RIGHT[name]:
        feedback = with_body(name, body)
        assert feedback, (body, feedback)
