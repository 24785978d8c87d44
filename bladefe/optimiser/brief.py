"""A case and its table [optimise], as a space to search and a goal."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bladefe.analysis.check import check
from bladefe.analysis.results import Estimate
from bladefe.case.case import Case
from bladefe.case.read import load_case
from bladefe.inputs.formats.toml_file import overridden, read_toml
from bladefe.inputs.keys.optimise import OptimiseKeys
from bladefe.inputs.keys.schema import PropellerKeys
from bladefe.inputs.keys.validation import nearest, validated
from bladefe.inputs.origin import Origin
from bladefe.inputs.propeller import tabulated_propeller
from bladefe.loads.nozzle import given_share, is_ducted
from bladefe.optimiser.choice import chosen_variables
from bladefe.optimiser.goal import Drive, Goal, KeptThrust
from bladefe.optimiser.space import Space
from bladefe.optimiser.variable import Variable
from bladefe.rules.societies.rating import driving_ahead
from bladefe.study.cluster_keys import ClusterKeys

_PITCH = "propeller.scale.pitch"
# A load that is given would stay as it is when these changed.
_SET_THE_THRUST = (_PITCH, "propeller.scale.camber", "propeller.diameter")


@dataclass(frozen=True, eq=False)
class Brief:
    """`start` holds the closed forms of the case in `file`."""

    file: Path
    start: Estimate
    space: Space
    goal: Goal
    rounds: int
    cluster: ClusterKeys | None
    warnings: tuple[str, ...]


def read_brief(path: Path, settings: Mapping[str, Any]) -> Brief:
    file = path / "case.toml" if path.is_dir() else path
    case, origin = load_case(file, settings), Origin(str(file), file.parent)
    if case.mesh.file or not case.propeller:
        raise origin.error(
            "mesh.file", "a search reshapes a radial table, and cannot change a CAD file or a mesh. Give one."
        )
    keys = overridden(read_toml(file), settings)
    asked, start = OptimiseKeys.model_validate(keys.get("optimise", {})), check(case)
    # The table that is written would no longer show these doubts.
    for item in start.unchecked:
        if item.id.startswith("table."):
            raise origin.error("propeller.table", f"mend this before a search. {item.reason}")
    if not start.conditions:
        raise origin.error("conditions", "no condition loads the blade, so nothing limits it. Add one.")
    variables = chosen_variables(keys, start.case, start.blade, origin)
    _mind_given_loads(start, variables, asked, origin)
    _mind_the_nozzle(start.case, variables, asked, origin)
    condition = _condition(start, asked, origin)
    kept, trims = _kept_thrust(start, condition, keys, variables, asked)
    # The table that is written has lost what its reader remarked on.
    tabulated_propeller(PropellerKeys.model_validate(keys["propeller"]), origin)
    if any(variable.name.startswith("conditions.") for variable in (*variables, *trims)):
        keys = overridden(keys, dict(_chosen_conditions(start.case)))
    return Brief(
        file=file,
        start=start,
        space=Space((*variables, *trims), keys, start.case.root, origin),
        goal=Goal(asked.aim, condition, kept, asked.max_mass),
        rounds=asked.rounds,
        cluster=None
        if asked.cluster is None
        else validated(ClusterKeys, asked.cluster, f"{file}, optimise.cluster"),
        warnings=origin.warnings,
    )


def _chosen_conditions(case: Case) -> Iterator[tuple[str, str]]:
    """A table that names no condition takes the fastest, so a changed one could hand its check to another."""
    ship = case.ship
    if ship.cavitation:
        yield "cavitation.condition", ship.cavitation
    struts = {f"struts.{json.dumps(name)}": strut for name, strut in ship.struts.items()}
    for table, settings in {"ice": case.ice, "clearance": ship.clearance, **struts}.items():
        if settings:
            yield f"{table}.condition", settings.condition


def _reshapes(variable: Variable) -> bool:
    """Whether it changes more of what the water meets than the thickness."""
    return variable.role == "rake" or (
        variable.name.startswith("propeller.") and variable.name != "propeller.edge_thickness"
    )


def _mind_given_loads(
    start: Estimate, variables: tuple[Variable, ...], asked: OptimiseKeys, origin: Origin
) -> None:
    given = [name for name, condition in start.case.conditions.items() if condition.load != "flow"]
    if not given:
        return
    if asked.aim == "efficiency":
        raise origin.error("optimise.aim", "the efficiency of a changed blade needs the flow. Add [flow].")
    pressed = [name for name in given if start.case.conditions[name].pressure]
    if pressed and any(variable.role == "thickness" or _reshapes(variable) for variable in variables):
        raise origin.error(
            f"conditions.{pressed[0]}.pressure_file",
            "this field lies on one shape, and would miss a changed blade. Search with [flow] in its place, "
            "or set optimise.vary.thickness = false and vary the root alone.",
        )
    for variable in variables:
        if variable.name in _SET_THE_THRUST and asked.keep_thrust is not False:
            raise origin.error(
                "optimise.vary",
                f'{variable.name} changes the thrust, but the load of "{given[0]}" does not come from the '
                "flow, so the thrust cannot be kept. Add [flow], or set optimise.keep_thrust = false.",
            )
    if any(map(_reshapes, variables)):
        origin.warn(
            f'The load of "{given[0]}" does not come from the flow, so it was not found anew for the changed '
            "blade. Add [flow], or find it again for the blade that is written."
        )


def _mind_the_nozzle(
    case: Case, variables: tuple[Variable, ...], asked: OptimiseKeys, origin: Origin
) -> None:
    if not is_ducted(case.installation) or given_share(case.installation) is not None:
        return
    why = "in this nozzle the thrust and torque come from open-water curves, which know only the pitch"
    if asked.aim == "efficiency":
        raise origin.error("optimise.aim", f"{why}. Give nozzle.thrust_share instead, or choose another aim.")
    if any(_reshapes(variable) and variable.name != _PITCH for variable in variables):
        origin.warn(f"The changed outline may not give the thrust that is shown, as {why}.")


def _condition(start: Estimate, asked: OptimiseKeys, origin: Origin) -> str | None:
    """The one named, or else the one that absorbs most ahead."""
    ahead = driving_ahead(start.case)
    if asked.condition is None:
        if asked.aim == "efficiency" and not ahead:
            raise origin.error("optimise.aim", "no condition drives the ship ahead. Add one.")
        return max(ahead, key=lambda name: ahead[name].power, default=None)
    if asked.condition not in ahead:
        known = nearest(asked.condition, list(ahead)) if ahead else "Add one."
        raise origin.error("optimise.condition", f'"{asked.condition}" is no condition ahead. {known}')
    return asked.condition


def _kept_thrust(
    start: Estimate,
    name: str | None,
    keys: Mapping[str, Any],
    variables: tuple[Variable, ...],
    asked: OptimiseKeys,
) -> tuple[KeptThrust | None, tuple[Variable, ...]]:
    """And the variable that keeps it: a CPP's pitch setting, or the pitch of a fixed blade."""
    case, names = start.case, [variable.name for variable in variables]
    if name is None or (condition := case.conditions[name]).load != "flow":
        return None, ()
    given, controllable = condition.given, case.blade.propeller.kind == "cpp"
    assert given
    operated = any(key.startswith("conditions.") for key in names)
    usual = controllable or "sizing" in keys or given.thrust is not None or operated
    usual = usual or asked.aim == "efficiency" or any(map(_reshapes, variables))
    if not (usual if asked.keep_thrust is None else asked.keep_thrust):
        return None, ()
    drive, has_speed = (
        Drive.of(start, name),
        (given.advance_speed, given.ship_speed) != (None, None),
    )
    if controllable and has_speed and given.thrust is None and given.torque is not None:
        # The pitch is found from the power, and is not free.
        return KeptThrust(drive, None), ()
    place, trim = f"conditions.{json.dumps(name)}", None
    if not controllable:
        scale = float(keys["propeller"].get("scale", {}).get("pitch", 1))
        trim = Variable(_PITCH, "trim", scale, 0.7 * scale, 1.4 * scale, 0.02, relative=True)
    elif (ratio := given.pitch_ratio) is not None:
        trim = Variable(f"{place}.pitch_ratio", "trim", ratio, ratio - 0.3, ratio + 0.3, 0.02)
    else:
        angle = math.degrees(condition.pitch_change)
        trim = Variable(f"{place}.pitch_change", "trim", angle, angle - 8, angle + 8, 0.5, "deg")
    taken = trim.name.replace('"', "") in (key.replace('"', "") for key in names)
    return KeptThrust(drive, "thrust" if has_speed else "speed"), () if taken else (trim,)
