"""What an ordinary centrifugal pump achieves, from its size and specific speed.

Flows are m³/s, heads m per stage, diameters m and speeds rpm. q, or `bep_fraction`, is the flow over the
best-efficiency flow. The sources are cited in full in docs/methods/generic-series.md.
"""

from typing import TypeAlias

import numpy as np

from ..core.arrays import Floats
from ..core.units import M3_H, TEST_WATER_DENSITY, G

Values: TypeAlias = Floats | float

END_SUCTION_SLOW, END_SUCTION_FAST, MULTISTAGE = 128.07, 130.27, 133.95
"""C in `best_efficiency` at a minimum efficiency index of 0.4: end suction at 1450 and 2900 rpm, and multistage."""
IN_LINE_SLOW, IN_LINE_FAST, SUBMERSIBLE = 132.30, 133.69, 128.79
"""The same for in-line pumps at 1450 and 2900 rpm, and for borehole submersibles."""
SUCTION_SPECIFIC_SPEED = 200.0
"""In rpm, m³/s and m. It is 10,300 in US units, inside the customary 8,000 to 11,000."""


def water_power(flow: Values, head: Values) -> Floats:
    """The power given to cold water, ρ·g·Q·H, in W."""
    return np.asarray(TEST_WATER_DENSITY * G * flow * head)


def specific_speed(speed: Values, flow: Values, head: Values) -> Floats:
    """The specific speed nq = n·√Q / H^0.75, as `fluids.pump.specific_speed` but on arrays.

    >>> print(f"{specific_speed(3550, 0.0402, 100):.2f}")
    22.51
    """
    return np.asarray(speed * np.sqrt(flow) / np.power(head, 0.75))


def velocity_head(speed: Values, diameter: Values) -> Floats:
    """The velocity head u²/2g of the impeller's tip, in m, with u = π·D·n/60. A head over this is the coefficient ψ.

    >>> print(f"{velocity_head(2900, 0.2):.1f}")
    47.0
    """
    return np.asarray(np.square(np.pi * diameter * speed / 60) / (2 * G))


def head_coefficient(nq: Values) -> Floats:
    """The head coefficient at best efficiency, ψ = 1.21·exp(−0.77·nq/100) (Gülich, Centrifugal Pumps, eq. 3.26).

    >>> print(f"{head_coefficient(30):.3f}")
    0.960
    """
    return np.asarray(1.21 * np.exp(-0.77 * nq / 100))


def best_head(speed: Values, flow: Values, diameter: Values) -> Floats:
    """The best-efficiency head of an impeller: the larger root of H = ψ(nq(H))·u²/2g, or NaN where it has none.

    >>> print(f"{best_head(2900, 100 / 3600, 0.2):.1f}")
    46.1
    """
    tip = velocity_head(speed, diameter)
    head = 1.21 * tip
    for _ in range(60):
        nq = specific_speed(speed, flow, head)
        head = tip * head_coefficient(np.where(nq < 170, nq, np.nan))  # past 170 the iteration runs away
    return head


def impeller_for(speed: Values, flow: Values, head: Values, head_factor: float = 1.0) -> Floats:
    """The diameter whose best-efficiency head is `head`, where its ψ is `head_factor` times the usual one.

    >>> print(f"{impeller_for(2900, 100 / 3600, 46.1):.3f}")
    0.200
    """
    psi = head_factor * head_coefficient(specific_speed(speed, flow, head))
    return np.asarray(np.sqrt(head / psi / velocity_head(speed, 1.0)))


def best_efficiency(flow: Values, nq: Values, c: Values = END_SUCTION_FAST) -> Floats:
    """The best efficiency η = (88.59x + 13.46y − 11.48x² − 0.85y² − 0.38xy − C)/100; x = ln nq, y = ln(Q in m³/h).

    The efficiency surface of Regulation (EU) 547/2012, whose scope is nq 6 to 80 from 6 m³/h. The flow is held
    between that and 1000 m³/h, above which the surface would fall again.

    >>> print(f"{best_efficiency(100 / 3600, 30):.3f}")
    0.762
    """
    x, y = np.log(nq), np.log(np.clip(flow / M3_H, 6.0, 1000.0))
    return np.asarray((88.59 * x + 13.46 * y - 11.48 * x**2 - 0.85 * y**2 - 0.38 * x * y - c) / 100)


