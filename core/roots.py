"""Roots of many equations at once."""

from collections.abc import Callable

import numpy as np

from .arrays import Floats


def find_root(function: Callable[[Floats], Floats], low: Floats, high: Floats, steps: int = 40) -> Floats:
    """Where a function that is positive at `low` and negative at `high` passes zero, element by element.

    Gives `low` where the function is not positive there, and `high` where it is not negative there. This is false
    position with the Anderson-Björck weighting.

    >>> find_root(lambda x: np.array([2.0, 99.0]) - x * x, np.zeros(2), np.full(2, 3.0)).round(8).tolist()
    [1.41421356, 3.0]
    """
    f_low, f_high = function(low), function(high)
    bracketed = (f_low > 0) & (f_high < 0)
    settled = np.where(f_low > 0, high, np.where(np.isnan(f_low), np.nan, low))
    close = 1e-9 * (f_low - f_high)
    a, f_a, b, f_b = low, f_low, high, f_high
    active = bracketed
    with np.errstate(all="ignore"):
        for _ in range(steps):
            if not active.any():
                break
            x = np.where(active, b - f_b * (b - a) / (f_b - f_a), b)
            f_x = function(x)
            crossed = f_x * f_b < 0
            weight = 1 - f_x / f_b
            a, f_a = np.where(crossed, b, a), np.where(crossed, f_b, f_a * np.where(weight > 0.05, weight, 0.5))
            b, f_b = x, f_x
            active = active & (np.abs(f_x) > close)
    return np.where(bracketed, b, settled)
