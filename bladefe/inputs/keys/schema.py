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
    """These factors multiply the radial table's columns, so that you can try a variant without editing it."""

    chord: Annotated[float, Field(ge=0.1, le=5)] = 1.0
    """The factor on the chord.

    A wider chord keeps its thickness as a length, and its camber as a share of the chord.
    """
    thickness: Annotated[float, Field(ge=0.1, le=5)] = 1.0
    """The factor on the thickness."""
    pitch: Annotated[float, Field(ge=0.1, le=5)] = 1.0
    """The factor on the pitch."""
    camber: Annotated[float, Field(ge=-5, le=5)] = 1.0
    """The factor on the camber. The table must have a column of camber."""
    skew: Annotated[float, Field(ge=-10, le=10)] = 1.0
    """The factor on the skew. A negative factor sweeps the blade the other way."""
    rake: Annotated[float, Field(ge=-10, le=10)] = 1.0
    """The factor on the rake. A negative factor rakes the blade the other way."""


class PropellerKeys(Keys):
    """This table gives the propeller's main particulars and the blade's shape; see
    [the case file](case-file.md#propeller).

    Where the blade comes from `mesh.file`, its diameter, blades, hub ratio and hand are
    [found in that file](own-geometry.md) unless you give them. Only a body that is no blade goes without this
    table.
    """

    kind: Literal["cpp", "fpp"]
    """Whether the pitch is controllable (`"cpp"`) or fixed (`"fpp"`)."""
    diameter: Size
    """The diameter D of the circle that the blade tips sweep."""
    blades: Annotated[int, Field(ge=2, le=12)]
    """The number of blades."""
    hub_ratio: Annotated[float, Field(ge=0.05, le=0.7)]
    """The hub's diameter over the propeller's."""
    hand: Literal["right", "left"] = "right"
    """A right-handed propeller turns clockwise when it is seen from astern, and a left-handed one is its
    mirror image.
    """
    table: TableSource | None = None
    """The [radial table](tables.md#the-blade) of chord, pitch, thickness, camber, skew and rake.

    It is needed unless `mesh.file` gives the blade.
    """
    section: TableSource = "naca66"
    """The shape of the blade's sections: `"naca66"`, `"naca16"`, `"naca65a"`, `"naca4"`, `"ogival"`, or a
    [table of offsets](tables.md#section-offsets). If you leave it out, another program's blade file keeps its
    own sections.

    Value: A section's name, a file, or an inline table
    """
    edge_thickness: Size | None = None
    """The least thickness that the blade has anywhere, which it takes at its edges and its tip.

    Default: 0.0005 D
    """
    thickness: TableSource | None = None
    """A table of `r/R` and a thickness. It is only for a BladeX file, which holds no thickness of its own."""
    scale: ScaleKeys = ScaleKeys()
    skew_angle: Angle | None = None
    """The skew angle that the blade is to have, up to 75°, as the report gives it. The table's skew is
    multiplied to reach it, and the generator line's rake is kept. Give this or `scale.skew`.

    Default: The table's
    """


class MaterialKeys(Keys):
    """This table describes the blade's metal.

    Give `youngs_modulus`, `poisson_ratio` and `density`; or give the `name` of a
    [preset](case-file.md#material), with any values that are to replace the preset's.
    """

    name: str | None = None
    """The name of a preset, such as `"nickel-aluminium-bronze"` or `"cu3"`.

    Any other name only labels a material whose values you give.
    """
    youngs_modulus: Modulus | None = None
    """Young's modulus of the metal.

    Default: The preset's
    """
    poisson_ratio: Annotated[float, Field(ge=0, le=0.49)] | None = None
    """Poisson's ratio of the metal.

    Default: The preset's
    """
    density: Density | None = None
    """The density of the metal.

    Default: The preset's
    """
    proof_strength: Stress | None = None
    """The 0.2% proof strength, against which `safety.proof` is checked.

    Default: The preset's
    """
    tensile_strength: Stress | None = None
    """The ultimate tensile strength, against which `safety.tensile` is checked.

    Default: The preset's
    """
    fatigue_strength: Stress | None = None
    """The fatigue strength in sea water at 10⁸ cycles. Your own goes into Goodman's line as it is, whereas a
    preset's is first [reduced](rules.md#materials-and-severity-zones).

    Default: The preset's
    """
    allowed_stress: Stress | None = None
    """The stress from which Schoenherr's least thickness is worked out.

    Default: A tenth of the tensile strength
    """


