"""The table [ice], and which of its keys go together."""

from typing import Annotated

from pydantic import Field

from bladefe.inputs.conditions import fastest_condition
from bladefe.inputs.idle import IDLE_DOWELS
from bladefe.inputs.keys.values import Factor, Force, Keys, Rpm, Size, Stress
from bladefe.inputs.table_owner import CaseText
from bladefe.rules.ice.classes import IceClass
from bladefe.rules.ice.fatigue import mean_stress_factor
from bladefe.rules.ice.settings import Drive, Ice, Position

Reduction = Annotated[float, Field(ge=0.01, le=1)]


class IceKeys(Keys):
    """With this table the blade is judged by an [ice class](ice.md).

    The keys from `root_factor` to `slope` replace the rule's defaults by actual values, and a warning names
    them, as a society may ask for evidence. The last four keys change only the thrust and torque that are
    given for the shaft line.
    """

    ice_class: Annotated[IceClass, Field(alias="class")]
    """The ice class, which also chooses the rule: the Finnish-Swedish rule for IA Super to IC, and the IACS
    Polar Class for PC1 to PC7.
    """
    ducted: bool = False
    """Whether the propeller is in a nozzle. A case with `[nozzle]` is incomplete until this is `true`."""
    condition: str | None = None
    """The name of the condition that runs free at full power. Its rpm is the rule's nominal speed.

    Default: The fastest
    """
    position: Position = "centre"
    """Where the propeller stands on the ship.

    `"wing"` doubles the number of ice impacts, and `"pulling"`, `"bow"` and `"stern-first"` triple it.
    """
    azimuthing: bool = False
    """Whether the propeller is on a unit that steers."""
    shaft_depth: Size | None = None
    """The depth of the shaft at the lower ice waterline.

    Default: The least other depth in the case
    """
    ballast_shaft_depth: Size | None = None
    """The depth of the shaft in ballast.

    Classes IB and IC are raised to IA if the propeller's top is then less than 0.6 m and 0.4 m deep. Any
    other depth that shows this raises them too.
    """
    icebreaker: bool = False
    """Whether a Polar Class ship has the notation Icebreaker, which adds 10% to the backward force Fb and
    triples the impacts.
    """
    reverses: bool | None = None
    """Whether a CPP's shaft may turn backwards, which brings load case 5. A fixed-pitch propeller always has
    that case.

    Default: `true` for a Polar Class
    """
    root_factor: Annotated[Factor, Field(le=10)] | None = None
    """The rule's C1, which is the real stress at the root over that of beam theory.

    Default: 1.6
    """
    scatter: Reduction | None = None
    """The rule's γε1, which reduces the fatigue strength for scatter. A Finnish-Swedish class needs both this
    and `size_factor`, or neither.

    Default: 0.85 for a Polar Class; otherwise 0.67 together with `size_factor`
    """
    size_factor: Reduction | None = None
    """The rule's γε2, which reduces the fatigue strength for the section's size.

    Default: By the section's thickness for a Polar Class; otherwise see `scatter`
    """
    variable_amplitude: Reduction | None = None
    """The rule's γv, which reduces the fatigue strength for a load whose amplitude varies.

    Default: 0.75
    """
    mean_stress_factor: Reduction | None = None
    """The rule's γm, which reduces the fatigue strength for the mean stress.

    Default: 0.75
    """
    mean_stress: Stress | None = None
    """For a Polar Class, the mean stress that gives γm = 1 − (1.4 σmean / σu)^0.75, in place of
    `mean_stress_factor`. If the nominal condition gives more at the worst point, fatigue is also left
    unchecked.
    """
    slope: Annotated[float, Field(ge=1, le=30)] | None = None
    """The exponent m of an S-N curve with one slope. The rule's table covers 2.25 to 9 for an open propeller,
    and 3 to 12 in a nozzle. Such a curve has no waiver.

    Default: Two slopes, 4.5 and 10
    """
    fatigue_waiver: bool = False
    """With `true`, you claim the rule's waiver of the fatigue calculation, if the metal is strong enough in
    fatigue to have it.
    """
    drive: Drive | None = None
    """What drives a fixed-pitch propeller, on which the defaults at bollard depend.

    Default: As `"electric"`
    """
    bollard_thrust: Annotated[Force, Field(gt=0)] | None = None
    """The thrust at bollard. The default multiple is 1.25 for a CPP, or 1.1 in a nozzle. For fixed pitch it
    is 1, but on a diesel 0.85, or 0.75 in a nozzle. A condition that pulls harder than both this default and
    the nominal condition is taken instead.

    Default: A multiple of the nominal condition's
    """
    bollard_rpm: Annotated[Rpm, Field(gt=0)] | None = None
    """The propeller's speed at bollard.

    Default: The nominal speed, or 0.85 of it for fixed pitch on a diesel
    """
    bollard_pitch_ratio: Annotated[float, Field(gt=0, le=3)] | None = None
    """A CPP's P/D at 0.7 R, at bollard.

    Default: 0.7 of the nominal condition's
    """


