"""What counts as a number, and which number a float of fewer than 64 bits stands for."""

import math
import numbers
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Number: TypeAlias = int | float
Numbers: TypeAlias = NDArray[np.int64] | NDArray[np.float64]

INT64_MAX = 2**63 - 1
NARROW = np.float16, np.float32


def is_amount(value: Any) -> bool:
    """Whether this is a finite number of 0 or more. NumPy takes its durations for integers."""
    is_real = isinstance(value, numbers.Real | Decimal)
    is_number = is_real and not isinstance(value, bool | np.timedelta64)
    return is_number and value == value and 0 <= value < math.inf


def as_written(value: Any) -> Any:
    """A narrow float as the decimal that it prints as. Anything else stays as it is.

    A float32 of 12.3 is really 12.30000019. Widened as it is, it would not fit a limit of 12.3.

    >>> as_written(np.float32(12.3))
    12.3
    """
    return float(str(value)) if isinstance(value, NARROW) else value


def all_as_written(array: NDArray[Any]) -> NDArray[Any]:
    """An array of another type stays as it is."""
    return array.astype(str).astype(float) if array.dtype in NARROW else array
