"""Whether the suction pipe suits the pump's inlet."""

import numpy as np

from ...core.text import Text
from ..evaluation.evaluation import Evaluation
from .verdict import Status, Verdict

MIN_BORE_FRACTION = 0.8
"""A pipe of the nozzle's nominal size has a bore of at least this fraction of it, even in thick-walled plastic."""


def nozzle(evaluation: Evaluation) -> Verdict | None:
    """Warns where the pipe at the pump's inlet is narrower than its nozzle. NPSHr is measured with a full inlet."""
    pipes, size = evaluation.project.suction.pipes, evaluation.candidates.attribute("suction")
    if not pipes or np.isnan(size).all():
        return None
    bore = pipes[-1].diameter

    def message(row: int, status: Status) -> str:
        figures = {"bore": bore, "nozzle": size[row]}
        if status == Status.PASS:
            return Text("The suction pipe's bore of {bore:size} suits its nozzle of {nozzle:size}.", **figures)
        return Text(
            "The suction pipe's bore of {bore:size} is narrower than its nozzle of {nozzle:size}: take a larger pipe.",
            **figures,
        )

    verdict = Verdict.within("size", np.full(len(size), bore), message, minimum=MIN_BORE_FRACTION * size)
    return verdict.warning_only().only(~np.isnan(size))
