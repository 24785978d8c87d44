"""What the ice assessment finds, in SI."""

from dataclasses import dataclass, field

from bladefe.closed_forms.joint import BoltLoad
from bladefe.display import Summarised
from bladefe.loads.patch import Patch
from bladefe.results.joint import JointResult
from bladefe.results.places import Peak, Place
from bladefe.rules.ice.fatigue import Method
from bladefe.rules.worked import Worked


@dataclass(frozen=True)
class ShaftLoads:
    """For the designer of the shaft line. `design_thrust` acts both ways, and needs a `bollard_thrust`."""

    forward_thrust: float
    backward_thrust: float
    bollard_thrust: float | None
    design_thrust: float | None
    torque: float


@dataclass(frozen=True)
class Waiver:
    """No fatigue calculation is needed if the metal's σexp, `strength`, reaches what is `required`."""

    strength: float
    required: float

    @property
    def holds(self) -> bool:
        return self.strength >= self.required


@dataclass(frozen=True, repr=False)
class IceEstimate(Summarised):
    """The rule's closed forms. `turns` is its n, and `reference_stress` its σref2.

    `root_stress` is the simplified formula's greatest, at `root_r_R`. `failure_load` is for the section
    at `failure_r_R`. `cycles` needs the shaft's depth, `shaft_depth`. `design_class` is IA where a shallow
    propeller is raised to it, and `ice_thickness` that class's H.

    A Polar Class has a `least_thread_diameter` for the bolts, and their `failure_bolt_moment`. `worked` holds
    the formulas with their numbers, and `not_checked` what the rule asks and bladefe does not judge.
    """

    edition: str
    turns: float
    area_ratio: float
    backward_force: float
    forward_force: float
    reference_stress: float
    root_stress: float
    root_r_R: float
    root_safety: float
    least_spindle_torque: float
    failure_load: float
    failure_r_R: float
    failure_spindle_torque: float
    failure_bolts: tuple[BoltLoad, ...]
    cycles: float | None
    cases: tuple[Patch, ...]
    design_class: str | None = field(default=None, kw_only=True)
    ice_thickness: float | None = field(default=None, kw_only=True)
    shaft_depth: float | None = field(default=None, kw_only=True)
    shaft: ShaftLoads | None = field(default=None, kw_only=True)
    waiver: Waiver | None = field(default=None, kw_only=True)
    failure_bolt_moment: float | None = field(default=None, kw_only=True)
    least_thread_diameter: float | None = field(default=None, kw_only=True)
    worked: tuple[Worked, ...] = field(default=(), kw_only=True)
    not_checked: tuple[str, ...] = field(default=(), kw_only=True)


@dataclass(frozen=True)
class IceCase(Patch):
    """`max_von_mises` is clear of the clamp; `outer` is the greatest outside 0.5 R.

    `safety_factor` is the verdict's. Inside 0.5 R it takes the better of finite elements and the
    root formula, as the rule allows; `error` is its bar. `normal_force` is the load's part square to the
    chord at 0.7 R, which is `normal_share` of pressure times area.
    """

    area: float
    pressure: float
    max_von_mises: Peak
    outer: Peak
    safety_factor: float
    max_displacement: float
    spindle_torque: float
    bolts: tuple[BoltLoad, ...]
    normal_force: float | None = None
    normal_share: float | None = None
    error: float = 0.0
    joint: JointResult | None = None


@dataclass(frozen=True)
class BoltFatigue:
    """In the worst `bolt`, between two load `cases`. `equivalent` does the whole spectrum's damage."""

    bolt: int
    cases: tuple[int, int]
    amplitude: float
    equivalent: float
    safety: float


@dataclass(frozen=True)
class IceFatigue:
    """At the point of least safety, between the two load `cases`. `cycles` is the number used, which is no
    less than the formula's least.

    `strength` is σfl, for a section of this `thickness`, and `equivalence` is ρ, found by `method`. `mean` is
    the von Mises stress there in the nominal condition. `awash_safety` is the least with the tip awash.
    """

    at: Place
    amplitude: float
    cycles: float
    safety: float
    error: float = 0.0
    cases: tuple[int, int] | None = None
    method: Method | None = None
    strength: float | None = None
    thickness: float | None = None
    equivalence: float | None = None
    mean: float | None = None
    awash_safety: float | None = None


@dataclass(frozen=True, repr=False)
class IceResults(IceEstimate):
    cases: tuple[IceCase, ...]
    safety_factor: float
    spindle_torque: float
    fatigue: IceFatigue | None
    least_dowel_diameter: float | None = None
    bolt_fatigue: BoltFatigue | None = None