def read_ice(keys: IceKeys, text: CaseText) -> Ice:
    if not (text.material.proof_strength and text.material.tensile_strength):
        raise text.origin.error(
            "ice", "the rule needs material.proof_strength and material.tensile_strength. Add them."
        )
    condition = fastest_condition(text.keys, "ice", keys.condition, text.origin)
    ice = Ice(**{**dict(keys), "condition": condition})
    _suit_the_class(ice, text)
    _suit_the_propeller(ice, text)
    _suit_each_other(ice, text)
    return ice


def _suit_the_class(ice: Ice, text: CaseText) -> None:
    if ice.polar:
        if ice.shaft_depth and ice.ballast_shaft_depth:
            text.origin.idle("ice.ballast_shaft_depth", "a Polar Class takes ice.shaft_depth alone")
        return
    for key in ("icebreaker", "mean_stress"):
        if getattr(ice, key):
            raise text.origin.error(
                f"ice.{key}", f"this belongs to PC1 to PC7, and the class is {ice.ice_class}. Remove it."
            )
    if (bolts := text.keys.bolts) and bolts.dowels and bolts.model == "rigid":
        text.origin.idle("bolts.dowels", IDLE_DOWELS)
    if (ice.scatter is None) != (ice.size_factor is None):
        raise text.origin.error(
            "ice.scatter" if ice.scatter is None else "ice.size_factor",
            "the Finnish-Swedish rule gives only the product of scatter and size_factor, 0.67. Give both, or "
            "neither.",
        )


def _suit_the_propeller(ice: Ice, text: CaseText) -> None:
    if text.keys.propeller and text.keys.propeller.kind == "fpp":
        if ice.reverses is False:
            raise text.origin.error(
                "ice.reverses", "load case 5 always applies to a fixed-pitch propeller. Remove the key."
            )
        if ice.bollard_pitch_ratio:
            raise text.origin.error(
                "ice.bollard_pitch_ratio", "a fixed-pitch propeller has only its own pitch. Remove the key."
            )
    elif ice.drive:
        text.origin.idle("ice.drive", "the rule's defaults for a CPP are the same for every drive")


def _suit_each_other(ice: Ice, text: CaseText) -> None:
    if ice.slope and ice.fatigue_waiver:
        raise text.origin.error(
            "ice.fatigue_waiver", "the waiver is for an S-N curve with two slopes. Remove this or ice.slope."
        )
    if ice.mean_stress and ice.mean_stress_factor:
        raise text.origin.error("ice.mean_stress", "this gives ice.mean_stress_factor. Remove one of them.")
    if ice.mean_stress and mean_stress_factor(ice, text.material) < 0.01:
        raise text.origin.error(
            "ice.mean_stress",
            f"under {ice.mean_stress / 1e6:g} MPa the rule leaves this metal no fatigue strength. Check it.",
        )
