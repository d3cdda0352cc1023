"""A catalog's curves as the sections of an EPANET input file."""

import re
import unicodedata
from collections.abc import Iterator

import numpy as np

from ...core.arrays import Floats, highest_after
from ...core.display import Units, display_unit, show
from ...core.epanet_text import format_curve, with_motor
from ..correlations import water_power
from ..curves.fit import Fits, fit
from ..mains import nominal_motor_efficiency
from ..records import Model, Quantity, Records

SAMPLES = 21  # EPANET joins points by straight lines, so one is given at every 5 % of the range
_ID_LENGTH = 29
"""EPANET allows 31 characters, and an efficiency curve's id is that of its head curve and "_E"."""


def to_epanet(records: Records, units: Units = "metric") -> str:
    """A head curve for each published speed, stage count and trim, and its efficiency curve where it has one."""
    fits = fit(records.points)
    heads = np.flatnonzero(fits.quantity == Quantity.HEAD)
    counts = np.bincount(fits.model[heads], minlength=len(records.models))
    lines = ["[TITLE]", "Pump curves from pumpsel", "", "[CURVES]", ";ID  Flow  Head or efficiency"]
    taken: set[str] = set()
    for row in heads.tolist():
        model = records.models[fits.model[row]]
        name = _identifier(model, _keys(fits, row, units) if counts[fits.model[row]] > 1 else [], taken)
        lines += _curves(fits, row, name, _description(model, fits, row, units), units)
    return "\n".join([*lines, "", "[OPTIONS]", f"Units  {'GPM' if units == 'us' else 'CMH'}", "", "[END]", ""])


def _keys(fits: Fits, row: int, units: Units) -> list[str]:
    """The speed, stage count and diameter of a head curve, as far as they differ among its model's."""
    first, last = np.searchsorted(fits.model, [fits.model[row], fits.model[row] + 1])
    scales = (
        (fits.speed, 1.0, "rpm"),
        (fits.stages, 1.0, "st"),
        (fits.diameter, display_unit("diameter", units).factor, ""),
    )
    return [
        f"{key[row] / factor:.4g}{suffix}"
        for key, factor, suffix in scales
        if len(np.unique(key[first:last][fits.quantity[first:last] == Quantity.HEAD])) > 1
    ]


def _identifier(model: Model, keys: list[str], taken: set[str]) -> str:
    """An id that EPANET accepts and that is not yet `taken`, to which it is added."""
    plain = unicodedata.normalize("NFKD", model.model).encode("ascii", "ignore").decode()
    stem = re.sub(r"[^\w.-]+", "_", plain).strip("_-") or "pump"
    name, repeat = "", 0
    while not name or {name.upper(), f"{name.upper()}_E"} & taken:
        repeat += 1
        suffix = "".join(f"_{key}" for key in keys)[:20] + (f"~{repeat}" if repeat > 1 else "")
        name = stem[: _ID_LENGTH - len(suffix)] + suffix
    taken |= {name.upper(), f"{name.upper()}_E"}
    return name


def _description(model: Model, fits: Fits, row: int, units: Units) -> str:
    parts = [
        " ".join(model.name.split())[:100],
        show(fits.speed[row], "speed"),
        show(fits.diameter[row], "diameter", units),
    ]
    if not np.isnan(fits.stages[row]):
        parts.append(f"{fits.stages[row]:.0f} stages")
    elif model.per_stage:
        parts.append("HEAD OF ONE STAGE")
    parts += ["modelled estimate, not a product"] if model.origin == "modelled" else []
    parts += ["FAILED THE AUDIT"] if any(finding.severity == "error" for finding in model.findings) else []
    return ", ".join(part for part in parts if part != "-")


def _curves(fits: Fits, row: int, name: str, description: str, units: Units) -> Iterator[str]:
    curve = fits.polynomial.take(np.array([row]))
    flow = curve.flow_at(np.linspace(0, 1, SAMPLES)[:, None])
    head = curve(flow)[:, 0]
    shown = np.array([float(f"{value:.6g}") for value in head / display_unit("head", units).factor])
    # EPANET refuses a head that does not fall with every step, so a rising or flat stretch is left out.
    falling = shown > highest_after(shown)
    if falling.sum() < 2:
        yield f";{description}: left out, since its head does not fall with flow"
        return
    across = flow[:, 0] / display_unit("flow", units).factor
    label = description + ("" if falling.all() else ", falling part only")
    yield from format_curve(name, "PUMP", label, across[falling], shown[falling])
    overall, estimated = _efficiency(fits, row, flow, head, Quantity.OVERALL_EFFICIENCY, Quantity.INPUT_POWER)
    if (known := overall > 0).sum() > 1:
        label = f"{description}, overall efficiency{estimated}"
        yield from format_curve(f"{name}_E", "EFFICIENCY", label, across[known], 100 * overall[known])
        return
    efficiency, estimated = _efficiency(fits, row, flow, head, Quantity.EFFICIENCY, Quantity.POWER)
    if (known := efficiency > 0).sum() > 1:
        # EPANET's efficiency is wire-to-water. The motor is taken to be as large as the power at best efficiency.
        best = np.nanargmax(efficiency)
        power = water_power(flow[best, 0], head[best]) / efficiency[best]
        motor = round(nominal_motor_efficiency(float(power)), 3)
        label = f"{description}{estimated}, {with_motor(motor)}"
        yield from format_curve(f"{name}_E", "EFFICIENCY", label, across[known], 100 * motor * efficiency[known])


def _efficiency(
    fits: Fits, row: int, flow: Floats, head: Floats, efficiency: Quantity, power: Quantity
) -> tuple[Floats, str]:
    """The trim's own `efficiency`, or that of its `power`, and the words that mark an estimate.

    Its other curves follow its head in the fits.
    """
    own = {
        Quantity(fits.quantity[other]): other
        for other in range(row + 1, min(row + len(Quantity), len(fits)))
        if all(np.array_equal(key[row], key[other], equal_nan=True) for key in fits.keys[:-1])
    }
    values = {quantity: fits.polynomial.take(np.array([other]))(flow)[:, 0] for quantity, other in own.items()}
    one_point = efficiency in own and np.isnan(fits.residual[own[efficiency]])
    if efficiency in own and not (one_point and power in own):
        return values[efficiency], ", ESTIMATED FROM ONE POINT" if one_point else ""
    taken = values.get(power, np.full(len(head), np.nan))
    return water_power(flow[:, 0], head) / np.where(taken > 0, taken, np.nan), ""
