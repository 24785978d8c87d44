"""The table [project]: the report's title block, and the units that it is written in."""

import datetime
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from bladefe.inputs.keys.values import Keys

UnitSystem = Literal["si", "us"]


@dataclass(frozen=True)
class Project:
    """No result depends on any of it."""

    ship: str = ""
    drawing: str = ""
    revision: str = ""
    author: str = ""
    date: str = ""
    units: UnitSystem = "si"


def _as_text(value: object) -> object:
    """TOML reads a bare date or a whole number as such. A decimal would lose its last zeros."""
    if isinstance(value, float):
        raise ValueError('a number such as 1.10 would be printed as 1.1. Put it in quotes, as in "1.10".')
    return str(value) if isinstance(value, datetime.date) or type(value) is int else value


Entry = Annotated[str, Field(max_length=200), BeforeValidator(_as_text)]


class ProjectKeys(Keys):
    """This table fills the report's title block, and chooses its units.

    No result depends on it; see [the report](report.md#the-title-block).
    """

    ship: Entry = Project.ship
    """The ship's name or hull number.

    Like each entry of the title block, it is printed as you write it, and shows as a dash if you leave it
    out.
    """
    drawing: Entry = Project.drawing
    """The number of the propeller's drawing."""
    revision: Entry = Project.revision
    """The revision of the drawing. A whole number may stand without quotes, but `"1.10"` needs them."""
    author: Entry = Project.author
    """The person who made the calculation."""
    date: Entry = Project.date
    """The date of the calculation, with or without quotes. Today's date is never filled in for you."""
    units: UnitSystem = Project.units
    """The units of the report, the pictures, the terminal and the viewer: `"us"` gives inches and pounds.

    It changes neither how the case is read nor the result files, which are always in SI.
    """
