"""The names of functions and of Greek letters, and what each function means."""

import re

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
GREEK = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _GREEK_NAMES.split(), strict=True))
GREEK |= {letter.upper(): GREEK[letter].title() for letter in "γδθλξσφψω"}
GREEK["ħ"] = "hbar"
LONG_NAMES = {*GREEK.values(), "lam", "lamda", "eps"}  # programmers' short forms too


def plain_name(typed: str) -> str:
    """A name as the library spells it: θ_{0} is theta_0, and Δp is Deltap."""
    return re.sub(r"[{}\s]", "", "".join(GREEK.get(letter, letter) for letter in typed))


TRIGONOMETRIC = [name + h for name in ("sin", "cos", "tan", "cot", "sec", "csc") for h in ("", "h")]
# The names that are written by hand and in LaTeX, often with no space or bracket: xsinx.
BLACKBOARD = [
    *TRIGONOMETRIC,
    *(f"arc{name}" for name in TRIGONOMETRIC),
    *("exp", "ln", "log", "lg", "sqrt", "cbrt", "erf", "erfc", "abs", "sgn", "sign", "floor"),
    *("cosec", "cosech", "cotan", "cotg", "ctg", "tg", "arctg", "sen"),
    *("arsinh", "arcosh", "artanh"),
]

# Each function as an expression in its arguments, u and v. One name may have a form for each count.
u, v = SLOTS = sp.symbols("u v", cls=sp.Dummy)
FUNCTIONS: dict[str, list[sp.Expr]] = {
    **{name: [getattr(sp, name)(u)] for name in TRIGONOMETRIC},
    **{f"a{name}": [getattr(sp, f"a{name}")(u)] for name in TRIGONOMETRIC},
    **{f"{name}d": [getattr(sp, name)(sp.pi * u / 180)] for name in ("sin", "cos", "tan")},
    **{f"{name}d": [180 * getattr(sp, name)(u) / sp.pi] for name in ("asin", "acos", "atan")},
    "exp": [sp.exp(u)],
    "exp2": [2**u],
    "exp10": [10**u],
    "expm1": [expm1(u)],
    "ln": [sp.log(u)],
    "log": [sp.log(u), sp.log(u) / sp.log(v)],
    "log2": [sp.log(u) / sp.log(2)],
    "log10": [sp.log(u) / sp.log(10)],
    "log1p": [log1p(u)],
    "sqrt": [sp.sqrt(u)],
    "cbrt": [sp.cbrt(u)],
    "fourthroot": [sp.root(u, 4)],
    "root": [u ** (1 / v)],
    "pow": [u**v],
    "square": [u**2],
    "hypot": [sp.sqrt(u**2 + v**2)],
    "abs": [sp.Abs(u)],
    "sign": [sp.sign(u)],
    "floor": [sp.floor(u)],
    "ceil": [sp.ceiling(u)],
    "erf": [sp.erf(u)],
    "erfc": [sp.erfc(u)],
    "normcdf": [sp.erfc(-u / sp.sqrt(2), evaluate=False) / 2],
    "expit": [1 / (1 + sp.exp(-u))],
    "logit": [sp.log(u / (1 - u))],
    "gamma": [sp.gamma(u)],
    "loggamma": [sp.loggamma(u)],
    "digamma": [sp.polygamma(0, u)],
    "factorial": [sp.gamma(u + 1)],
    "radians": [sp.pi * u / 180],
    "degrees": [180 * u / sp.pi],
    "ellipk": [sp.elliptic_k(u)],
    "ellipe": [sp.elliptic_e(u), sp.elliptic_e(u, v)],
    "ellipf": [sp.elliptic_f(u, v)],
}
# By name, and then by the number of arguments.
FORMS = {name: {1 + form.has(v): form for form in forms} for name, forms in FUNCTIONS.items()}

_OTHER_SPELLINGS = {
    "sin": "sen",
    "sinh": "senh sh",
    "cosh": "ch",
    "tan": "tg",
    "tanh": "tgh th",
    "cot": "cotan cotg ctg",
    "coth": "cth",
    "csc": "cosec",
    "csch": "cosech",
    "asin": "arcsen",
    "atan": "arctg",
    "acot": "arcctg arccotg arccotan",
    "acsc": "arccosec acosec",
    "acsch": "arcosech arccosech",
    "log10": "lg",
    "cbrt": "cuberoot",
    "root": "nthroot surd",
    "pow": "power",
    "abs": "fabs absolute realabs",
    "sign": "sgn signum",
    "ceil": "ceiling",
    "normcdf": "ndtr normsdist",
    "expit": "sigmoid logisticsigmoid",
    "loggamma": "lgamma gammaln lngamma",
    "factorial": "fact",
    "radians": "deg2rad",
    "degrees": "rad2deg",
    "ellipk": "elliptick",
    "ellipe": "elliptice ellipeinc",
    "ellipf": "ellipticf ellipkinc",
}
SPELLINGS = {
    **{name: name for name in FUNCTIONS},
    **{f"arc{name}": f"a{name}" for name in TRIGONOMETRIC},
    **{ar + name: f"a{name}" for name in TRIGONOMETRIC[1::2] for ar in ("ar", "arg")},
    **{other: name for name, others in _OTHER_SPELLINGS.items() for other in others.split()},
}

# Functions that choose from a list of any length.
LIST_FUNCTIONS = {
    spelling: name
    for name, others in {
        "min": "minimum fmin pmin",
        "max": "maximum fmax pmax",
        "clip": "clamp",
        "if": "where ifelse iif ifs which",
        "piecewise": "",
        "and": "logical_and",
        "or": "logical_or",
    }.items()
    for spelling in (name, *others.split())
}

# Misspellings that are too short, or too far from the right name, to be found by likeness.
_MISSPELLINGS = {
    "ln": "in lm nl loge",
    "log": "logarithm",
    "log2": "lb ld",
    "sin": "sn sine sinus",
    "cos": "cs cosin cosine",
    "tan": "tn ta tangent",
    "asin": "arsin arcsine",
    "acos": "arcos",
    "atan": "artan",
    "sqrt": "sq sqr",
    "exp": "ex ep xp epx exponential",
    "floor": "int",
}
MISSPELT = {word: name for name, words in _MISSPELLINGS.items() for word in words.split()}

# Functions that people know from elsewhere, which must not pass for products of letters.
_ABSENT = (
    "max min mod rem sum round trunc fix frac erfi erfcx erfinv erfcinv lambertw zeta "
    "ai bi ci ei li si cn dn gd re im arg inv"
)
UNSUPPORTED = {
    **dict.fromkeys(_ABSENT.split(), "Build it from others, or give invert() a Python function."),
    "sinc": "Tools disagree on it: write sin(x)/x or sin(pi x)/(pi x).",
    **dict.fromkeys(["atan2", "arctan2"], "Tools disagree on its order: write atan(y/x)."),
}
