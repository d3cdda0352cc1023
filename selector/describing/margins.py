"""How far a check is from its limit."""

from ..results import Check


def margin(check: Check) -> float | None:
    """The distance from the value to the nearer limit, in the check's SI unit; negative outside the limits.

    None where it would mislead: the value of an `unknown` check may be a mere bound, and a check can fail for a
    reason that its value does not show.

    >>> margin(Check("pass", 4.5, 3.5, None, "m", "", "head")), margin(Check("fail", 5, 1, 4, "m", "", "head"))
    (1.0, -1)
    """
    if check.value is None or check.status == "unknown":
        return None
    gaps = [] if check.min is None else [check.value - check.min]
    gaps += [] if check.max is None else [check.max - check.value]
    return None if not gaps or (check.status == "fail" and min(gaps) > 0) else min(gaps)
