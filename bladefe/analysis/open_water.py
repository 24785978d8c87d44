"""The propeller's open-water curves by the flow, and a CPP's map over its pitch."""

from dataclasses import dataclass

import numpy as np

from bladefe.case.case import Case
from bladefe.case.read import CaseSource, as_case
from bladefe.closed_forms.spindle import centrifugal_spindle_torque
from bladefe.display import Rows, Summarised, Summary
from bladefe.errors import InputError
from bladefe.loads.flow.curves import CurvePoint, curve_of
from bladefe.loads.flow.propulsor import Propulsor
from bladefe.loads.flow.search import inflow_at
from bladefe.loads.model import pitch_ratio
from bladefe.loads.nozzle import is_ducted, the_method
from bladefe.problem.worked_out import given

# The map runs in steps of this many degrees, from the design pitch reversed to this many over it.
_PITCH_STEP, _BEYOND = 4, 8
# Its speeds, as shares of that at which the design pitch gives no thrust.
_SPEEDS = (0.0, 0.25, 0.5, 0.75)


@dataclass(frozen=True)
class MapPoint:
    """`thrust` is the blades'. The spindle torques are one blade's, and positive towards more pitch."""

    pitch_change: float
    pitch_ratio: float
    advance_speed: float
    thrust: float
    nozzle_thrust: float | None
    torque: float
    power: float
    hydrodynamic_spindle_torque: float
    centrifugal_spindle_torque: float
    spindle_torque: float
    method: str


@dataclass(frozen=True, repr=False)
class OpenWaterResults(Summarised):
    """At the shaft speed `rpm`, which sets the Reynolds number. The `curves` are at the design pitch."""

    name: str
    rpm: float
    curves: tuple[CurvePoint, ...]
    map: tuple[MapPoint, ...]
    warnings: tuple[str, ...]

    def table(self, name: str = "curves") -> Rows:
        """The "curves" or the "map" as rows in SI, which `pandas.DataFrame` takes."""
        if name not in ("curves", "map"):
            raise InputError(f'"{name}" is no table of open-water results. Choose from: curves, map.')
        return Rows(dict(vars(point)) for point in getattr(self, name))

    def _summary(self) -> Summary:
        facts = [f"{len(self.map)} points in the map over pitch"] if self.map else []
        title = f"Open water of {self.name}, at {self.rpm:g} rpm"
        return Summary(title, facts, [self.table()], self.warnings)


def open_water(case: CaseSource) -> OpenWaterResults:
    """Find the open-water curves by the flow, and a CPP's map over its pitch. Nothing is written.

    Args:
        case: A case, or the path of its file or folder. Its fastest condition sets the shaft speed.
    """
    case = as_case(case)
    site = case.installation
    rpm = max((abs(condition.rpm) for condition in given(case, "conditions").values()), default=0.0)
    if not rpm:
        raise case.error(
            "conditions", "the curves need a shaft speed, for the Reynolds number. Add a condition with rpm."
        )
    propulsor, propeller = Propulsor(site, rpm), site.blade.propeller
    curves = curve_of(propulsor, 0.0)
    top = curves[-1].J * rpm / 60 * propeller.diameter
    changes = _pitch_changes(float(site.blade.pitch_angle(0.7))) if propeller.kind == "cpp" else []
    points = tuple(
        _map_point(case, propulsor, float(f"{share * top:.2g}"), change)
        for share in _SPEEDS
        for change in changes
    )
    failures = {propulsor.state(top / 2, change).failure for change in (0.0, *changes)} - {None}
    warnings = [f"The panel method cannot serve, as {why}. The rougher strips stand in." for why in failures]
    if is_ducted(site):
        warnings.append(the_method(site))
    if any(point.nozzle_thrust == 0 for point in (*points, _map_point(case, propulsor, 0.0, 0.0))):
        warnings.append(
            "Where the nozzle's thrust is nil its share is not known. The blades then carry all, so their "
            "thrust and power are overstated, and may jump."
        )
    if not propulsor.settings.viscous:
        warnings.append("flow.viscous is false, so the torque holds no friction.")
    if any(point.method == "strips" for point in points):
        warnings.append("Where the strips serve, the hydrodynamic spindle torque is not verified.")
    return OpenWaterResults(case.name, rpm, curves, points, tuple(warnings))


def _pitch_changes(design: float) -> list[float]:
    astern = int(np.ceil(2 * np.degrees(abs(design)) / _PITCH_STEP))
    return list(np.radians(np.arange(-astern * _PITCH_STEP, _BEYOND + 1, _PITCH_STEP)).tolist())


def _map_point(case: Case, propulsor: Propulsor, speed: float, change: float) -> MapPoint:
    found = propulsor.at(speed, change)
    water = case.water.density * propulsor.state(inflow_at(propulsor, speed, change), change).spindle_torque
    own = centrifugal_spindle_torque(case.blade, case.material.density, propulsor.angular_speed, change)
    return MapPoint(
        pitch_change=change,
        pitch_ratio=pitch_ratio(case.blade, change),
        advance_speed=speed,
        thrust=found.thrust,
        nozzle_thrust=found.nozzle_thrust,
        torque=found.torque,
        power=found.torque * propulsor.angular_speed,
        hydrodynamic_spindle_torque=water,
        centrifugal_spindle_torque=own,
        spindle_torque=water + own,
        method=found.method,
    )
