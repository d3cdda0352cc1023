"""What each reading shows to be wrong. Nothing is claimed that the errors of the instruments could explain."""

import dataclasses
from collections.abc import Iterator, Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.text import Text, sentences
from .reduction import Reduced
from .results import FlowSource, Symptom
from .sound_pump import SoundPump

MAX_EFFICIENCY = 0.93
"""No centrifugal pump of an ordinary size does better."""
SYSTEM_TOLERANCE = 0.05
"""A system's head is seldom worked out better than this fraction of it."""
MAX_EXCESS_FLOW = 0.1
"""Up to this fraction over the duty flow is an ordinary margin."""
MIN_SHARED_WEAR = 0.2
"""Wear differs along the curve, but every reading shows at least this fraction of it in its head or its efficiency."""


@dataclasses.dataclass(frozen=True)
class Examination:
    """One reading, which is the row `at` of `reduced`."""

    sound: SoundPump
    reduced: Reduced
    at: int
    sources: Sequence[FlowSource]
    """Of every reading."""

    @property
    def source(self) -> FlowSource:
        return self.sources[self.at]

    def value(self, name: str) -> float:
        return float(getattr(self.reduced.value, name)[self.at])

    def error(self, name: str) -> float:
        return float(getattr(self.reduced.error, name)[self.at])

    def above(self, name: str, limit: float) -> bool:
        """Whether a figure is above a limit even with every instrument at its worst. One that is unknown is not."""
        return self.value(name) - self.error(name) > limit

    def below(self, name: str, limit: float) -> bool:
        return self.value(name) + self.error(name) < limit

    def gap(self, name: str) -> dict[str, float]:
        """How far a fraction is from 1, and its error, for a sentence."""
        return {"gap": abs(self.value(name) - 1), "error": self.error(name)}

    @property
    def flows(self) -> tuple[float, float, float]:
        """The least, the likeliest and the most."""
        readings = self.reduced.readings
        low, flow, high = (float(part.flow[self.at]) for part in (readings.low, readings.shown, readings.high))
        return low, flow, high

    @property
    def trusts_high_flow(self) -> bool:
        """The low head of a worn pump or a smaller impeller would pass for a high flow, and so would lost power."""
        return self.source == "meter" or (self.source == "head and power" and not self.sound.impeller_assumed)


def findings(reading: Examination) -> tuple[Symptom, ...]:
    """Readings that contradict one another prove nothing else."""
    if contradiction := _contradiction(reading):
        return (Symptom("contradiction", contradiction),)
    found = (*_ratings(reading), *_condition(reading))
    if any(each.code == "worn" for each in found) and (number := _sound_reading(reading)):
        message = Text(
            "It looks worn in this reading, but reading #{number} lies on the curves. Unless it wore or was repaired "
            "in between, one of the two is wrong.",
            number=number,
        )
        return (Symptom("contradiction", message),)
    shut_off_test = reading.flows[1] == 0 and not reading.reduced.readings.hours[reading.at]
    return found if shut_off_test else (*found, *_match_to_process(reading), *_region(reading))


def _sound_reading(worn: Examination) -> int | None:
    """The number of a metered reading that shows next to none of this one's wear, in head or in efficiency."""
    value, sound = worn.reduced.value, np.array(worn.sources) == "meter"
    for fractions in (value.head_fraction, value.efficiency_fraction):
        sound &= 1 - fractions < MIN_SHARED_WEAR * (1 - fractions[worn.at])
    return int(sound.argmax()) + 1 if sound.any() else None


def _contradiction(reading: Examination) -> Text | None:
    if np.isnan(reading.flows[1]):
        return Text(
            "No flow on its curve fits this reading. The pump is worn, its impeller or speed is not as stated, or an "
            "instrument is wrong. Measure the flow to tell."
        )
    if reading.value("head") <= 0:
        return Text("The gauges show no rise in pressure. Check which is which, their units, and that the pump ran.")
    check = Text("Check the instruments and their units, and the pump's impeller and speed.")
    if reading.source != "meter":
        return None
    if reading.above("efficiency", MAX_EFFICIENCY):
        said = Text(
            "The readings give an efficiency of {value:percent}, which no pump has.", value=reading.value("efficiency")
        )
        return sentences(said, check)
    if reading.above("head_fraction", 1):
        said = Text(
            "The head is {gap:percent} above the curve, and errors explain at most {error:percent}.",
            **reading.gap("head_fraction"),
        )
        return sentences(said, check)
    if reading.above("efficiency_fraction", 1) and not reading.sound.impeller_assumed:
        said = Text(
            "The efficiency is {gap:percent} above the curve, and errors explain at most {error:percent}.",
            **reading.gap("efficiency_fraction"),
        )
        return sentences(said, check)
    return None


def _ratings(reading: Examination) -> Iterator[Symptom]:
    if reading.below("npsh_spare", 0):
        npsha, npshr = reading.value("npsha"), reading.value("npshr")
        message = Text(
            "NPSHa is {npsha:head} and NPSHr {npshr:head}: with the margin it lacks {short:head}, and errors explain "
            "at most {error:head}. Check the strainer and the suction level.",
            npsha=npsha,
            npshr=npshr,
            short=-reading.value("npsh_spare"),
            error=reading.error("npsh_spare"),
        )
        yield Symptom("npsh", message)
    if reading.above("motor_load", 1):
        message = Text(
            "The motor carries {gap:percent} more than it may, and errors explain at most {error:percent}.",
            **reading.gap("motor_load"),
        )
        yield Symptom("overload", message)


