"""What `duty.application` changes in a project: the defaults of `data/applications.toml`."""

from collections.abc import Iterator

from ..core.text import Text
from ..hydraulics.installation import Application
from .document import Tables
from .keys import APPLICATIONS, SECTIONS
from .values import read_value


def apply_application(values: Tables, notes: list[str]) -> Application | None:
    """Add the application's defaults to a project's values, and say in `notes` which were taken.

    Where none is named, a well stands for a borehole and solids for a slurry.
    """
    named = values["duty"].pop("application", None)
    name = named or ("borehole" if "well" in values else "slurry" if "solids" in values.get("liquid", {}) else None)
    if name is None:
        return None
    rules, taken = APPLICATIONS[name], dict(_take_defaults(values, APPLICATIONS[name]["sets"]))
    if settings := "; ".join(f"{place} = {as_typed(raw)}" for place, raw in taken.items()):
        note = 'The application "{name}" sets {settings}. Give any of these keys to change it.'
        notes.append(Text(note, name=name, settings=settings))
    skips = frozenset(check for check in rules.get("skips", ()) if check not in values.get("limits", {}))
    if "por" in skips:
        notes.append(Text("The preferred region is not checked for this application, unless you give limits.por."))
    if "pressure_tank" in rules.get("checks", ()):
        values.setdefault("pressure_tank", {})
    if "fire" in rules.get("checks", ()):
        notes.append(Text("A curve that passes does not make a pump listed for fire service. Ask for a listed pump."))
    return Application(name, frozenset(taken), frozenset(rules.get("checks", ())), skips)


def as_typed(raw: object) -> str:
    """A default as it is written after `--set`.

    >>> as_typed(["in-line", "split case"]), as_typed(True)
    ('[in-line, split case]', 'true')
    """
    if isinstance(raw, list):
        return f"[{', '.join(map(str, raw))}]"
    return str(raw).lower() if isinstance(raw, bool) else str(raw)


def _take_defaults(values: Tables, defaults: Tables) -> Iterator[tuple[str, object]]:
    """Fill in the keys that the project leaves open, and yield each."""
    for place, raw in defaults.items():
        section, _, name = place.partition(".")
        key, given = SECTIONS[section][name], values.get(section, {})
        # A well takes only well pumps, and there is no pressure control without a drive.
        moot = (place == "pumps.types" and "well" in values) or (place == "pumps.control" and not given.get("vfd"))
        if not moot and given.keys().isdisjoint((name, *key.rivals)):
            values.setdefault(section, {})[name] = read_value(key, raw, place)
            yield place, raw
