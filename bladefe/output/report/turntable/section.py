"""The turntable as a piece of HTML that holds its own data and scripts."""

import math
from collections.abc import Sequence
from importlib.resources import files
from typing import Any

import numpy as np

from bladefe.analysis.results import Results
from bladefe.arrays import Floats, Ints
from bladefe.meshing.blade_mesh import BladeMesh
from bladefe.output.names import file_stems
from bladefe.output.pictures.colours import COLOURS
from bladefe.output.pictures.scene import Scene
from bladefe.output.report.page import templates
from bladefe.output.report.turntable.packing import packed
from bladefe.output.report.turntable.views import Stills, View, views
from bladefe.output.units import units_of

# Points and shifts are kept to these shares of the body's size and of the greatest shift.
_POINT_STEP, _SHIFT_STEP = 2e-6, 1e-3


def turntable_html(results: Results, scenes: Sequence[Scene]) -> str:
    def text(name: str) -> str:
        return files(__package__).joinpath(name).read_text("utf-8")

    template = templates(units_of(results.case)).get_template("turntable.html")
    return template.render(
        case=results.case,
        data=turntable_data(results, scenes),
        licence=text("three.LICENSE"),
        library=text("three.min.js"),
        script="\n".join(map(text, ("unpack.js", "stage.js", "panel.js"))),
    )


def turntable_data(results: Results, scenes: Sequence[Scene]) -> dict[str, Any]:
    """The skin alone, in blade axes. A vector is stored as all its x, then all its y, then all its z."""
    mesh, stills = results.fields.mesh, {scene.file: scene for scene in scenes}
    nodes, corners = np.unique(mesh.skin.triangles(), return_inverse=True)
    points = mesh.body.nodes[nodes]
    return {
        "points": packed(points.T, _POINT_STEP * float(np.ptp(points, axis=0).max())),
        "corners": packed(corners),
        "places": _places(mesh, nodes) if results.case.propeller else None,
        "colours": COLOURS.tolist(),
        "eyes": _eyes(results, stills),
        "views": [_view(view, nodes, points) for view in views(results, stills) if _finite(view.scene)],
    }


def _finite(scene: Scene) -> bool:
    return bool(np.isfinite(scene.limits).all())


def _places(mesh: BladeMesh, nodes: Ints) -> dict[str, Any]:
    """`side` numbers each triangle: 1 on the face, 2 on the back, 3 on the flange, and otherwise 0."""
    on_flange = mesh.in_flange[mesh.skin.faces].all(axis=1)
    sides = np.select([on_flange, mesh.on_face, mesh.on_back], [3, 1, 2])
    return {
        "r_R": packed(mesh.r_R[nodes], 1e-3),
        "x_c": packed(mesh.x_c[nodes], 1e-3),
        "singular": packed(mesh.singular[nodes]),
        "side": packed(sides.repeat(len(mesh.skin.facet.triangles))),
    }


def _eyes(results: Results, stills: Stills) -> list[tuple[str, list[float]]]:
    """The directions from which the still pictures look."""
    named = {"Oblique": "mesh.png"}
    if stem := next(iter(file_stems(results.conditions).values()), None):
        named |= {"Face": f"{stem}-face.png", "Back": f"{stem}-back.png"}
    return [(name, stills[file].towards_eye.tolist()) for name, file in named.items()]


def _view(view: View, nodes: Ints, points: Floats) -> dict[str, Any]:
    """A mode's values are left out, as they are the length of its shift over `reach`."""
    scene, (low, high) = view.scene, view.scene.limits
    assert scene.values is not None
    decimals = 2 if view.swings else max(2 - math.floor(math.log10(abs(high - low) / 4 or 1)), 0)
    reach = 0 if view.shift is None else float(np.linalg.norm(view.shift, axis=1).max())
    marker = None if scene.marker is None else int(np.linalg.norm(points - scene.marker, axis=1).argmin())
    return {
        "group": view.group,
        "subject": view.subject,
        "field": view.field,
        "note": f"{scene.note}.",
        "legend": scene.legend,
        "limits": [float(low), float(high)],
        "ticks": scene.ticks,
        "decimals": decimals,
        "values": None if view.swings else packed(scene.values[nodes], 10.0 ** -(decimals + 1)),
        "shift": None if view.shift is None else packed(view.shift[nodes].T, _SHIFT_STEP * (reach or 1)),
        "reach": reach,
        "swings": view.swings,
        "marker": marker,
    }
