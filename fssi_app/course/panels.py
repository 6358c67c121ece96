"""Plots side by side, as a notebook shows them."""

from base64 import b64encode
from html import escape

from fssi_app.figures.plot import Plot

WIDTH = 460  # CSS pixels: two fit beside JupyterLab's file browser on a laptop


class Panels:
    """Plots in rows of two, with a caption. Add two Panels to put them side by side."""

    def __init__(self, *plots: Plot, caption: str = "") -> None:
        self.plots, self.caption = plots, caption

    def __add__(self, other: "Panels") -> "Panels":
        return Panels(*self.plots, *other.plots, caption=f"{self.caption} {other.caption}".strip())

    def __repr__(self) -> str:
        return "\n".join([*map(repr, self.plots), self.caption]).strip()

    def _repr_html_(self) -> str:
        images = "".join(
            f'<img width="{self.width}" alt="{escape(repr(plot))}" style="margin: 0" '
            f'src="data:image/png;base64,{b64encode(plot.png()).decode()}">'
            for plot in self.plots
        )
        return f"<div>{images}</div>{caption_html(self.caption)}"

    @property
    def width(self) -> int:
        """The width at which to show each plot."""
        return WIDTH if len(self.plots) > 1 else self.plots[0].size[0]


def caption_html(text: str) -> str:
    """A caption as a paragraph, or nothing."""
    style = "margin: 2px 8px; line-height: 1.5; max-width: 64em"
    html = f'<p class="tex2jax_ignore mathjax_ignore" style="{style}">{escape(text)}</p>'
    return html if text else ""
