"""What the results tell of the flow in one condition."""

from dataclasses import dataclass
from typing import Literal

from bladefe.display import Summarised

Method = Literal["panels", "blended", "strips"]


@dataclass(frozen=True)
class Circulation:
    """In m²/s, positive where the strip lifts towards its back. `G` is that over 2π R Va."""

    r_R: float
    circulation: float
    G: float | None


@dataclass(frozen=True)
class WakeUse:
    """A survey whose own mean is `fraction` is `taken_as` effective, or as nominal and its speeds multiplied
    by `scale`. `swing` is the most by which a section's angle of attack leaves its mean, outside 0.6 R.
    """

    taken_as: Literal["effective", "nominal"]
    fraction: float
    scale: float
    swing: float


@dataclass(frozen=True, repr=False)
class FlowResult(Summarised):
    """KT is the blades' own, and KQ is positive when absorbed. A shaft at rest has no coefficients.

    `panel_share` is the panels' part in the load. `inflow` is the speed that the blade is solved at, which
    a nozzle raises. The flow's own thrust and torque are multiplied by the two scales, to meet those that
    are given. `cavitating` is the share of one side's area under vapour pressure, at the top of a turn.
    """

    method: Method
    J: float | None
    KT: float | None
    KQ: float | None
    efficiency: float | None
    advance_speed: float
    pitch_change: float
    pitch_ratio: float
    panel_share: float
    inflow: float
    thrust_scale: float | None
    torque_scale: float | None
    spindle_torque: float
    cavitating: float | None
    circulation: tuple[Circulation, ...]
    wake: WakeUse | None = None
