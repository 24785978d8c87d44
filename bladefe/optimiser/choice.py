"""From [optimise.vary] to the variables."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from bladefe.case.case import Case
from bladefe.case.keys import case_keys
from bladefe.errors import InputError
from bladefe.inputs import units
from bladefe.inputs.formats.toml_file import dotted_keys, key_parts, overridden, value_at
from bladefe.inputs.keys.validation import nearest, validated
from bladefe.inputs.origin import Origin
from bladefe.optimiser.thickness import ThicknessCurve
from bladefe.optimiser.variable import STEPS_IN_RANGE, Variable
from bladefe.results.blade import BladeSummary

_FACTORS = ("pitch", "chord", "camber", "skew", "rake")
_NAMES = ("thickness", "fillet", *_FACTORS)
_SKEW_ANGLE = "propeller.skew_angle"
# These dotted keys are the two variables that every search has.
_OWN = {"propeller.scale.thickness": "thickness", "root.fillet_radius": "fillet"}
# They say how the blade is worked out or judged, and not what it is.
_NO_DESIGN = ("format", "mesh", "optimise", "safety", "limits", "modes", "response", "life", "rules", "flow")
# A search would lower these to pass.
_LOADS = ("thrust", "torque", "power", "hours", "advance_speed", "ship_speed", "wake_fraction")
# The tables that are the designer's to draw.
_DRAWN = ("propeller", "root", "flange", "bolts")
# Steps are large, as a mesh that changes with the blade moves a stress by a percent or two.
_THICKNESS_STEPS, _FILLET_STEP = (0.07, 0.07, 0.07, 0.1, 0.2), 0.15
# The Wageningen B series' tip, over the diameter.
_USUAL_TIP = 0.003
# The default bounds, over the root's thickness at the start.
_THICKEST, _FILLETS = 2.5, (0.15, 2.0)


def chosen_variables(
    keys: Mapping[str, Any], case: Case, blade: BladeSummary, origin: Origin
) -> tuple[Variable, ...]:
    """The thickness comes first, from root to tip."""
    given = dict(dotted_keys(keys.get("optimise", {}).get("vary", {})))
    given = {_OWN[name] if name == "root.fillet_radius" else name: bounds for name, bounds in given.items()}
    found = [
        *_thickness(given.pop("thickness", True), case, origin),
        *_fillet(given.pop("fillet", None), keys, case, origin),
        *(_other(name, bounds, keys, case, blade, origin) for name, bounds in given.items()),
    ]
    names = [variable.name for variable in found]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise origin.error("optimise.vary", f"{twice} is given twice. Keep one.")
    if not found:
        raise origin.error("optimise.vary", "nothing is left to vary. Add a key, with its two bounds.")
    return tuple(found)


def _thickness(bounds: Any, case: Case, origin: Origin) -> Iterator[Variable]:
    if bounds is False:
        return
    blade, propeller = case.blade, case.blade.propeller
    least = max(min(_USUAL_TIP * propeller.diameter, float(blade.thickness(1.0))), propeller.edge_thickness)
    most = _THICKEST * blade.root_thickness
    if bounds is not True:
        least, most = _quantities("thickness", bounds, units.LENGTH, origin)
        if least < propeller.edge_thickness or most > 0.25 * propeller.diameter:
            raise origin.error(
                "optimise.vary.thickness",
                "give the least and the greatest thickness, between propeller.edge_thickness and 0.25 D.",
            )
    curve, r_R = ThicknessCurve(propeller.hub_ratio), np.linspace(propeller.hub_ratio, 1, 41)
    stations = curve.nearest_fair(r_R, np.minimum(blade.thickness(r_R), most), least)
    starts = np.minimum(stations, most).tolist()
    for radius, start, step in zip(curve.radii, starts, _THICKNESS_STEPS, strict=True):
        name = f"thickness at {radius:.2f} R"
        yield Variable(name, "thickness", 1e3 * start, 1e3 * least, 1e3 * most, step, "mm", True)


def _fillet(bounds: Any, keys: Mapping[str, Any], case: Case, origin: Origin) -> Iterator[Variable]:
    start = case.root.fillet_radius
    if not start and bounds not in (None, False):
        raise origin.error(
            "optimise.vary.fillet",
            "a shell or a plain clamp has no fillet to vary. Give a solid model a root.fillet_radius.",
        )
    # A fillet of "two-radius" follows the thickness by itself.
    follows = case.root.upper_radius and isinstance(keys.get("root", {}).get("fillet_radius"), str)
    if not start or bounds is False or (follows and bounds is None):
        return
    if bounds in (None, True):
        low, high = (share * case.blade.root_thickness for share in _FILLETS)
        low, high = min(low, start), max(high, start)
    else:
        low, high = _quantities("fillet", bounds, units.LENGTH, origin)
        if low <= 0:
            raise origin.error("optimise.vary.fillet", "both radii must be over zero.")
    yield Variable("fillet", "fillet", 1e3 * start, 1e3 * low, 1e3 * high, _FILLET_STEP, "mm", True)


def _other(
    name: str, bounds: Any, keys: Mapping[str, Any], case: Case, blade: BladeSummary, origin: Origin
) -> Variable:
    place, angles = f"optimise.vary.{name}", any(isinstance(end, str) for end in _pair(name, bounds, origin))
    if name in _OWN:
        raise origin.error(place, f'the search shapes this itself. Bound it with "{_OWN[name]}", in lengths.')
    if "." not in name and name not in _NAMES:
        raise origin.error(place, f"this is no variable, and no dotted key. {nearest(name, _NAMES)}")
    _mind_what_it_is(name, case, origin)
    if name == "rake" and angles:
        low, high = map(math.degrees, _quantities(name, bounds, units.ANGLE, origin))
        if max(-low, high) > 45:
            raise origin.error(place, "a rake lies between -45 and 45 degrees.")
        start = math.degrees(math.atan(case.blade.rake(1.0) / case.blade.propeller.radius))
        return Variable("rake", "rake", start, low, high, (high - low) / STEPS_IN_RANGE, "deg")
    key = (
        _SKEW_ANGLE if name == "skew" and angles else f"propeller.scale.{name}" if name in _FACTORS else name
    )
    if key in ("propeller.scale.skew", "propeller.scale.rake") and not any(
        getattr(case.blade.propeller.table, key.rpartition(".")[2])
    ):
        raise origin.error(place, "the table has none for a factor to scale. Give the bounds as angles.")
    return _key(key, bounds, keys, blade.skew_angle if key == _SKEW_ANGLE else None, place, origin)


def _mind_what_it_is(name: str, case: Case, origin: Origin) -> None:
    place, (table, *rest) = f"optimise.vary.{name}", key_parts(name)
    if table in (*_NO_DESIGN, *case.rules.apply):
        raise origin.error(place, "this sets how the blade is judged, and is no part of it. Use a study.")
    if table == "conditions" and rest[0] not in case.conditions:
        raise origin.error(place, f'"{rest[0]}" is no condition. {nearest(rest[0], list(case.conditions))}')
    if table == "conditions" and rest[-1] in _LOADS:
        raise origin.error(place, "this is the blade's duty, which a search would only lessen. Use a study.")
    if rest and table not in _DRAWN:
        origin.warn(
            f"The search chose {name}, which is no part of the blade's shape. The verdict holds only if "
            "you can make that value true."
        )


def _key(
    key: str, bounds: list[Any], keys: Mapping[str, Any], usual: float | None, place: str, origin: Origin
) -> Variable:
    """The case's own schema reads the bounds, so any key that holds a number will do."""
    try:
        low, high = (_in_si(key, overridden(keys, {key: end}), origin) for end in bounds)
    except InputError as error:
        raise origin.error(place, str(error).replace(f"{origin.source}, ", "")) from None
    if not (isinstance(low, float) and isinstance(high, float)):
        raise origin.error(place, "a search needs a key that takes any number. Try its values in a study.")
    if low >= high:
        raise origin.error(place, "give the lower bound first, and let the two differ.")
    written = [re.fullmatch(rf"({units.NUMBER}) ?([^\d/ ].*|)", str(end).strip()) for end in bounds]
    sized = [
        (si / float(m[1]), m[2]) for m, si in zip(written, (low, high), strict=True) if m and float(m[1])
    ]
    if not sized:
        raise origin.error(place, 'write the bounds as decimals, as in "1.5 in".')
    (size, unit), start = sized[-1], _in_si(key, keys, origin)
    start = start if start is not None else usual if usual is not None else (low + high) / 2
    low, high = (float(f"{end / size:.9g}") for end in (low, high))
    return Variable.between(key, "key", start / size, low, high, unit)


def _in_si(key: str, keys: Mapping[str, Any], origin: Origin) -> Any:
    read = validated(case_keys(), keys, origin.source)
    return value_at(read.model_dump(by_alias=True, warnings=False), key)


def _pair(name: str, bounds: Any, origin: Origin) -> list[Any]:
    if not (isinstance(bounds, list) and len(bounds) == 2):
        raise origin.error(
            f"optimise.vary.{name}", "give its two bounds in square brackets, the lower first."
        )
    return bounds


def _quantities(name: str, bounds: Any, kind: units.Kind, origin: Origin) -> tuple[float, float]:
    pair = _pair(name, bounds, origin)
    try:
        low, high = (units.quantity(end, kind) for end in pair)
    except ValueError as error:
        raise origin.error(f"optimise.vary.{name}", str(error)) from None
    if low >= high:
        raise origin.error(f"optimise.vary.{name}", "give the lower bound first, and let the two differ.")
    return low, high
