"""The keys of [mesh]."""

from math import hypot
from typing import Annotated, Literal, get_args

from pydantic import BeforeValidator, Field

from bladefe.arrays import Vector
from bladefe.fem.solvers import Solver
from bladefe.inputs import units
from bladefe.inputs.keys.values import Angle, Keys, length_unit, signed
from bladefe.meshing.settings import MeshSettings, Resolution
from bladefe.meshing.source import Axis, Elements


def _direction(value: object) -> object:
    if isinstance(value, str) and (name := signed(units.normalised(value).lower())) in get_args(Axis):
        return name
    numbers = isinstance(value, list | tuple) and all(type(share) in (int, float) for share in value)
    if not (isinstance(value, list | tuple) and numbers and len(value) == 3 and 1e-6 < hypot(*value) < 1e9):
        raise ValueError(
            f'{value!r} is no direction. Name an axis, as in "-z", or give three numbers in a list.'
        )
    return tuple(map(float, value))


def _place(value: object) -> object:
    if not isinstance(value, list | tuple) or len(value) != 3:
        raise ValueError('give three lengths, as in ["130 mm", "0 mm", "0 mm"].')
    return tuple(0.0 if length == 0 else units.quantity(length, units.LENGTH) for length in value)


Direction = Annotated[Axis | Vector, BeforeValidator(_direction)]


class MeshKeys(Keys):
    """This table chooses the finite elements.

    The keys from `file` onwards describe [your own CAD or mesh](own-geometry.md).
    """

    model: Literal["solid", "shell"] = MeshSettings.model
    """The kind of model.

    A shell is quicker than a solid, but cannot see the fillet, the flange or the bolts.
    """
    resolution: Resolution = MeshSettings.resolution
    """How fine the mesh is. A finer mesh takes longer, and gives narrower error bars."""
    solver: Solver = MeshSettings.solver
    """The solver of the equations.

    `"scipy"` calls only SciPy's public functions, and takes over with a warning if `"cholesky"` cannot reach
    LAPACK. `"pardiso"` needs an x86 processor, and the extra of that name.
    """
    tolerance: Annotated[float, Field(gt=0, lt=0.5)] | None = None
    """The relative error, such as 0.02, to which the mesh is refined, for every stress that is judged and for
    the dry frequencies. A check fails if memory runs out first, or if a fine mesh gains too little. A
    [joint with contact](joint.md) is treated apart.
    """
    file: str | list[str] | None = None
    """A blade or a whole propeller in STEP, IGES, STL, OBJ or PLY, or [a solver's volume mesh](decks.md). It
    takes the place of `propeller.table`.

    Value: A file, a list of files, or a folder
    """
    unit: Annotated[float, BeforeValidator(length_unit)] | None = None
    """The unit of the file's coordinates.

    Value: A unit of length, such as `"mm"`
    Default: The CAD file's own, or the one that gives the diameter
    """
    shaft_axis: Direction | None = None
    """The direction that points aft along the shaft, in the file's axes.

    Value: An axis such as `"-z"`, or three numbers
    Default: Found from the shape
    """
    spindle_axis: Direction | None = None
    """The direction of the blade's reference line, which is a CPP's spindle. It must be square to the shaft.

    Value: An axis such as `"+y"`, or three numbers
    Default: Found from the shape
    """
    origin: Annotated[Vector, BeforeValidator(_place)] | None = None
    """The point at which the spindle meets the shaft, in the file's axes.

    Value: A list of 3 lengths
    Default: Found from the shape
    """
    hub_taper: Annotated[Angle, Field(ge=-0.7, le=0.7)] | None = None
    """The angle of the hub's side to the shaft, which is positive if it closes in aft.

    Default: Found from the shape
    """
    elements: Elements | None = None
    """`"tetrahedra"` fill the body as it is. `"bricks"` are swept through its measured sections and fillet,
    as for a table.

    Default: Tetrahedra for one blade as a CAD solid or on its palm, and otherwise bricks
    """
    clamp: str | None = None
    """Where the body is held: a plane such as `"x = 0 mm"`, or the name of a group in a volume mesh. A body
    that is no blade needs it, unless it hangs free.

    Default: The hub's surface, or a flange's underside
    """
