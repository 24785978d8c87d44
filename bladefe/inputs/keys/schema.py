"""The keys that every case has. Each rule and load model adds a table of its own."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from bladefe.hydro.open_water import Series
from bladefe.inputs.given import Chordwise, GivenCondition
from bladefe.inputs.keys.bolts import BoltKeys
from bladefe.inputs.keys.mesh import MeshKeys
from bladefe.inputs.keys.optimise import OptimiseKeys
from bladefe.inputs.keys.pressure import PressureKeys
from bladefe.inputs.keys.values import (
    Angle,
    Density,
    Factor,
    Force,
    Fraction,
    Hours,
    Keys,
    Modulus,
    Power,
    Rpm,
    Size,
    Stress,
    TableSource,
    Torque,
    Velocity,
    Viscosity,
    WakeValues,
    fillet_radii,
)
from bladefe.inputs.project import ProjectKeys
from bladefe.inputs.settings import MOST_MODES, ModeSettings, ResponseSettings, Safety, Support, Water


class ScaleKeys(Keys):
    chord: Annotated[float, Field(ge=0.1, le=5)] = 1.0
    thickness: Annotated[float, Field(ge=0.1, le=5)] = 1.0
    pitch: Annotated[float, Field(ge=0.1, le=5)] = 1.0
    camber: Annotated[float, Field(ge=-5, le=5)] = 1.0
    skew: Annotated[float, Field(ge=-10, le=10)] = 1.0
    rake: Annotated[float, Field(ge=-10, le=10)] = 1.0


class PropellerKeys(Keys):
    kind: Literal["cpp", "fpp"]
    diameter: Size
    blades: Annotated[int, Field(ge=2, le=12)]
    hub_ratio: Annotated[float, Field(ge=0.05, le=0.7)]
    hand: Literal["right", "left"] = "right"
    table: TableSource | None = None
    section: TableSource = "naca66"
    edge_thickness: Size | None = None
    thickness: TableSource | None = None
    scale: ScaleKeys = ScaleKeys()
    skew_angle: Angle | None = None


class MaterialKeys(Keys):
    name: str | None = None
    youngs_modulus: Modulus | None = None
    poisson_ratio: Annotated[float, Field(ge=0, le=0.49)] | None = None
    density: Density | None = None
    proof_strength: Stress | None = None
    tensile_strength: Stress | None = None
    fatigue_strength: Stress | None = None
    allowed_stress: Stress | None = None


class RootKeys(Keys):
    fillet_radius: Annotated[tuple[float, ...] | str, BeforeValidator(fillet_radii)] | None = None
    hub_taper: Annotated[Angle, Field(ge=-0.27, le=0.27)] = 0.0


class FlangeKeys(Keys):
    diameter: Size
    thickness: Size


class SafetyKeys(Keys):
    proof: Factor = Safety.proof
    tensile: Factor = Safety.tensile
    fatigue: Factor = Safety.fatigue
    bolt_yield: Factor = Safety.bolt_yield
    bolt_opening: Factor = Safety.bolt_opening
    bolt_fatigue: Factor = Safety.bolt_fatigue
    joint_slip: Factor = Safety.joint_slip


class HarmonicKeys(Keys):
    order: Annotated[int, Field(ge=1, le=100)]
    amplitude: Annotated[float, Field(ge=0, le=3)]
    phase: Angle = 0.0


class ConditionKeys(PressureKeys):
    rpm: Rpm
    thrust: Force | None = None
    torque: Torque | None = None
    power: Power | None = None
    load: Annotated[str, AfterValidator(str.lower)] | None = None
    pitch_change: Angle | None = None
    pitch_ratio: Annotated[float, Field(ge=-5, le=5)] | None = None
    chordwise: Chordwise = GivenCondition.chordwise
    harmonics: Annotated[list[HarmonicKeys], Field(max_length=50, default_factory=list)]
    advance_speed: Velocity | None = None
    ship_speed: Velocity | None = None
    wake_fraction: Fraction | None = None
    wake_file: TableSource | None = None
    wake_values: WakeValues | None = None
    shaft_inclination: Annotated[Angle, Field(ge=-0.5, le=0.5)] = GivenCondition.shaft_inclination
    hours: Hours | None = None
    confirm_load: bool = GivenCondition.confirm_load


class OpenWaterKeys(Keys):
    series: Series | None = None
    area_ratio: Annotated[float, Field(gt=0)] | None = None
    pitch_ratio: Annotated[float, Field(gt=0)] | None = None
    table: TableSource | None = None


class NozzleKeys(Keys):
    series: Literal["19a"] | None = None
    thrust_share: Annotated[float, Field(ge=0, le=0.6)] | None = None


class ModeKeys(Keys):
    count: Annotated[int, Field(ge=1, le=MOST_MODES)] = ModeSettings.count
    orders: Annotated[int, Field(ge=1, le=20)] = ModeSettings.orders
    margin: Annotated[float, Field(ge=0, lt=1)] = ModeSettings.margin
    wet: bool = ModeSettings.wet
    support: Support = ModeSettings.support


class ResponseKeys(Keys):
    enabled: bool = ResponseSettings.enabled
    damping: Annotated[float, Field(gt=0, lt=1)] = ResponseSettings.damping
    speed_band: Annotated[float, Field(ge=0, le=0.5)] = ResponseSettings.speed_band


class WaterKeys(Keys):
    density: Density = Water.density
    neighbours: bool = Water.neighbours
    shaft_depth: Size | None = None
    viscosity: Viscosity = Water.viscosity


def _names(value: object) -> object:
    """One name may stand without its brackets."""
    names = [value] if isinstance(value, str) else value
    return (
        [n.strip().lower() if isinstance(n, str) else n for n in names] if isinstance(names, list) else names
    )


class RuleKeys(Keys):
    apply: Annotated[list[str], BeforeValidator(_names), Field(default_factory=list)]
    power: Annotated[Power, Field(gt=0)] | None = None
    rpm: Annotated[Rpm, Field(gt=0)] | None = None
    blade_only: bool = False


class CaseKeys(Keys):
    format: int = 1
    name: str | None = None
    project: ProjectKeys = ProjectKeys()
    propeller: PropellerKeys | None = None
    material: MaterialKeys
    root: RootKeys = RootKeys()
    flange: FlangeKeys | None = None
    bolts: BoltKeys | None = None
    safety: SafetyKeys = SafetyKeys()
    rules: RuleKeys = Field(default_factory=lambda: RuleKeys(apply=[]))
    mesh: MeshKeys = MeshKeys()
    conditions: dict[str, ConditionKeys] = Field(default_factory=dict, max_length=100)
    modes: ModeKeys = ModeKeys()
    response: ResponseKeys = ResponseKeys()
    water: WaterKeys = WaterKeys()
    open_water: OpenWaterKeys = OpenWaterKeys()
    nozzle: NozzleKeys | None = None
    optimise: OptimiseKeys | None = None
