"""An operating condition, with its speed and loads worked out."""

from dataclasses import dataclass, replace
from hashlib import sha256

import numpy as np

from bladefe.arrays import Floats
from bladefe.display import Summarised
from bladefe.flow.result import FlowResult
from bladefe.geometry.propeller import Propeller
from bladefe.hydro.open_water import OpenWater, OperatingPoint
from bladefe.hydro.wake import Wake
from bladefe.inputs.given import Chordwise, GivenCondition, Harmonic, PressurePoints
from bladefe.loads.pressure.field import PressureField


@dataclass(frozen=True, repr=False)
class Condition(Summarised):
    """`thrust` (positive ahead) and `torque` (positive when absorbed) are those of all the blades.

    A ducted propeller has a `nozzle_thrust` besides. Negative `rpm` reverses the rotation.
    `pitch_change` turns the blade about its spindle, in radians.
    `harmonics` holds every order that is given, or that the wake's survey resolves. `load` names the
    load model, `given` is what it started from, and `digest` is of what it found. It lasts `hours`
    in the blade's life.
    """

    rpm: float
    thrust: float
    torque: float
    pitch_change: float = 0.0
    chordwise: Chordwise = GivenCondition.chordwise
    harmonics: tuple[Harmonic, ...] = ()
    advance_speed: float | None = None
    ship_speed: float | None = None
    open_water: OpenWater | None = None
    operating_point: OperatingPoint | None = None
    wake: Wake | None = None
    pressure: PressureField | None = None
    nozzle_thrust: float | None = None
    flow: FlowResult | None = None
    load: str = "schoenherr"
    given: GivenCondition | None = None
    digest: str = ""
    shaft_inclination: float = 0.0
    hours: float | None = None

    @property
    def angular_speed(self) -> float:
        return self.rpm * np.pi / 30

    @property
    def direction(self) -> float:
        """1 when the leading edge leads, or the shaft is at rest; -1 when the trailing edge does."""
        return -1.0 if self.rpm < 0 else 1.0

    @property
    def power(self) -> float:
        """Positive when absorbed."""
        return self.torque * abs(self.angular_speed)

    def found_from(self, given: GivenCondition) -> "Condition":
        return replace(self, given=given, digest=self._digest(given))

    def restated(self) -> GivenCondition:
        """To be worked out again, so that a changed case keeps no stale load.

        If a program has set by hand what the model found, the condition is taken at its word.
        """
        given = self.given
        if given and self.flow and (moved := self._moved(given, self.flow)):
            return moved
        if given and self.digest == self._digest(given) and bool(self.wake) == bool(given.wake):
            speed = None if given.advance_speed is None else self.advance_speed
            pitch = self.pitch_change if self.pitch_change or given.pitch_change is not None else None
            pitch = None if self._pitch_was_found(given) or given.pitch_ratio is not None else pitch
            given = replace(given, advance_speed=speed, pitch_change=pitch, wake=self.wake, load=self.load)
        else:
            given = self._at_its_word()
        own = ("rpm", "chordwise", "ship_speed", "shaft_inclination", "hours")
        return replace(given, **{name: getattr(self, name) for name in own})

    def _moved(self, given: GivenCondition, flow: FlowResult) -> GivenCondition | None:
        """If a program has set the speed or the pitch that the flow found, the loads are found anew."""
        before = replace(self, advance_speed=flow.advance_speed, pitch_change=flow.pitch_change)
        if self.digest == self._digest(given) or self.digest != before._digest(given):
            return None
        return replace(
            before.restated(),
            advance_speed=self.advance_speed,
            pitch_change=self.pitch_change,
            pitch_ratio=None,
            thrust=None,
            torque=None,
        )

    @staticmethod
    def _pitch_was_found(given: GivenCondition) -> bool:
        speed = given.advance_speed is not None or given.ship_speed is not None
        return (
            speed
            and given.pitch_change is None
            and given.pitch_ratio is None
            and given.thrust is None
            and given.torque is not None
        )

    def _digest(self, given: GivenCondition) -> str:
        speed = self.advance_speed if given.advance_speed is None else None
        pitch = self.pitch_change if self._pitch_was_found(given) or given.pitch_ratio is not None else None
        harmonics = [value for harmonic in self.harmonics for value in vars(harmonic).values()]
        found = [self.thrust, self.torque, speed or 0, pitch or 0, bool(self.pressure), *harmonics]
        return sha256((np.array(found, dtype=float) + 0.0).tobytes()).hexdigest()[:16]

    def _at_its_word(self) -> GivenCondition:
        field, given, points = self.pressure, self.given, None
        if field:
            points = (given and given.pressure) or PressurePoints(field.name, field.sha256, field.scaled)
        return GivenCondition(
            rpm=self.rpm,
            load="pressure" if field else "schoenherr" if self.load == "pressure" else self.load,
            thrust=self.thrust,
            torque=self.torque,
            pitch_change=self.pitch_change,
            # The first release stored too few of a wake's orders.
            harmonics=() if self.wake and not given else self.harmonics,
            advance_speed=self.advance_speed,
            wake=self.wake if self.harmonics or not given else None,
            pressure=points,
            curves=self.open_water,
            nozzle_thrust=self.nozzle_thrust,
            confirm_load=bool(given and given.confirm_load),
        )


def to_ship_axes(propeller: Propeller, condition: Condition) -> Floats:
    """The rotation from blade axes to ship axes. Its first row is the shaft, in blade axes."""
    angle = propeller.handedness * condition.pitch_change
    sine, cosine = np.sin(angle), np.cos(angle)
    return np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])