def trimmed_efficiency(trim_ratio: Values) -> Floats:
    """Best efficiency of a trimmed impeller over that of the full one: 1 − 0.4·(1 − D/D_full), down to 0.75 D_full.

    The slope follows Evans's example (Pumps & Systems, 2012), in which 77 % falls to 70 % from 9 in to 7 in.

    >>> print(f"{77 * trimmed_efficiency(7 / 9):.0f}")
    70
    """
    return np.asarray(1 - 0.4 * (1 - trim_ratio))


def head_shape(bep_fraction: Values, nq: Values, added_rise: float = 0.0) -> Floats:
    """The head curve H/H_best = h₀ − (h₀ − 1)(0.2q + 0.8q²), h₀ = 1.12 + 0.005·nq, to q = 1.35. The project's default.

    `added_rise` adds to h₀, for kinds of pump with steeper curves.

    >>> head_shape(np.array([0.0, 1.0]), 30).round(2).tolist()
    [1.27, 1.0]
    """
    rise = 0.12 + 0.005 * nq + added_rise
    return np.asarray(1 + rise * (1 - 0.2 * bep_fraction - 0.8 * bep_fraction**2))


def efficiency_shape(bep_fraction: Values) -> Floats:
    """The efficiency curve η/η_best = q(2 − q), up to q = 1.35. The project's default.

    >>> print(f"{efficiency_shape(0.7):.2f}")
    0.91
    """
    return np.asarray(bep_fraction * (2 - bep_fraction))


def propeller_shapes(bep_fraction: Floats, nq: float) -> tuple[Floats, Floats]:
    """H/H_best and η/η_best of a mixed- or axial-flow pump, up to q = 1.35. The project's default.

    H/H_best = h₀ − (h₀ − 1)(0.7q + 0.3q²), with the h₀ of `head_shape`. Power is the straight line that puts the best
    efficiency at q = 1, so above nq 130 it rises towards shut-off.

    >>> [each.round(2).tolist() for each in propeller_shapes(np.array([0.0, 0.8, 1.0]), 250)]
    [[2.37, 1.34, 1.0], [0.0, 0.93, 1.0]]
    """
    rise = head_shape(0.0, nq) - 1
    head = 1 + rise * (1 - 0.7 * bep_fraction - 0.3 * bep_fraction**2)
    power = 1 + (1.3 * rise - 1) * (1 - bep_fraction)
    return head, bep_fraction * head / power


def best_npshr(speed: Values, flow: Values) -> Floats:
    """NPSHr at best efficiency = √(a² + b²), with a = (n·√Q/200)^(4/3) and b = max(1 m, 2 m·(n/2900)²).

    a holds the suction specific speed. Small pumps do not reach that figure, so b, the project's default, is a floor.

    >>> print(f"{best_npshr(2900, 100 / 3600):.2f}")
    3.81
    """
    eye = np.power(speed * np.sqrt(flow) / SUCTION_SPECIFIC_SPEED, 4 / 3)
    return np.asarray(np.hypot(eye, np.maximum(1.0, 2.0 * (speed / 2900) ** 2)))


def npshr_shape(bep_fraction: Values) -> Floats:
    """NPSHr over its value at best efficiency = 0.65 + 0.35q⁴, up to q = 1.35. The project's default.

    >>> print(f"{npshr_shape(1.2):.2f}")
    1.38
    """
    return np.asarray(0.65 + 0.35 * bep_fraction**4)


def submergence(flow: float, diameter: float) -> float:
    """The submergence against vortices, S = D(1 + 2.3 Fr), in m, for a bell of diameter D (ANSI/HI 9.8).

    >>> round(submergence(0.3, 0.67), 2)
    1.18
    """
    return diameter * (1 + 2.3 * froude(flow, diameter))


def froude(flow: float, diameter: float) -> float:
    """The Froude number Fr = V/√(gD) at a suction bell, with V = Q/(πD²/4)."""
    return flow / (np.pi / 4 * diameter**2) / float(np.sqrt(G * diameter))
