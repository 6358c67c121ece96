"""The names that fssi_app may import besides the public ones. They can change in any release."""

from fssi_core.accuracy.analysis import errors_at
from fssi_core.accuracy.convergence import Convergence, error_against_n
from fssi_core.accuracy.measured import Curves
from fssi_core.accuracy.report import MEANINGS
from fssi_core.exceptions import Trouble
from fssi_core.fit.kinds import SPLINES
from fssi_core.formula import as_number, parse_number
from fssi_core.formula.equations import EquationError
from fssi_core.formula.names import GREEK
from fssi_core.formula.naming import joined_words
from fssi_core.function import Function, SymbolicFunction, as_function
from fssi_core.inverse import fit_of, function_of, unused_copy
from fssi_core.inversion.functions import build
from fssi_core.inversion.points import leave_one_out
from fssi_core.tables import Table
from fssi_core.tables.columns import Choice, choose_columns
from fssi_core.tables.layouts import Layout
from fssi_core.tables.problems import MAX_BYTES, ReadingError, check_size
from fssi_core.tables.reading import read_layout
from fssi_core.tables.table import make_table
from fssi_core.values import Array, Indices
from fssi_core.values.formatting import digits_apart, listed, rounded, roundest, show