class RootKeys(Keys):
    """This table says how the blade meets its hub or flange. It is not used with `mesh.file`."""

    fillet_radius: Annotated[tuple[float, ...] | str, BeforeValidator(fillet_radii)] | None = None
    """The radius of the root fillet. Of two radii, the larger leaves the blade and runs into the smaller at
    the hub; `"two-radius"` runs 3t into t/3, where t is the root's thickness. `"0 mm"` is a plain clamp with
    no flange, whose stress is singular, so that the verdict is incomplete.

    Value: A length, a list of two, or `"two-radius"`
    Default: t/2, with a warning
    """
    hub_taper: Annotated[Angle, Field(ge=-0.27, le=0.27)] = 0.0
    """The angle by which the side of a fixed-pitch propeller's conical boss closes in aft.

    The hub ratio is then taken in the plane of the reference line. A shell, a plain clamp and a flange refuse
    a cone.
    """


class FlangeKeys(Keys):
    """The flange, or palm, is the round foot by which a blade is bolted to its hub.

    Its top follows the hub's cylinder, and its underside is flat.
    """

    diameter: Size
    """The diameter of the flange."""
    thickness: Size
    """The thickness of the flange on the spindle axis."""


class SafetyKeys(Keys):
    """These are the least factors of safety that pass.

    The defaults are no class rule: the [verdict](verdicts.md) is incomplete unless the case chooses
    [a rule](rules.md), or sets `proof` or `tensile` itself.
    """

    proof: Factor = Safety.proof
    """The least ratio of the proof strength to the von Mises stress, under the mean load and at the worst
    instant of a turn.
    """
    tensile: Factor = Safety.tensile
    """The least ratio of the tensile strength to the von Mises stress under the mean load."""
    fatigue: Factor = Safety.fatigue
    """The least factor of safety on Goodman's line, which weighs the mean and the alternating stress
    together.
    """
    bolt_yield: Factor = Safety.bolt_yield
    """The least ratio of the bolts' yield strength to their stress."""
    bolt_opening: Factor = Safety.bolt_opening
    """The least multiple of the load at which the joint may open."""
    bolt_fatigue: Factor = Safety.bolt_fatigue
    """The least ratio of the thread's endurance limit to its alternating stress."""
    joint_slip: Factor = Safety.joint_slip
    """The least multiple of the load at which a joint with contact may slide."""


class HarmonicKeys(Keys):
    """Harmonics give the part of a condition's load that alternates, where there is no `wake_file`. Write
    them in the condition as a list, as in `harmonics = [{ order = 1, amplitude = 0.2 }]`, with up to 50
    orders.

    Each adds amplitude · cos(order · θ − phase) times the mean load, where θ is the blade's angle from the
    top in the sense of rotation.
    """

    order: Annotated[int, Field(ge=1, le=100)]
    """The number of cycles in one turn of the shaft. Each order may be given once."""
    amplitude: Annotated[float, Field(ge=0, le=3)]
    """The amplitude, as a share of the mean load."""
    phase: Angle = 0.0
    """The phase by which the harmonic lags."""


