"""The keys of [bolts] and [bolts.dowels]."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from bladefe.inputs.keys.values import Angle, Force, Keys, Modulus, Size, Stress


def _as_text(value: object) -> object:
    """A grade such as 10.9 may stand without its quotes."""
    return str(value) if isinstance(value, float) else value


class DowelKeys(Keys):
    """Dowels are pins that carry shear and spindle torque from the flange.

    A [Polar Class](ice.md) and a [joint with contact](joint.md) judge them.
    """

    count: Annotated[int, Field(ge=1, le=100)]
    """The number of dowels."""
    diameter: Size
    """The diameter of one dowel."""
    circle: Size
    """The diameter of the circle through the dowels' centres."""
    yield_strength: Stress
    """The yield strength of the dowels."""


class BoltKeys(Keys):
    """This table describes the bolts that hold the flange; see [the bolted joint](joint.md).

    The keys from `counterbore_diameter` to `friction` serve only a joint with contact, and a run that takes
    their defaults says so.
    """

    model: Literal["rigid", "contact"] = "rigid"
    """With `"rigid"`, the flange's underside is held and a closed form gives the bolts' loads.

    With `"contact"`, the flange rests on an elastic carrier, on which it may lift and slip.
    """
    count: Annotated[int, Field(ge=4, le=24)] | None = None
    """An even number of bolts, half on each side of the blade.

    They stand 30° apart, or closer if there are over eight. Give this or `angles`.
    """
    angles: Annotated[list[Angle], Field(min_length=3, max_length=24)] | None = None
    """The place of each bolt on its circle, measured from the root chord's leading end towards the back."""
    circle: Size
    """The diameter of the circle through the bolts' centres."""
    size: str | None = None
    """The ISO metric thread by name, as in `"M72x6"`; a name such as `"M48"` has the coarse pitch.

    Give this, or `diameter` and `thread_pitch`.
    """
    diameter: Size | None = None
    """The nominal diameter of the ISO metric thread."""
    thread_pitch: Size | None = None
    """The pitch of the thread."""
    hole_diameter: Size | None = None
    """The diameter of each bolt's hole in the flange.

    Default: 1.1 bolt diameters
    """
    preload: Annotated[Force, Field(gt=0)]
    """The force in one bolt after tightening, as the mean of its scatter."""
    grade: Annotated[str, BeforeValidator(_as_text)] | None = None
    """The property class of ISO 898-1 or ISO 3506-1, which gives both strengths: `"8.8"`, `"10.9"`, `"12.9"`,
    or `"A2"` or `"A4"` with `-50`, `-70` or `-80`. The standards end at M39, so a larger bolt brings a
    warning.
    """
    yield_strength: Stress | None = None
    """The yield strength of the bolts. It is needed unless `grade` gives it.

    Default: The grade's
    """
    tensile_strength: Stress | None = None
    """The tensile strength of the bolts, for RINA's formula for the studs. Without it or a grade, the yield
    strength stands in.

    Default: The grade's
    """
    youngs_modulus: Modulus = 200e9
    """Young's modulus of the bolts."""
    tightening: Literal["torque", "elongation", "angle", "stretch"] = "torque"
    """What is controlled as the bolts are tightened, which decides how far their preload scatters."""
    tightening_factor: Annotated[float, Field(ge=1, le=4)] | None = None
    """The greatest preload over the least. It may only be raised above its default.

    Default: 1.6 by torque, 1.3 by elongation, 1.2 by angle, 1.1 by stretch
    """
    counterbore_diameter: Size | None = None
    """The diameter of the recess for each head. The elements spread the bolt's force over its whole floor.

    Default: The head's
    """
    head_diameter: Size | None = None
    """The diameter of the face on which the head, or its washer, bears.

    Default: 1.5 bolt diameters and at least 1.25 holes, within the counterbore
    """
    grip: Size | None = None
    """The thickness of the flange's metal under each head. The floors of all the counterbores lie at one
    level.

    Default: What leaves the shallowest counterbore 0.2 bolt diameters deep
    """
    carrier_thickness: Size | None = None
    """The thickness of the carrier, from 1 to 10 bolt diameters. The carrier is the disc in the hub to which
    the blade is bolted; it is taken as wide as the flange, and is held on its underside.

    Default: 2 bolt diameters
    """
    carrier_modulus: Modulus = 200e9
    """Young's modulus of the carrier. This default is steel's, and brings no warning."""
    friction: Annotated[float, Field(ge=0.01, le=0.6)] = 0.1
    """Coulomb's coefficient of friction between the flange and the carrier."""
    dowels: DowelKeys | None = None
