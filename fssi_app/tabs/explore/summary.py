"""A study in words and HTML: the five error figures, the verdict, and the formulas behind them."""

import numpy as np

from fssi_app.tabs.explore.model import Study
from fssi_app.widgets.parts import unbroken
from fssi_app.widgets.tiles import tile_html, tile_row
from fssi_app.wording import plain, scientific, times
from fssi_core import ErrorReport
from fssi_core.internal import MEANINGS

FIGURES = ("measured", "round_trip", "estimate", "local_bound", "naive_bound")
# The summary has room for a few words on each kind of note. The message beside it has the rest.
WARNINGS = {
    "small n": "n is too small for the estimate",
    "wide intervals": "some intervals are too wide for the estimate",
    "rounding": "rounding has taken over",
    "tolerance": "rounding has taken over",
    "overshoot": "S overshoots",
}
GOOD_ESTIMATE = 1.5  # within this factor of the measured error, the estimate predicts it well
MISSED_PEAK = 1.1  # the true error is this many times the sampled one: two digits show the gap


def summary_html(study: Study) -> str:
    """The five figures side by side, and a sentence on what they mean."""
    report = study.sampled or study.report
    tiles = [
        tile_html(
            name.replace("_", " "),
            _figure(report, name),
            _caption(study, name),
            key=name,
            title=MEANINGS[name],
        )
        for name in FIGURES
    ]
    warnings = _short_warnings(study.report)
    warning = f' <strong class="fssi-alert">Warning: {warnings}.</strong>' if warnings else ""
    return f"{tile_row(tiles)}<p>{unbroken(verdict(study))}{warning}</p>"


def verdict(study: Study) -> str:
    """How good the spline is, and how good the predictions were."""
    S, report = study.inverse, study.report
    error = scientific(report.measured)
    if study.sampled:
        seen = study.sampled.measured
        missed = f"They miss the worst: inside every interval it reaches {error}."
        fair = "Here that is close to the true error."
        return (
            f"With n = {S.n:,}, the paper's {10 * S.n:,} samples, evenly spaced in y, see an error "
            f"of {scientific(seen)}. {missed if report.measured > MISSED_PEAK * seen else fair}"
        )
    error = error if report.measured else "rounding"
    words = f"With n = {S.n:,}, the {S.spline} spline gives x to within {error}."
    if S.tol is not None:
        asked = [plain(S.tol, 3)] if S.tol else []
        asked += [f"{plain(S.rtol, 3)} · |x|"] if S.rtol else []
        if not S.tol and report.measured and all(note.kind != "near zero" for note in S.notes):
            error = f"{scientific(_relative_error(report))} · |x|"
        words = (
            f"You asked for {' + '.join(asked)}: with n = {S.n:,} uneven intervals, "
            f"the {S.spline} spline gives x to within {error}."
        )
    if report.estimate is None or "estimate" in report.not_applicable:
        return f"{words} The estimate and the bounds do not apply here."
    if report.measured == 0 or report.estimate == 0 or _short_warnings(report):
        return words
    if 1 / GOOD_ESTIMATE <= report.estimate / report.measured <= GOOD_ESTIMATE:
        return f"{words} The paper's estimate predicts that well."
    side = "above" if report.estimate > report.measured else "below"
    return f"{words} The paper's estimate is well {side} that."


def _relative_error(report: ErrorReport) -> float:
    x, error = report.curves.x, report.curves.error
    return float(np.nanmax(np.abs(error[x != 0] / x[x != 0])))


def warnings_of(report: ErrorReport) -> list[str]:
    """All that the report warns of, in full, and why any figure is missing."""
    reasons: dict[str, list[str]] = {}
    for name in FIGURES:
        if name in report.not_applicable:
            reasons.setdefault(report.not_applicable[name], []).append(name.replace("_", " "))
    missing = [
        f"No {' or '.join(names) if len(names) < 3 else 'estimate or bounds'}: {reason}."
        for reason, names in reasons.items()
    ]
    return [*missing, *report.notes]


def formulas_html(study: Study) -> str:
    """The predictions with today's numbers in them. Plain HTML: typesetting would flicker."""
    report = study.report
    number = {name: scientific(value, 3) for name, value in report.factors.items()}.get
    g4 = "max|<i>g</i><sup>(4)</sup>|"
    rows = {
        "naive_bound": [
            f"{g4} · max(Δ<i>y</i>)⁴ / 384",
            f"{number('max_g4')} · ({number('max_dy')})⁴ / 384",
        ],
        "local_bound": [f"the largest of each interval's own {g4} · Δ<i>y</i>⁴ / 384"],
        "estimate": [
            "max|<i>B</i>| · max(Δ<i>x</i>)⁴ / 384",
            f"{number('max_B')} · ({number('max_dx')})⁴ / 384",
        ],
        "n_min": ["(<i>b</i> − <i>a</i>) · max|<i>f</i> ″ / 2<i>f</i> ′|"],
    }
    if study.inverse.tol is not None:  # an uneven grid
        rows["estimate"] = ["the largest of each interval's own max|<i>B</i>| · Δ<i>x</i>⁴ / 384"]
    lines = []
    for name, steps in rows.items():
        worked = f"{steps[0]}: <b>does not apply</b>"
        if name not in report.not_applicable:
            worked = " = ".join([*steps, f"<b>{scientific(getattr(report, name), 3)}</b>"])
        title = "… needs n ≫" if name == "n_min" else name.replace("_", " ")
        lines.append(f"<tr><th>{title}</th><td>{worked}</td></tr>")
    return f"<table>{''.join(lines)}</table>"


def _short_warnings(report: ErrorReport) -> str:
    kinds = {note.kind for note in report.notes}
    return "; ".join(dict.fromkeys(words for kind, words in WARNINGS.items() if kind in kinds))


def _figure(report: ErrorReport, name: str) -> str:
    return "–" if name in report.not_applicable else scientific(getattr(report, name))


def _caption(study: Study, name: str) -> str:
    report = study.report
    if name == "measured":
        return "sampled evenly in y" if study.sampled else "the true error"
    if name == "round_trip":
        return "|S − S(f(S))|"
    if name in report.not_applicable:
        return "does not apply"
    ratio = getattr(report, name) / report.measured if report.measured else 0
    # The predictions leave rounding out, so only rounding puts the error this far above one.
    if ratio < (0.01 if name == "estimate" else 0.95):
        return "before rounding" if report.measured else "the error is 0"
    return f"{times(ratio)} {'too big' if ratio >= 10 else 'the error'}"