class ConditionKeys(PressureKeys):
    """Each operating condition has a table `[conditions.NAME]`, and there may be up to 100. Which keys go
    together depends on where the load comes from: [the flow](flow.md),
    [a given thrust or open-water curves](loads.md), or [a field of pressures](pressures.md).
    """

    rpm: Rpm
    """The propeller's speed of rotation, which also gives the centrifugal load.

    A negative speed turns it astern.
    """
    thrust: Force | None = None
    """The thrust of the whole propeller, with that of its nozzle if it has one. It is positive ahead."""
    torque: Torque | None = None
    """The torque of the whole propeller.

    It is positive when it is absorbed, whichever way the shaft turns. Give this or `power`.
    """
    power: Power | None = None
    """The power that the propeller absorbs.

    Under the flow, a CPP that has a speed and no pitch setting finds the pitch that absorbs it.
    """
    load: Annotated[str, AfterValidator(str.lower)] | None = None
    """The model that gives this condition's load: `"flow"`, `"pressure"`, or `"schoenherr"` for Schoenherr's
    guessed shape.

    Default: The `pressure_file` if there is one, or else the flow if the case has `[flow]`, or else
    Schoenherr's
    """
    pitch_change: Angle | None = None
    """The angle by which a CPP's blade is turned from its design pitch, up to 120° either way.

    A negative angle lessens the pitch, towards astern. Give this or `pitch_ratio`.
    """
    pitch_ratio: Annotated[float, Field(ge=-5, le=5)] | None = None
    """The P/D at 0.7 R to which a CPP's blade is turned."""
    chordwise: Chordwise = GivenCondition.chordwise
    """How Schoenherr's load is spread along the chord.

    `"a=0.8"` is level over the first 80% of it, `"uniform"` is level over all of it, and `"flat-plate"` peaks
    at the leading edge.
    """
    harmonics: Annotated[list[HarmonicKeys], Field(max_length=50, default_factory=list)]
    advance_speed: Velocity | None = None
    """The mean speed of the water into the propeller. Zero is bollard pull. Give this or `ship_speed`."""
    ship_speed: Velocity | None = None
    """The ship's speed through the water. Unless it is zero, it needs a `wake_fraction` or a `wake_file`."""
    wake_fraction: Fraction | None = None
    """Taylor's wake fraction w, by which the advance speed is (1 − w) times the ship's. With it, a survey is
    taken as nominal, and its axial speeds are all multiplied to give this mean. Without it, a survey is taken
    as effective.

    Default: The survey's mean
    """
    wake_file: TableSource | None = None
    """A [survey of the ship's wake](tables.md#the-wake), with up to three components of velocity.

    It gives the load that [alternates as the blade turns](wake.md).
    """
    wake_values: WakeValues | None = None
    """Whether a bare matrix of axial wake holds the wake fraction or the ratio of speeds, where its file does
    not say.

    Default: Judged from its mean, with a warning
    """
    shaft_inclination: Annotated[Angle, Field(ge=-0.5, le=0.5)] = GivenCondition.shaft_inclination
    """The slope of the shaft, which is positive if it slopes down aft.

    The water then rises at the advance speed times its tangent, on top of any survey. It needs the flow, and
    cannot go with `harmonics`.
    """
    hours: Hours | None = None
    """How long the condition lasts in the blade's whole life.

    It starts the calculation of [fatigue life](wake.md#fatigue-life).
    """
    confirm_load: bool = GivenCondition.confirm_load
    """With `true`, you state that a load which [looks like a slip](verdicts.md#a-load-that-looks-like-a-slip)
    is meant.

    The doubt then becomes a warning, and does not leave the verdict incomplete.
    """


class OpenWaterKeys(Keys):
    """This table chooses the [open-water curves](loads.md#open-water-curves), from which a load that is not
    given is taken.
    """

    series: Series | None = None
    """The series whose polynomials give the curves.

    Default: Wageningen B, with a warning
    """
    area_ratio: Annotated[float, Field(gt=0)] | None = None
    """The expanded area ratio with which the series is entered. One that is unlike the blade's leaves the
    verdict incomplete.

    Default: The blade's
    """
    pitch_ratio: Annotated[float, Field(gt=0)] | None = None
    """The P/D with which the series is entered. One that is unlike the blade's leaves the verdict incomplete.

    Default: The blade's at 0.7 R
    """
    table: TableSource | None = None
    """Your own curves for one pitch, as a [table](tables.md) of `J`, `KT`, and `KQ` or `10KQ`.

    A column `KTN` gives a nozzle's part of `KT`.
    """


class NozzleKeys(Keys):
    """With this table the propeller works in a [nozzle](flow.md#nozzles), which gives a part of the thrust.

    Give one of its two keys, or an `open_water.table` with the column `KTN`.
    """

    series: Literal["19a"] | None = None
    """The thrust, the torque and the nozzle's part are taken from the Ka 4-70 screw in nozzle 19A, at the
    blade's P/D, which must be from 0.6 to 1.4.
    """
    thrust_share: Annotated[float, Field(ge=0, le=0.6)] | None = None
    """The share of the whole thrust ahead that the nozzle gives."""