def _condition(reading: Examination) -> Iterator[Symptom]:
    """Wear takes head and leaves the power. A smaller impeller or a lower speed takes both."""
    if reading.source != "meter":
        return
    low_head, wasteful = reading.below("head_fraction", 1), reading.below("efficiency_fraction", 1)
    head = Text(
        "The head is {gap:percent} below the curve, and errors explain at most {error:percent}.",
        **reading.gap("head_fraction"),
    )
    efficiency = Text(
        "The efficiency is {gap:percent} below the curve, and errors explain at most {error:percent}.",
        **reading.gap("efficiency_fraction"),
    )
    may_cavitate = reading.value("npsha") - reading.error("npsh_spare") < reading.value("npshr")
    if low_head and may_cavitate:
        yield Symptom("low_head", sentences(head, Text("Cavitation may be the cause. Cure that, and measure again.")))
    elif low_head and reading.sound.impeller_assumed:
        cause = Text("It may only have a smaller impeller than the largest. Give installed.diameter.")
        yield Symptom("low_head", sentences(head, cause))
    elif low_head and wasteful and not reading.below("power_fraction", 1):
        caution = Text("A flow meter that reads low looks the same, so check it before the pump is opened.")
        yield Symptom("worn", sentences(head, efficiency, caution))
    elif low_head:
        cause = Text("It is worn, or its impeller or speed is less than stated. These readings cannot tell which.")
        yield Symptom("low_head", sentences(head, cause))
    elif wasteful and not may_cavitate and not reading.sound.impeller_assumed:
        cause = Text("Look for wear, rubbing, an open bypass, a poor motor or a wrong meter.")
        yield Symptom("low_efficiency", sentences(efficiency, cause))


def _match_to_process(reading: Examination) -> Iterator[Symptom]:
    (least, flow, _), head, duty = reading.flows, reading.value("head"), reading.sound.project.duty
    needed = float(reading.sound.evaluation.duty_head[0])
    if throttled := reading.above("spare_head", SYSTEM_TOLERANCE * head):
        message = Text(
            "It gives {head:head} where the process needs {needed:head}, and errors explain at most {error:head}. "
            "A valve takes the rest, or the pipes lose more than the project says.",
            head=head,
            needed=head - reading.value("spare_head"),
            error=reading.error("spare_head"),
        )
        yield Symptom("throttled", message)
    if reading.trusts_high_flow and least > (1 + MAX_EXCESS_FLOW) * duty.flow:
        message = Text(
            "It delivers {flow:flow}, and at least {least:flow}, where the process needs {needed:flow}. If that much "
            "is needed, raise duty.flow.",
            flow=flow,
            least=least,
            needed=duty.flow,
        )
        yield Symptom("oversized", message)
    elif reading.source != "meter" and not throttled and reading.above("head", needed + SYSTEM_TOLERANCE * head):
        # Whatever the flow is, up to the duty's it needs less head than this.
        message = Text(
            "It gives {head:head} where the duty needs {needed:head}, and errors explain at most {error:head}. Either "
            "a valve takes the rest, or it delivers more than is needed.",
            head=head,
            needed=needed,
            error=reading.error("head"),
        )
        yield Symptom("oversized", message)
    if reading.source == "meter" and reading.above("lacking_head", SYSTEM_TOLERANCE * head):
        message = Text(
            "It moves this flow with {head:head}, where the project's system takes {needed:head}. Correct the duty "
            "or the pipes, since the savings rest on them.",
            head=head,
            needed=head + reading.value("lacking_head"),
        )
        yield Symptom("system", message)


def _region(reading: Examination) -> Iterator[Symptom]:
    sound, (least, flow, most) = reading.sound, reading.flows
    states, turndown = sound.evaluation.states, reading.value("turndown")
    best = float(sound.evaluation.pumps.bep_flow[0]) * turndown
    low, high = float(states.preferred_low[0]), float(states.preferred_high[0])
    # A smaller impeller has a lower best flow, so a low flow is not proved where the largest was assumed.
    too_low = most < low * best * (1 - sound.bep_tolerance) and not (sound.impeller_assumed and _off_curve(reading))
    if too_low or (reading.trusts_high_flow and least > high * best * (1 + sound.bep_tolerance)):
        message = Text(
            "It runs at {share:percent} of its best-efficiency flow, outside the preferred {low:percent} to "
            "{high:percent}. That shortens the life of seals and bearings.",
            share=flow / best,
            low=low,
            high=high,
        )
        yield Symptom("far_from_best", message)


def _off_curve(reading: Examination) -> bool:
    return reading.source != "meter" or reading.below("head_fraction", 1) or np.isnan(reading.value("head_fraction"))


def unchecked(reduced: Reduced, sources: list[FlowSource]) -> Iterator[Text]:
    """What no reading could show, with what it would take."""
    value, metered = reduced.value, np.array(sources) == "meter"

    def lacks(figures: Floats) -> bool:
        return bool(np.isnan(figures).all())

    if lacks(value.head_fraction[metered]):
        yield Text("Wear is not checked: it takes a measured flow and head on the curve, at a known speed.")
    if lacks(value.efficiency_fraction[metered]):
        yield Text("Efficiency is not checked: it takes a measured flow, head and power, and a curve of power.")
    if lacks(value.spare_head):
        yield Text("Throttling is not checked: it takes a head and a flow.")
    if lacks(value.bep_fraction):
        yield Text("The preferred region is not checked: it takes a flow and a published best-efficiency point.")
    if lacks(value.npsh_spare):
        yield Text("NPSH is not checked: it takes a suction pressure and the maker's NPSHr at that flow.")
    if lacks(value.motor_load):
        yield Text("The motor's load is not checked: it takes a power and installed.motor.")
