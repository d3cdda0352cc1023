"""The standard motor for each pump, derated for the site, and the power that it draws."""

import functools

import numpy as np

from ...catalog.mains import nominal_motor_efficiency, poles
from ...core.arrays import Bools, Columns, Floats
from ...core.interpolation import Surface
from ...core.quantities import parse
from ...core.reference import ReferenceTable, reference_table
from ...core.units import HP
from ...hydraulics.installation import Limits, Site
from ..operation.states import OperatingStates

_LOADS = np.array([0.1, 0.125, 0.2, 0.25, 0.3, 0.42, 0.5, 0.6, 0.75, 1.0])
_SIZES = HP * np.array([1, 1.5, 2, 3, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 75, 100, 125, 150, 200, 400])
SMALL_MOTOR, LARGE_MOTOR = 22e3, 55e3
GRADED_RATIOS = (1.25, 1.15, 1.1)
"""A motor's rating over the pump's power, below the first of those powers in W, up to the second, and above it."""


class Motors(Columns):
    """The motor of each row, with powers in W. A `fitted` one comes with its pump, and is checked and not chosen."""

    needed: Floats
    """The output that the derated motor must give."""
    rated: Floats
    """NaN where nothing is known of the power, or no listed size is enough."""
    derating: Floats
    fitted: Bools
    nema: Bools
    poles: Floats
    on_drive: Bools
    service_factor: Floats

    @property
    def output(self) -> Floats:
        """The most that it may be loaded with, at the site."""
        return self.rated * self.derating * self.service_factor

    def input_power(self, shaft_power: Floats, turndown: Floats, published: Floats) -> Floats:
        """The electrical power in W: P/(η_motor·η_drive), with typical efficiencies from `fluids.pump`.

        A motor's losses follow its fraction of rated torque, and a drive's its fraction of rated power. An input
        power that is `published` holds the motor's losses already, so only a drive's are added to it.
        """
        rated = np.where(np.isnan(self.rated), self.needed, self.rated)
        power = _with_losses(shaft_power, shaft_power / turndown / rated, rated, _motor_efficiency())
        power = np.where(np.isnan(published), power, published)
        if not self.on_drive.any():
            return power
        # Where nothing else is known, the drive is taken to be as large as the input at the rated speed.
        rated = np.where(np.isnan(rated), power / turndown**3, rated)
        load = np.where(np.isnan(shaft_power), power, shaft_power) / rated
        return np.where(self.on_drive, _with_losses(power, load, rated, _drive_efficiency()), power)


def with_motor_margin(power: Floats, limits: Limits) -> Floats:
    """What a motor must be able to give where its pump takes this power.

    >>> with_motor_margin(np.array([10e3, 40e3, 100e3]), Limits(motor_margin="graded")).round().tolist()
    [12500.0, 46000.0, 110000.0]
    """
    if limits.motor_margin == "fixed":
        return limits.motor_ratio * power
    ratio: Floats = np.select([power < SMALL_MOTOR, power <= LARGE_MOTOR], GRADED_RATIOS[:2], GRADED_RATIOS[2])
    return ratio * power


