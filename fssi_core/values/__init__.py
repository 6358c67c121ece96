"""Types and constants of floats. `checks` reads numbers, and `formatting` writes them."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

EPS = 2.0**-52  # machine epsilon: the gap between 1 and the next float
SMALLEST = 5e-324  # the smallest positive float, and the gap between all floats below 1e-308
LEAST_NORMAL = 2.0**-1022  # 2.2e-308; below it, rounding is absolute and no longer relative
UNDERFLOW = 1e-300  # a value below this is about to lose digits, so its relative error is unknown
