"""Floats of fewer than 64 bits, read as the decimals that they print as.

A float32 of 12.3 is really 12.30000019. Widened as it is, it would no longer fit a limit of 12.3.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

NARROW = np.float16, np.float32


def as_written(value: Any) -> Any:
    """Anything but such a float stays as it is.

    >>> as_written(np.float32(12.3))
    12.3
    """
    return float(str(value)) if isinstance(value, NARROW) else value


def all_as_written(array: NDArray[Any]) -> NDArray[Any]:
    """An array of another type stays as it is."""
    return array.astype(str).astype(float) if array.dtype in NARROW else array
