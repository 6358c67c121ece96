"""Text to Formula, through a grammar of our own: what is typed is never run as code.

The steps, a file each: `cleaning` (Unicode and LaTeX to plain text), `tokens` and `words`,
`grammar` (a tree), `variables`, `ambiguity`, `reading` (SymPy), `derivatives`, `typesetting`.
"""

from .formula import Formula, parse, parse_number

__all__ = ["Formula", "parse", "parse_number"]
