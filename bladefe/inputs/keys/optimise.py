"""The keys of [optimise]. Only `bladefe optimise` acts on them."""

from typing import Annotated, Any, Literal

from pydantic import Field

from bladefe.inputs.keys.values import Keys, Mass

Aim = Literal["mass", "efficiency", "life", "fatigue-safety", "stress"]


class OptimiseKeys(Keys):
    """This table steers the [search for the best blade](optimise.md). Only `bladefe optimise` acts on it."""

    aim: Aim = "mass"
    """What is sought: the least mass, the highest efficiency, the longest fatigue life, the greatest safety
    in fatigue, or the lowest stress.
    """
    condition: str | None = None
    """The name of the condition whose thrust is kept, and whose efficiency counts.

    Default: The one that absorbs most ahead
    """
    keep_thrust: bool | None = None
    """Whether the pitch is trimmed so that every blade that is tried gives your own blade's thrust. By
    default it is, with one exception: a fixed-pitch propeller that was not sized and gives no thrust, and of
    which only the thickness and the root are varied.

    Default: Usually `true`
    """
    max_mass: Mass | None = None
    """A limit on the mass of one blade.

    Without it, the last three aims make the blade as thick as its bounds allow.
    """
    rounds: Annotated[int, Field(ge=1, le=50)] = 5
    """The most rounds that the search may make. The report says if they ran out while it still gained."""
    # Its keys are a study's, and the search reads them.
    cluster: dict[str, Any] | None = None
    """A batch queue for the search's runs, with the keys of a study's [`[cluster]`](#cluster)."""
    vary: dict[str, Any] = Field(default_factory=dict)
    """What the search may change, each with a list of its two bounds. `thickness` and `fillet` take lengths,
    or `false` to keep them. `pitch`, `chord` and `camber` take factors on the table, and `skew` and `rake`
    take factors or angles. Any dotted key that holds a number takes values as the case would write them.

    Default: The thickness and the fillet
    """
