r"""Quadrilaterals over the blade's outline.

Rows follow the radii and columns follow x/c. At a round tip both would run the same way, and the
slivers between them lock and give false stresses. So the outer columns turn and run over the tip
as a cap:

     ___________
    | \__cap__/ |     the shoulders are where the outline has all but levelled out
    | |       | |
    |_|_______|_|

A square tip needs no cap.
"""

from dataclasses import dataclass

import numpy as np

from bladefe.arrays import Floats, Ints
from bladefe.geometry.blade import Blade
from bladefe.geometry.fillet import FilletShape
from bladefe.meshing import spacing
from bladefe.meshing.plane import parameter_plane
from bladefe.meshing.spots import Spot

# A tip is square if this share of the outline between the shoulders is flat.
_SQUARE = 0.75
# At the shoulders the outline runs this far along the chord for each step outwards. The cap is kept small,
# as skew stretches its elements until they lock. An eased mesh gets a larger one, and more rows.
_SLOPE, _EASED_SLOPE = 3.0, 1.0
# Tried in turn until no element is inverted. The narrow columns at the edges are the first to be.
EASINGS = (0.0, 0.03, 0.05, 0.06, 0.08, 0.1, 0.12)
# From this easing on, the cap is the larger one.
LARGE_CAP_EASING = 0.05


@dataclass(frozen=True, eq=False)
class Layout:
    """Each node has its r/R and x/c, and its row among `radii`.

    The rows in `radii` lie on cylinders; those above them bend towards the cap.
    """

    quads: Ints
    r_R: Floats
    x_c: Floats
    row: Ints
    radii: Floats


def lay_out(
    blade: Blade, fineness: float, fillet: FilletShape | None, easing: float, spots: tuple[Spot, ...] = ()
) -> Layout:
    stations, turned = spacing.chordwise(blade, fineness, fillet, easing, spots)
    columns = len(stations)
    if _flat_share(blade) > _SQUARE:
        radii = spacing.radial(blade, 1.0, fineness, fillet, spots)
        plane = parameter_plane(columns // 2, len(radii) // 2)
        column, row = plane.points.astype(int).T
        return Layout(plane.quads, radii[row], stations[column], row, radii)
    cap_r_R, cap_x_c = _cap(blade, stations, turned, _SLOPE if easing < LARGE_CAP_EASING else _EASED_SLOPE)
    first = np.linalg.norm(np.diff(blade.point(cap_r_R[-1, :3:2], cap_x_c[-1, :3:2], 0.5), axis=0))
    closer = fineness * (1 + 12 * max(easing - LARGE_CAP_EASING, 0))
    last = float(first) * fineness / blade.propeller.radius
    radii = spacing.radial(blade, cap_r_R[0, 0], closer, fillet, spots, last)
    rows = len(radii)

    # The top row of the lower block is the cap's two sides and its base.
    top_r_R = np.concatenate([cap_r_R[:0:-1, 0], cap_r_R[0], cap_r_R[1:, -1]])
    level = 2 * (rows // 6)
    if fillet:
        level = max(level, int(np.abs(radii - spacing.root_top(blade, fillet)).argmin()))
    bend = np.maximum((radii - radii[level]) / (radii[-1] - radii[level]), 0)[:, None] ** 2
    r_R, x_c = np.zeros((2, rows + turned, columns))
    r_R[:rows] = radii[:, None] + bend * (top_r_R - radii[-1])
    x_c[:rows] = stations
    r_R[rows - 1 :, turned:-turned], x_c[rows - 1 :, turned:-turned] = cap_r_R, cap_x_c

    numbers = np.arange(r_R.size).reshape(r_R.shape)
    numbers[rows - 1 :, turned] = numbers[rows - 1, turned::-1]
    numbers[rows - 1 :, -turned - 1] = numbers[rows - 1, -turned - 1 :]
    plane = parameter_plane(columns // 2, len(r_R) // 2)
    column, row = plane.points.astype(int).T
    unused = (row >= rows) & ((column < turned) | (column >= columns - turned))
    kept = plane.quads[~unused[plane.quads].any(axis=1)]
    used, quads = np.unique(numbers[row, column][kept], return_inverse=True)
    row, column = np.divmod(used, columns)
    return Layout(quads.reshape(-1, 8), r_R[row, column], x_c[row, column], row, radii[: level + 1])


def _cap(blade: Blade, stations: Floats, turned: int, slope: float) -> tuple[Floats, Floats]:
    """r/R and x/c on straight rays from the cap's base to the outline, shape (turned + 1, rays)."""
    inner = stations[turned:-turned]
    outline_r_R, outline_s = _outline(blade, len(inner) // 2, slope)
    span, radius = 1 - blade.propeller.hub_ratio, blade.propeller.radius
    base = (
        outline_r_R[0]
        - min(inner[0] * float(blade.chord(outline_r_R[0])) / radius, 0.15 * span) / slope**1.25
    )
    outward = 1 - stations[turned::-1, None] / inner[0]
    r_R = base + outward * (outline_r_R - base)
    s = (1 - outward) * (inner - 0.5) * blade.chord(base) + outward * outline_s
    # The two outer rays keep to the columns that run into them, even where the outline is hollow.
    s *= (stations[turned::-1, None] - 0.5) * blade.chord(r_R[:, :1]) / s[:, :1]
    x_c = np.clip(0.5 + s / np.maximum(blade.chord(r_R), 1e-300), 0, 1)
    # Rounding must not take the outline's nodes off the edge, where the thickness rises steeply.
    x_c[-1] = np.where(
        np.abs(outline_s) >= blade.chord(outline_r_R) / 2 - 1e-9 * radius, outline_s > 0, x_c[-1]
    )
    return r_R, x_c


def _outline(blade: Blade, steps: int, slope: float) -> tuple[Floats, Floats]:
    """r/R and distance from mid-chord of nodes from shoulder to shoulder, with `steps` on each half.

    An element ends at each corner of a tip that has a chord, since the edge's thickness jumps there.
    """
    depth, half, along = _to_shoulder(blade, slope)
    share = along[0] / along[-1]
    corner = min(2 * round(share * steps / 2), steps - 2)
    if share > 0.999:
        places = np.linspace(0, half[0], steps + 1)
    elif corner == 0:
        places = np.linspace(half[0], along[-1], steps + 1)
    else:
        places = np.interp(np.arange(steps + 1), [0, corner, steps], [0, half[0], along[-1]])
    r_R = 1 - np.interp(places, along, depth) ** 2
    s = np.where(places < half[0], places, blade.chord(r_R) / 2)
    return np.append(r_R[::-1], r_R[1:]), np.append(-s[::-1], s[1:])


def _to_shoulder(blade: Blade, slope: float) -> tuple[Floats, Floats, Floats]:
    """From the tip down: √(1 − r/R), half the chord, and the way along the outline from the tip's middle."""
    radius = blade.propeller.radius
    depth = np.sqrt(0.35 * (1 - blade.propeller.hub_ratio)) * np.linspace(0, 1, 1001)
    half = blade.chord(1 - depth**2) / 2
    end = int(np.argmax(half - slope * radius * depth**2)) + 1
    depth, half = depth[:end], half[:end]
    return depth, half, half[0] + np.append(0, np.cumsum(np.hypot(np.diff(half), radius * np.diff(depth**2))))


def _flat_share(blade: Blade) -> float:
    along = _to_shoulder(blade, 1.0)[2]
    return float(along[0] / along[-1])
