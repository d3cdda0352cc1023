"""Loss coefficients of named fittings, from the correlations in `fluids`."""

from collections.abc import Callable

from fluids import fittings

from ...core.errors import InputError, suggest_term
from ...core.units import INCH

CONE_ANGLE = 30.0
"""The included angle, in degrees, taken for a reducer or an expander."""

_THREE_K = {
    "elbow_90": "Elbow, 90°, threaded, standard, (r/D = 1)",
    "elbow_90_flanged": "Elbow, 90°, flanged, welded, bends, (r/D = 1)",
    "elbow_90_long": "Elbow, 90°, threaded, long radius, (r/D = 1.5)",
    "elbow_90_mitered": "Elbow, 90°, mitered, 1 weld, (90°)",
    "elbow_45": "Elbow, 45°, threaded standard, (r/D = 1)",
    "elbow_45_long": "Elbow, 45°, long radius, (r/D = 1.5)",
    "bend_180": "Elbow, 180°, threaded, close-return bend, (r/D = 1)",
    "tee_run": "Tee, Run-through, threaded, (r/D = 1)",
    "tee_branch": "Tee, Through-branch, (as elbow), threaded, (r/D = 1)",
    "gate_valve": "Valve, Gate valve, standard, β = 1",
    "ball_valve": "Valve, Ball valve, standard, β = 1",
    "globe_valve": "Valve, Globe valve, standard, β = 1",
    "angle_valve": "Valve, Angle valve, 90°, full line size, β = 1",
    "plug_valve": "Valve, Plug valve, straight through",
    "diaphragm_valve": "Valve, Diaphragm, dam type",
    "check_valve": "Valve, Swing check",
    "lift_check_valve": "Valve, Lift check",
}
_BY_BORE: dict[str, Callable[[float], float]] = {
    "butterfly_valve": lambda bore: fittings.K_butterfly_valve_Crane(bore),
    "foot_valve": lambda bore: fittings.K_foot_valve_Crane(bore, style=0),
    "foot_valve_hinged": lambda bore: fittings.K_foot_valve_Crane(bore, style=1),
    "entrance": lambda _: fittings.entrance_sharp(method="Crane"),
    "entrance_projecting": lambda bore: fittings.entrance_distance(bore, method="Crane"),
    "entrance_bellmouth": lambda bore: fittings.entrance_rounded(bore, 0.15 * bore, method="Crane"),
    "exit": lambda _: fittings.exit_normal(),
}
BORE_CHANGES = {"reducer": CONE_ANGLE, "expander": CONE_ANGLE, "sudden_contraction": 180.0, "sudden_expansion": 180.0}
FITTINGS = (*_THREE_K, *_BY_BORE, *BORE_CHANGES)

_OTHER_NAMES = {
    "bend_90": "elbow_90",
    "bend_45": "elbow_45",
    "elbow_90_long_radius": "elbow_90_long",
    "tee_through": "tee_run",
    "swing_check": "check_valve",
    "swing_check_valve": "check_valve",
    "non_return_valve": "check_valve",
    "entrance_sharp": "entrance",
    "bellmouth": "entrance_bellmouth",
    "diffuser": "expander",
    "increaser": "expander",
}


def find_fitting(name: str, place: str) -> str:
    """The fitting's name in `FITTINGS`."""
    found = _OTHER_NAMES.get(name, name)
    if found not in FITTINGS:
        cure = f"Use one of {', '.join(FITTINGS)}; or add its loss coefficient, in velocity heads, to k."
        raise InputError(place[:200], f"this fitting is not known.{suggest_term(name, FITTINGS)} {cure}")
    return found


def coefficients(name: str, bore: float) -> tuple[float, float]:
    """The loss coefficients (K∞, K₁) of one fitting, which loses K∞ + K₁/Re velocity heads. The bore is in m.

    Darby's 3-K method, K = K₁/Re + Kᵢ(1 + K_d/D^0.3) with D in inches, holds for laminar and turbulent flow. Fittings
    that it lacks take Crane's turbulent coefficient. Both are as `fluids` has them, with valves fully open.

    >>> [round(k, 2) for k in coefficients("elbow_90", 0.1524)]
    [0.47, 800.0]
    """
    if name in _BY_BORE:
        return _BY_BORE[name](bore), 0.0
    k1, ki, kd = fittings.Darby[_THREE_K[name]]
    return fittings.Darby3K(NPS=bore / INCH, Re=1.0, K1=0.0, Ki=ki, Kd=kd), float(k1)


def bore_change(before: float, bore: float, angle: float) -> float:
    """K of a cone from one bore to another, on the velocity after it, by Crane's formulas. Angles are in degrees.

    A sudden doubling of the bore loses (V₁ − V₂)²/2g, nine of the slower velocity heads:

    >>> round(bore_change(0.1, 0.2, 180), 6)
    9.0
    """
    if bore < before:
        return float(fittings.contraction_conical_Crane(before, bore, angle=angle))
    return float(fittings.diffuser_conical(before, bore, angle=angle, method="Crane") * (bore / before) ** 4)