class ModeKeys(Keys):
    """This table sets which natural modes are found, and how far they must lie from resonance."""

    count: Annotated[int, Field(ge=1, le=MOST_MODES)] = ModeSettings.count
    """The number of modes to find.

    It is raised, with a warning, if an excitation lies above the last of them.
    """
    orders: Annotated[int, Field(ge=1, le=20)] = ModeSettings.orders
    """How many multiples of blade rate each mode must miss, as it spins in water.

    Blade rate is the shaft's speed times the number of blades.
    """
    margin: Annotated[float, Field(ge=0, lt=1)] = ModeSettings.margin
    """The share by which each mode must miss each of those multiples."""
    wet: bool = ModeSettings.wet
    """With `false`, the added mass of the water is left out."""
    support: Support = ModeSettings.support
    """`"free"` gives the elastic modes of the hanging blade with its flange, as a hammer test finds them.

    Its loads are still solved on the hub, but resonance, flutter and the forced response are not checked, so
    the verdict is incomplete.
    """


class ResponseKeys(Keys):
    """This table governs the blade's forced vibration under [harmonics](loads.md#harmonics-and-the-wake) or
    [a wake](wake.md).
    """

    enabled: bool = ResponseSettings.enabled
    """With `false`, the forced response is left out."""
    damping: Annotated[float, Field(gt=0, lt=1)] = ResponseSettings.damping
    """Each mode's share of critical damping. The panel method finds the water's damping itself, so with it
    this is the damping of the metal and its mount alone. Both defaults are assumptions.

    Default: 0.03, or 0.002 under the panel method
    """
    speed_band: Annotated[float, Field(ge=0, le=0.5)] = ResponseSettings.speed_band
    """The share by which the shaft may run off a condition's rpm, when [fatigue in resonance](verdicts.md) is
    judged.
    """


class WaterKeys(Keys):
    """This table describes the water in which the propeller works."""

    density: Density = Water.density
    """The density of the water. The default is that of the sea."""
    neighbours: bool = Water.neighbours
    """With `true`, the added mass allows for the hub, and for the other blades as they move in phase."""
    shaft_depth: Size | None = None
    """The depth of the shaft's centre under the surface.

    It serves for cavitation and clearances, and stands in for the ice rule's depths.
    """
    viscosity: Viscosity = Water.viscosity
    """The kinematic viscosity, from which the flow finds the sections' drag.

    The default is that of the sea at 15 °C.
    """


def _names(value: object) -> object:
    """One name may stand without its brackets."""
    names = [value] if isinstance(value, str) else value
    return (
        [n.strip().lower() if isinstance(n, str) else n for n in names] if isinstance(names, list) else names
    )


class RuleKeys(Keys):
    """This table chooses the [class rules](rules.md), and gives the rating that they work from."""

    apply: Annotated[list[str], BeforeValidator(_names), Field(default_factory=list)]
    """The rules that apply: `"rina"`, `"ccs"`, or a rule of your own.

    One name may stand without its brackets.
    """
    power: Annotated[Power, Field(gt=0)] | None = None
    """The greatest continuous power.

    Default: That of the condition which absorbs most ahead, with a warning
    """
    rpm: Annotated[Rpm, Field(gt=0)] | None = None
    """The propeller's speed at that power, which is not the engine's if there is a gear.

    Default: That of the condition which absorbs most ahead, with a warning
    """
    blade_only: bool = False
    """With `true`, you state that a controllable-pitch blade's joint is judged elsewhere.

    Otherwise a class rule leaves such a case incomplete until it has `[bolts]`.
    """


class CaseKeys(Keys):
    """These keys stand at the top of a case file, before any table."""

    format: int = 1
    """The version of the case file's format. This release reads only 1."""
    name: str | None = None
    """The name of the case, which heads its report.

    Default: The file's name, or its folder's for a `case.toml`
    """
    placeholders: bool = False
    """Marks a case whose conditions or material are not yet this propeller's own, so that it cannot pass.

    `bladefe new --from` sets it, as a blade's file says nothing of those. Delete it when you have put in your
    own.
    """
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
