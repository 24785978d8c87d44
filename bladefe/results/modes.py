"""What the analysis of vibration finds. Frequencies are in Hz, and modes are numbered from one."""

from dataclasses import dataclass
from typing import Literal

from bladefe.closed_forms.joint import BoltLoad
from bladefe.closed_forms.kumai import KumaiEstimate
from bladefe.display import Summarised
from bladefe.results.places import Place

Series = tuple[float, ...]


@dataclass(frozen=True)
class ModeCharacter:
    """The shares of a mode's motion, and the greatest of them as its `kind`."""

    kind: Literal["bending", "torsion", "edgewise"]
    bending: float
    torsion: float
    edgewise: float


@dataclass(frozen=True)
class Spinning:
    """At one speed and pitch."""

    dry: Series
    wet: Series


@dataclass(frozen=True)
class CoupledMode:
    """A spinning wet mode in the flow, with the blades in the phase that damps it least.

    That is a wave of `diameters` nodal diameters, negative if it runs with the rotation. `damping` is
    the share of critical, and `flow_damping` the flow's part of it. A mode that diverges has no frequency.
    """

    mode: int
    frequency: float
    damping: float
    flow_damping: float
    diameters: int


@dataclass(frozen=True)
class Crossing:
    """Where a mode meets a shaft order. `blade_rate` marks the orders that are multiples of blade rate."""

    mode: int
    order: int
    blade_rate: bool
    rpm: float
    frequency: float


@dataclass(frozen=True, repr=False)
class Campbell(Summarised):
    """One line for each mode over `rpm`, at the pitch of `condition`.

    Crossings are the wet lines', if any.
    """

    condition: str
    rpm: Series
    dry: tuple[Series, ...]
    wet: tuple[Series, ...]
    orders: tuple[int, ...]
    crossings: tuple[Crossing, ...]


@dataclass(frozen=True, repr=False)
class ModeEstimate(Summarised):
    kumai: KumaiEstimate | None


@dataclass(frozen=True, repr=False)
class ModeResults(ModeEstimate):
    """With the shaft at rest.

    Errors are relative. `wet_matches` names the dry mode most like each wet one.
    """

    dry: Series
    dry_error: Series
    dry_character: tuple[ModeCharacter, ...]
    wet: Series
    wet_error: Series
    wet_character: tuple[ModeCharacter, ...]
    wet_matches: tuple[int, ...]
    campbell: Campbell | None


@dataclass(frozen=True)
class OrderResponse:
    """One harmonic's stress amplitude at the worst point, and that over its static value.

    One blade's thrust varies by the share `thrust` of its mean, as cos(order θ − `phase`).
    """

    order: int
    frequency: float
    stress: float
    amplification: float | None
    thrust: float | None = None
    phase: float | None = None


@dataclass(frozen=True)
class Fatigue:
    """At the point of least safety. `error` is the mesh's there, and `load_error` the load's."""

    at: Place
    mean: float
    alternating: float
    safety: float
    error: float = 0.0
    load_error: float = 0.0


@dataclass(frozen=True)
class Resonance:
    """A mode, of `frequency` as it spins, that can lie on a shaft order which loads the blade."""

    mode: int
    order: int
    frequency: float


@dataclass(frozen=True)
class Tuned:
    """The response with each mode moved, within its error bar and the band of speed, to where it is worst.

    `peak` is the greatest von Mises stress over a turn, with the mean.
    """

    resonances: tuple[Resonance, ...]
    at: Place
    alternating: float
    peak: float
    fatigue: Fatigue | None
    bolts: tuple[BoltLoad, ...]


@dataclass(frozen=True, repr=False)
class Response(Summarised):
    """At the point of greatest alternating stress.

    `stress` is von Mises over one turn, at each `angle`, negative in compression. `against_rpm` holds
    each order's amplitude at each of `rpm`. `peak` is the greatest von Mises stress anywhere, over a turn.
    `alternating_against_rpm` is of all orders together, at the worst of this point and the modes' own.

    `error` is the mesh's share in the bar of `alternating`, and `load_error` that of the load and of the
    orders and modes that are left out. `spindle_torque` and `root_moment` are one blade's at each angle.
    """

    at: Place
    mean: float
    alternating: float
    orders: tuple[OrderResponse, ...]
    angle: Series
    stress: Series
    rpm: Series
    against_rpm: tuple[Series, ...]
    fatigue: Fatigue | None
    peak: float | None = None
    tuned: Tuned | None = None
    error: float | None = None
    load_error: float | None = None
    alternating_against_rpm: Series = ()
    spindle_torque: Series = ()
    root_moment: Series = ()


@dataclass(frozen=True)
class Margin:
    """A mode's distance from the nearest multiple of blade rate, as a fraction of that multiple."""

    mode: int
    frequency: float
    order: int
    excitation: float
    margin: float
