"""The table [sizing]."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
from pydantic import Field

from bladefe.arrays import listed
from bladefe.errors import InputError, OutOfRange
from bladefe.figures import knots, mm
from bladefe.hydro.open_water import Series
from bladefe.inputs import units
from bladefe.inputs.formats.table import Vocabulary
from bladefe.inputs.idle import given_keys
from bladefe.inputs.keys import schema
from bladefe.inputs.keys.values import Fraction, Keys, Mass, Power, Rpm, Size, Speed, Stress, TableSource
from bladefe.inputs.origin import Origin
from bladefe.inputs.table_owner import CaseText
from bladefe.rules.rule import Evidence, Rule
from bladefe.rules.sizing.formulas import Sizing, SizingInput, size
from bladefe.rules.sizing.rules_of_thumb import Stern, small_boat_wake
from bladefe.verdicts import Caveat, Remark

Efficiency = Annotated[float, Field(ge=0.5, le=1.2)]


class SizingKeys(Keys):
    """From this engine and ship, [the best propeller of a series](design.md#sizing) is found."""

    series: Series = "wageningen-b"
    """The series from which the propeller is chosen."""
    blades: Annotated[int, Field(ge=2, le=7)]
    """The number of blades."""
    power: Annotated[Power, Field(ge=1, le=1e9)]
    """The engine's power, before the losses in the gear and the shaft."""
    rpm: Annotated[Rpm, Field(ge=1)]
    """The propeller's speed at that power, which is not the engine's if there is a gear."""
    ship_speed: Annotated[Speed, Field(ge=0.1)] | None = None
    """The ship's speed at that power. Without it, the table of `resistance` gives the speed."""
    resistance: TableSource | None = None
    """A table of the ship's `speed` and `resistance`, both rising.

    It gives the speed that is reached, and the rpm and power at each of its rows.
    """
    wake_fraction: Fraction | None = None
    """Taylor's wake fraction w, by which the advance speed is (1 − w) times the ship's.

    Default: From `stern`; or else 0.1, with a warning
    """
    stern: Stern | None = None
    """The kind of a small boat's stern, from which Kim's wake fraction is taken.

    A `"keel"` needs `ship_length` and `displacement` too.
    """
    ship_length: Size | None = None
    """The boat's length, for Kim's wake fraction, which holds up to about 24 m."""
    displacement: Mass | None = None
    """The boat's displacement, for Kim's wake fraction."""
    thrust_deduction: Fraction | None = None
    """The share t of the thrust that is lost to the propeller's suction on the hull.

    A table of `resistance` needs it.
    """
    shaft_efficiency: Efficiency = 0.98
    """The share of the power that the shaft line passes on."""
    gear_efficiency: Efficiency = 0.97
    """The share of the power that the gear passes on."""
    rotative_efficiency: Efficiency = 1.0
    """The relative rotative efficiency, which is the propeller's efficiency behind the hull over that in open
    water.
    """
    max_diameter: Size | None = None
    """The greatest diameter for which the stern has room."""
    area_ratio: Annotated[float, Field(gt=0)] | None = None
    """An expanded area ratio that is to be kept.

    Default: The least that cavitation allows
    """
    thrust_loading: Stress | None = None
    """The thrust that is allowed on a unit of the blades' area, such as `"5200 kgf/m^2"`.

    It takes the place of Burrill's limit on cavitation.
    """


RESISTANCE_COLUMNS: Vocabulary = {"speed": ("V", "Vs", "ship speed"), "resistance": ("R", "Rt")}


def read_sizing(keys: SizingKeys, water: schema.WaterKeys, origin: Origin) -> SizingInput:
    resistance, wake = None, keys.wake_fraction
    if keys.resistance is not None:
        table = origin.table("sizing.resistance", keys.resistance, RESISTANCE_COLUMNS)
        speed, force = (table.columns[table.needed(name)] for name in RESISTANCE_COLUMNS)
        for column in (speed, force):
            column.require(
                np.diff(column.values, prepend=-1e-9) > 0,
                "{} is no more than the row before. Both columns must rise.",
            )
        resistance = listed(speed.in_si(units.SPEED)), listed(force.in_si(units.FORCE))
    elif keys.ship_speed is None:
        raise origin.error("sizing", 'give ship_speed, as in "11 kn", or a table of resistance.')
    if wake is None and keys.stern:
        if keys.stern == "keel" and not (keys.ship_length and keys.displacement):
            raise origin.error("sizing.stern", "a keel's wake needs ship_length and displacement. Add them.")
        wake = small_boat_wake(keys.stern, keys.ship_length or 1.0, keys.displacement or 1.0)
        if (keys.ship_length or 0) > 24:
            origin.warn(
                "Kim's wake fractions are for small boats, up to about 24 m; this one is "
                f"{keys.ship_length:g} m.",
                on=(),
            )
    if wake is None:
        origin.warn(
            "No wake_fraction or stern is given for sizing, so 0.10 is used, a slender small boat's.", on=()
        )
    if keys.wake_fraction is not None or not keys.stern:
        for key in given_keys("sizing", keys, "stern", "ship_length", "displacement"):
            origin.idle(key, "the wake fraction does not come from the stern")
    if not resistance and keys.thrust_deduction is not None:
        origin.idle("sizing.thrust_deduction", "there is no table of resistance")
    if resistance and keys.thrust_deduction is None:
        raise origin.error("sizing.thrust_deduction", "a resistance curve needs it. Add it, as in 0.1.")
    shared = {name: value for name, value in keys if name not in ("stern", "ship_length", "displacement")}
    resolved = {
        "resistance": resistance,
        "wake_fraction": 0.1 if wake is None else wake,
        "thrust_deduction": keys.thrust_deduction or 0.0,
    }
    return SizingInput(**{**shared, **resolved}, shaft_depth=water.shaft_depth, water_density=water.density)


class SizingRule(Rule[SizingInput, Sizing]):
    name, keys, settings, findings, section = "sizing", SizingKeys, SizingInput, Sizing, "sizing.html"
    files = ("resistance",)

    def read(self, keys: SizingKeys, text: CaseText) -> SizingInput:
        return read_sizing(keys, text.keys.water, text.origin)

    def estimate(self, settings: SizingInput, evidence: Evidence) -> Sizing:
        try:
            return size(settings)
        except OutOfRange as error:
            raise InputError(f"sizing: {error}") from None

    def judge(self, settings: SizingInput, found: Sizing, evidence: Evidence) -> Iterator[Remark]:
        yield from map(Caveat, found.warnings)
        if abs(found.diameter / evidence.problem.blade.propeller.diameter - 1) > 0.01:
            yield Caveat(
                f"[sizing] gives a diameter of {found.diameter:.3g} m, which is not this blade's. To draw "
                "that blade, run `bladefe new --from`."
            )

    def summary(self, found: Sizing) -> str:
        size = f"D {mm(found.diameter)} mm, P/D {found.pitch_ratio:.3f}, area ratio {found.area_ratio:.2f}"
        return f"Sizing: {size}, efficiency {found.efficiency:.3f} at {knots(found.ship_speed)} kn"
