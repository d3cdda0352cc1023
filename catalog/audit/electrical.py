"""Input power and overall efficiency: against the head, against each other, and against the figures at the shaft."""

import dataclasses

import numpy as np

from ...core.arrays import pick
from ...core.text import Text
from . import energy
from .evidence import TrimFigures, common_flows
from .flags import Flags, Thresholds

WORST_MOTOR = 0.3  # about the efficiency of a small circulator's wet-rotor induction motor
PERFECT_MOTOR = Thresholds(1.02, 1.1)  # the motor efficiency that the curves imply; charts are read to about 2 %


def power_balance(trims: TrimFigures) -> Flags:
    """Flag trims that break ρ·g·Q·H = η_overall·P_input, where all three curves are published."""
    flags = energy.power_balance(trims.with_motor)

    def describe(row: int) -> str:
        return Text(
            "Head, input power and overall efficiency disagree by a factor of {factor:.3g} on the {curve}. Likely "
            "cause: a wrong unit, or a power or an efficiency that is the pump's alone.",
            curve=trims.name(row),
            factor=flags.size[row],
        )

    return dataclasses.replace(flags, describe=describe)


def high_efficiencies(trims: TrimFigures) -> Flags:
    """Flag an overall efficiency that would be too high even for the pump alone."""
    return _overall(trims, energy.high_efficiencies(trims.with_motor))


def low_efficiencies(trims: TrimFigures) -> Flags:
    """Flag an overall efficiency that leaves the pump far below the usual, even with the worst of motors."""
    return _overall(trims, energy.low_efficiencies(trims.with_motor, WORST_MOTOR))


def _overall(trims: TrimFigures, flags: Flags) -> Flags:
    def describe(row: int) -> str:
        return Text(
            "On the {curve}, pump and motor together peak at an efficiency of {best:efficiency}, which is not "
            "plausible for {flow:flow}. Likely cause: a wrong unit of flow, head, input power or overall efficiency.",
            curve=trims.name(row),
            best=trims.with_motor.best_efficiency[row],
            flow=trims.flow[row],
        )

    return dataclasses.replace(flags, describe=describe)


def motor_losses(trims: TrimFigures) -> Flags:
    """Flag a motor that gives more than it draws: the overall efficiency is above the pump's along most of a trim."""
    flow = common_flows(trims.head)
    implied = trims.with_motor.curves.efficiency_at(flow) / trims.curves.efficiency_at(flow)
    known = np.isfinite(implied)
    motor = pick(np.sort(np.where(known, implied, np.nan), axis=0), known.sum(axis=0) // 2)  # the median

    def describe(row: int) -> str:
        return Text(
            "On the {curve}, the motor would give {motor:percent} of the power that it draws. Likely cause: input and "
            "shaft power are swapped, or the overall efficiency and the pump's.",
            curve=trims.name(row),
            motor=motor[row],
        )

    return Flags("power-balance", trims.model, PERFECT_MOTOR.above(motor), motor, describe)


RULES = (power_balance, motor_losses, high_efficiencies, low_efficiencies)
