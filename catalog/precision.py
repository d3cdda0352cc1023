"""The precision at which a catalog keeps its figures."""

import numpy as np

from ..core.arrays import Floats

DIGITS = 14  # a float holds 15 to 17, and a change of unit disturbs the last


def rounded(values: Floats, digits: int = DIGITS) -> Floats:
    """Values to so many significant digits. At `DIGITS`, a figure is the same whichever unit it was written in.

    >>> rounded(np.array([0.1 + 0.2, 0.0, np.nan])).tolist()
    [0.3, 0.0, nan]
    """
    with np.errstate(all="ignore"):
        shift = np.clip(digits - 1 - np.floor(np.log10(np.abs(values))), 0, 22)
        scale = _POWERS[np.nan_to_num(shift).astype(np.intp)]
        result: Floats = np.rint(values * scale) / scale + 0.0
    return result


_POWERS = np.array([float(10**power) for power in range(23)])
