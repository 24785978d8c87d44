"""The keys of [optimise]. Only `bladefe optimise` acts on them."""

from typing import Annotated, Any, Literal

from pydantic import Field

from bladefe.inputs.keys.values import Keys, Mass

Aim = Literal["mass", "efficiency", "life", "fatigue-safety", "stress"]


class OptimiseKeys(Keys):
    aim: Aim = "mass"
    condition: str | None = None
    keep_thrust: bool | None = None
    max_mass: Mass | None = None
    rounds: Annotated[int, Field(ge=1, le=50)] = 5
    # Its keys are a study's, and the search reads them.
    cluster: dict[str, Any] | None = None
    vary: dict[str, Any] = Field(default_factory=dict)
