"""The limits that keep any text quick to answer or refuse. docs/formulas.md lists them."""

MAX_LENGTH = 1000  # characters
MAX_NESTING = 32  # brackets, powers and functions, one inside another
MAX_DIGITS = 1000  # of an exact fraction's numerator or denominator
MAX_SIZE = 10_000  # symbols, numbers and operations in f; each nested logit doubles them
MAX_DERIVATIVE_SIZE = 50_000  # the same, in one derivative
MAX_DERIVATIVE_WORK = 60_000  # factors multiplied while working out all four
MAX_TYPESET_SIZE = 1500  # a browser takes seconds over more, and nobody would read it