def size_motors(states: OperatingStates, losses: Floats | float = 0.0, at_least: Floats | float = np.nan) -> Motors:
    """Chooses the smallest standard motor whose derated rating covers max(P_peak, motor_ratio × P), in W.

    P_peak is the most over the flows of `motor_basis` and P the most in any state, both with the `losses` between
    motor and pump. On a drive a motor is limited by torque, so each power is divided by the turndown; and it runs
    hotter, so it has no service factor.
    """
    project, candidates, points = states.project, states.candidates, states.points
    turndown = np.where(states.sized.on_drive, np.minimum(points.speed_ratio / candidates.mains_ratio, 1.0), 1.0)
    operating = np.fmax.reduce((points.power + losses) / turndown)
    needed = np.fmax((states.peak_power + losses) / turndown[0], with_motor_margin(operating, project.limits))
    needed = np.fmax(needed, at_least)
    frequency = np.nan_to_num(project.site.frequency or candidates.published_frequency, nan=50.0) + np.zeros(
        len(candidates)
    )
    # A submersible's motor is cooled by the water around it, whatever the air above is like.
    factor = np.where(candidates.is_type("submersible"), 1.0, derating(project.site))
    fitted = candidates.attribute("motor")
    listed = np.where(np.isnan(fitted), project.limits.service_factor, candidates.attribute("service_factor"))
    service_factor = np.where(states.sized.on_drive | np.isnan(listed), 1.0, listed)
    standard = [_next_size(name, needed / factor / service_factor) for name in ("nema-motors", "iec-motors")]
    return Motors(
        needed=needed,
        rated=np.where(np.isnan(fitted), np.where(frequency == 60, *standard), fitted),
        derating=factor,
        fitted=~np.isnan(fitted),
        nema=frequency == 60,
        poles=poles(states.pumps.speed / states.sized.turndown, frequency),
        on_drive=states.sized.on_drive,
        service_factor=service_factor,
    )


def derating(site: Site) -> float:
    """The share of its rating that a motor gives at the site's altitude and temperature. NaN beyond the table."""
    surface = _derating_surface(reference_table("motor-derating"))
    if site.ambient > surface.rows[-1] + 1e-6 or site.altitude > surface.columns[-1] + 1e-6:
        return np.nan
    return float(surface(site.ambient, site.altitude))


@functools.lru_cache(maxsize=4)
def _derating_surface(table: ReferenceTable) -> Surface:
    ambient = table.numbers("ambient", "temperature")
    names = [name for name in table.cells if name != "ambient"]
    altitude = np.array([parse(name, "length", f"{table.place}, header") for name in names])
    factors = np.array([table.numbers(name) for name in names]).T
    rows, columns = np.argsort(ambient), np.argsort(altitude)
    return Surface(ambient[rows], altitude[columns], factors[np.ix_(rows, columns)])


@functools.lru_cache(maxsize=8)
def _sizes(table: ReferenceTable) -> Floats:
    return np.sort(table.numbers("power", "power"))


def _next_size(table: str, power: Floats) -> Floats:
    sizes = _sizes(reference_table(table))
    return np.append(sizes, np.nan)[np.searchsorted(sizes, power)]


def _with_losses(output: Floats, load: Floats, rated: Floats, efficiency: Surface) -> Floats:
    """The input for an output. Below the lowest tabulated load, the losses stay what they are there."""
    listed = np.maximum(load, _LOADS[0])
    return np.asarray(output * (1 + (1 / efficiency(rated, listed) - 1) * listed / load))


@functools.cache
def _motor_efficiency() -> Surface:
    from fluids.pump import motor_efficiency_underloaded

    full = [nominal_motor_efficiency(size) for size in _SIZES.tolist()]
    # A watt less keeps a size on the right side of the library's class limits.
    part = [[motor_efficiency_underloaded(size - 1, load) for load in _LOADS.tolist()] for size in _SIZES.tolist()]
    return Surface(_SIZES, _LOADS, np.array(full)[:, None] * np.minimum(part, 1.0))


@functools.cache
def _drive_efficiency() -> Surface:
    from fluids.pump import VFD_efficiency

    return Surface(_SIZES, _LOADS, np.array([[VFD_efficiency(size, load) for load in _LOADS] for size in _SIZES]))


def full_load_efficiency(rated: float) -> float:
    return float(_motor_efficiency()(rated, 1.0))


def motor_label(rated: float, nema: bool, fitted: bool) -> str:
    """A rating as it is ordered: hp for NEMA and kW for IEC. A fitted motor keeps the unit in which it is round.

    >>> motor_label(200 * HP, True, False), motor_label(750.0, True, True), motor_label(7.5 * HP, False, True)
    ('200 hp', '0.75 kW', '7.5 hp')
    """
    if fitted:
        nema = abs(rated / HP - round(rated / HP, 2)) < 1e-6
    return f"{rated / HP:.4g} hp" if nema else f"{rated / 1e3:.4g} kW"
