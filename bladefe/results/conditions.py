"""What one condition gives. Values are in SI, and vectors in ship axes."""

from dataclasses import dataclass, field

from bladefe.arrays import Vector
from bladefe.closed_forms.beam import BeamSection
from bladefe.closed_forms.joint import BoltLoad
from bladefe.display import Summarised
from bladefe.flow.result import FlowResult
from bladefe.hydro.open_water import OperatingPoint
from bladefe.loads.motion import Entrained
from bladefe.results.joint import JointResult
from bladefe.results.modes import CoupledMode, Margin, Response, Spinning
from bladefe.results.places import Peak, Place


@dataclass(frozen=True)
class Reaction:
    """What the hub exerts on one blade. The moment is about the origin."""

    force: Vector
    moment: Vector


@dataclass(frozen=True)
class ShaftLoad:
    """What all the blades exert on the shaft at one order, in axes that do not turn, about the origin.

    Each part varies as its amplitude times cos(order θ − phase). At order 0 they are the means, with signs.
    """

    order: int
    force: Vector
    moment: Vector
    force_phase: Vector = (0.0, 0.0, 0.0)
    moment_phase: Vector = (0.0, 0.0, 0.0)


@dataclass(frozen=True, repr=False)
class ChordStress(Summarised):
    """Along one side of the root: the extremes over its height, at each x/c."""

    x_c: tuple[float, ...]
    von_mises: tuple[float, ...]
    max_principal: tuple[float, ...]
    min_principal: tuple[float, ...]


@dataclass(frozen=True, repr=False)
class RootStress(Summarised):
    """The extremes on the fillet. `error` is the mesh's relative error in `von_mises`, and
    `load_error` the load's.

    `concentration` is `von_mises` over beam theory's greatest stress in the section at the hub.
    The safety factors are strengths over `von_mises`. All four are None where the root is `singular`.
    """

    von_mises: float
    max_principal: float
    min_principal: float
    error: float | None
    singular: bool
    von_mises_at: Place
    max_principal_at: Place
    min_principal_at: Place
    concentration: float | None
    proof_safety: float | None
    tensile_safety: float | None
    face: ChordStress
    back: ChordStress
    load_error: float | None = None


@dataclass(frozen=True)
class SectionStress(BeamSection):
    """Beam theory's section, with the greatest finite-element stress along each side of it."""

    face_von_mises: float
    back_von_mises: float


@dataclass(frozen=True, repr=False)
class BeamCondition(Summarised):
    """`thrust` is the blades', without any nozzle's. A speed is None where it is not known."""

    rpm: float
    thrust: float
    torque: float
    operating_point: OperatingPoint | None
    beam_root: BeamSection
    sections: tuple[BeamSection, ...]
    advance_speed: float | None = field(default=None, kw_only=True)
    ship_speed: float | None = field(default=None, kw_only=True)
    power: float | None = field(default=None, kw_only=True)
    nozzle_thrust: float | None = field(default=None, kw_only=True)
    flow: FlowResult | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Guessed:
    """What Schoenherr's load gives, at the thrust and torque of a better one."""

    root_von_mises: float
    outer_von_mises: float
    spindle_torque: float


@dataclass(frozen=True)
class Flexing:
    """What the blade's deflection does to its pitch angle at 0.7 R, and to the whole propeller's loads.

    If it is not `applied`, the load is the rigid blade's, and these are first estimates. `load_change` is the
    change in the water's bending moment at the root, as a share of it.
    """

    applied: bool
    pitch_change: float
    thrust_change: float
    torque_change: float
    load_change: float


@dataclass(frozen=True, repr=False)
class ConditionResult(BeamCondition):
    """`spindle_torque` is the loads' moment about the spindle, positive if it would raise the pitch.

    `clear_of_clamp` is the greatest von Mises stress that is not singular, and `outer` the greatest
    away from the root. Under harmonics, `bolts` holds each bolt at its worst instant.
    """

    sections: tuple[SectionStress, ...]
    max_displacement: float
    spindle_torque: float
    centrifugal_spindle_torque: float
    reaction: Reaction
    max_von_mises: Peak
    clear_of_clamp: Peak
    root: RootStress
    bolts: tuple[BoltLoad, ...]
    modes: Spinning
    margins: tuple[Margin, ...]
    response: Response | None
    outer: Peak | None = None
    guessed: Guessed | None = None
    shaft_loads: tuple[ShaftLoad, ...] = ()
    mean_shaft_load: ShaftLoad | None = None
    coupled_modes: tuple[CoupledMode, ...] = ()
    entrained: tuple[Entrained, ...] = ()
    flexing: Flexing | None = None
    joint: JointResult | None = None
    max_displacement_error: float | None = None
