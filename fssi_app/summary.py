"""A study in words and HTML: the five error figures, the verdict, and the formulas behind them."""

from html import escape

from fssi_app.study import Study
from fssi_app.wording import plain, scientific, times
from fssi_core.report import MEANINGS, ErrorReport

FIGURES = ("measured", "round_trip", "estimate", "local_bound", "naive_bound")
# The summary has room for a few words on each warning. The message beside it has the rest.
WARNINGS = {
    "too small for the estimate": "n is too small for the estimate",
    "too wide for the estimate": "some intervals are too wide for the estimate",
    "Rounding": "rounding has taken over",
    "overshoots": "S overshoots",
}


def summary_html(study: Study) -> str:
    """The five figures side by side, and a sentence on what they mean."""
    report = study.sampled or study.report
    tiles = "".join(
        f'<div class="fssi-tile fssi-{name}" title="{escape(MEANINGS[name])}">'
        f"<span>{name.replace('_', ' ')}</span> <b>{_figure(report, name)}</b> "
        f"<small>{_caption(study, name)}</small></div> "
        for name in FIGURES
    )
    notes = " ".join(study.report.notes)
    warnings = "; ".join(words for sign, words in WARNINGS.items() if sign in notes)
    warning = f' <strong class="fssi-alert">Warning: {warnings}.</strong>' if warnings else ""
    return f'<div class="fssi-tiles">{tiles}</div><p>{escape(verdict(study))}{warning}</p>'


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
            f"of {scientific(seen)}. {missed if report.measured > 1.1 * seen else fair}"
        )
    words = f"With n = {S.n:,}, the {S.spline} spline gives x to within {error}."
    if S.tol is not None:
        words = (
            f"You asked for {plain(S.tol, 3)}: with n = {S.n:,} uneven intervals, "
            f"the {S.spline} spline gives x to within {error}."
        )
    if report.estimate is None or "estimate" in report.not_applicable:
        return f"{words} The estimate and the bounds do not apply here."
    if report.measured == 0 or report.estimate == 0:
        return words
    if 1 / 1.5 <= report.estimate / report.measured <= 1.5:
        return f"{words} The paper's estimate predicts that well."
    side = "above" if report.estimate > report.measured else "below"
    return f"{words} The paper's estimate is well {side} that."


def warnings_of(report: ErrorReport) -> list[str]:
    """All that the report warns of, in full, and why any figure is missing."""
    reasons: dict[str, list[str]] = {}
    for name in FIGURES:
        if name in report.not_applicable:
            reasons.setdefault(report.not_applicable[name], []).append(name.replace("_", " "))
    missing = [f"No {' or '.join(names)}: {reason}." for reason, names in reasons.items()]
    return [*missing, *report.notes]


def formulas_html(report: ErrorReport) -> str:
    """The three predictions with today's numbers in them. Plain HTML, so that nothing flickers."""
    number = {name: scientific(value, 3) for name, value in report.factors.items()}.get
    rows = {
        "naive_bound": (
            "max|g⁗| · max(Δy)⁴ / 384",
            f"{number('max_g4')} · ({number('max_dy')})⁴ / 384",
        ),
        "local_bound": ("the largest, over the intervals, of max|g⁗| there · Δy⁴ / 384", ""),
        "estimate": (
            "max|B| · max(Δx)⁴ / 384",
            f"{number('max_B')} · ({number('max_dx')})⁴ / 384",
        ),
    }
    if report.estimate and "max_B" in report.factors:
        on_even_grid = report.factors["max_B"] * report.factors["max_dx"] ** 4 / 384
        if abs(on_even_grid / report.estimate - 1) > 0.01:
            rows["estimate"] = ("the largest, over the intervals, of max|B| there · Δx⁴ / 384", "")
    lines = []
    for name, (formula, numbers) in rows.items():
        if name in report.not_applicable:
            worked = f"{formula}: <b>does not apply</b>"
        else:
            steps = (formula, numbers, f"<b>{scientific(getattr(report, name), 3)}</b>")
            worked = " = ".join(step for step in steps if step)
        lines.append(f"<tr><th>{name.replace('_', ' ')}</th><td>{worked}</td></tr>")
    condition = "n ≫ (b − a) · max|f″/(2f′)|"
    if report.n_min is not None and "n_min" not in report.not_applicable:
        condition += f" = {scientific(report.n_min, 3)}"
    return (
        f"<table>{''.join(lines)}</table>"
        '<p class="fssi-hint">g is the true inverse. g⁗ = B/f′⁴, where B = −15 f″³/f′³ + '
        f"10 f‴ f″/f′² − f⁗/f′.<br>The estimate needs {condition}.</p>"
    )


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
    if ratio < 0.01:
        return "far below the error" if report.measured else "and the error is 0"
    return f"{times(ratio)} {'too big' if ratio >= 10 else 'the true error'}"
