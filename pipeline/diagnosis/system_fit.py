"""The real system curve, from readings at several speeds."""

import numpy as np

from ...core.arrays import Bools
from ...core.text import Text
from .reduction import Reduced
from .results import MeasuredSystem

MIN_SPEED_SPREAD = 0.05
"""At one speed every reading lies on the pump's curve, whatever the system's is."""
MIN_FLOW_SPREAD = 0.15
"""Of the highest flow. Between nearer flows, the errors decide the slope."""


def fit_system(reduced: Reduced, trusted: Bools, remarks: list[str]) -> MeasuredSystem | None:
    """H = H_static + k·Q² by least squares. The static head's error is what those of the readings can add up to."""
    readings = reduced.readings
    rows = trusted & (readings.shown.flow > 0) & ~np.isnan(reduced.value.head)
    flow, head, turndown = readings.shown.flow[rows], reduced.value.head[rows], reduced.value.turndown[rows]
    if len(flow) < 2 or np.ptp(flow) < MIN_FLOW_SPREAD * flow.max():
        return None
    if np.ptp(turndown) < MIN_SPEED_SPREAD:
        remarks.append(
            Text("Readings at one speed trace the pump's curve. The system's takes readings at different speeds.")
        )
        return None
    weights = np.linalg.pinv(np.column_stack([np.ones(len(flow)), (flow / flow.max()) ** 2]))
    static, friction = weights @ head
    squared_error = np.maximum(readings.high.flow[rows] ** 2 - flow**2, flow**2 - readings.low.flow[rows] ** 2)
    errors = reduced.error.head[rows] + abs(friction) * squared_error / flow.max() ** 2
    static_error, friction_error = np.abs(weights) @ errors
    scatter = np.abs(head - static - friction * (flow / flow.max()) ** 2)
    if friction < -friction_error or (scatter > errors + errors.mean()).any():
        remarks.append(Text("The readings lie on no one system curve: a valve or a level changed between them."))
        return None
    return MeasuredSystem(float(static), float(static_error), max(float(friction / flow.max() ** 2), 0.0))
