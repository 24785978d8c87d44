"""The key mesh.file: the user's own CAD or mesh."""

import re

import numpy as np

from bladefe.inputs import units
from bladefe.inputs.given import Particulars
from bladefe.inputs.keys import schema
from bladefe.inputs.keys.mesh import MeshKeys
from bladefe.inputs.origin import Origin
from bladefe.inputs.shape_files import shape_files
from bladefe.meshing.cad_unit import stated_unit
from bladefe.meshing.source import CAD, MeshSource, direction

_FILE_KEYS = {"unit", "clamp", "shaft_axis", "spindle_axis", "origin", "hub_taper", "elements"}


def mesh_source(mesh: MeshKeys, is_blade: bool, origin: Origin, *, hangs: bool = False) -> MeshSource | None:
    """A body that is no blade needs no clamp if it `hangs`."""
    if mesh.file is None:
        for key in sorted(_FILE_KEYS & mesh.model_fields_set):
            raise origin.error(
                f"mesh.{key}", "this key belongs with mesh.file. Name a file, or remove the key."
            )
        return None
    if mesh.model == "shell":
        raise origin.error(
            "mesh.model", 'a mesh.file is solved as a solid. Set model = "solid", or give a table.'
        )
    if (
        mesh.spindle_axis
        and mesh.shaft_axis
        and abs(direction(mesh.spindle_axis) @ direction(mesh.shaft_axis)) > 0.02
    ):
        raise origin.error("mesh.spindle_axis", "it must be square to the shaft. Correct one of them.")
    files = shape_files([mesh.file] if isinstance(mesh.file, str) else mesh.file, origin)
    stated = stated_unit(files[0]) if files[0].suffix in CAD else None
    if stated and mesh.unit and not np.isclose(stated, mesh.unit):
        origin.warn(f"{files[0].name} says that its unit is {stated * 1e3:g} mm. mesh.unit is used instead.")
    if not (is_blade or mesh.unit or stated):
        raise origin.error("mesh.unit", f'{files[0].name} does not say its unit. Add one, as in unit = "mm".')
    source = MeshSource(
        files=files,
        unit=mesh.unit or stated or 1.0,
        shaft_axis=mesh.shaft_axis or MeshSource.shaft_axis,
        spindle_axis=mesh.spindle_axis,
        clamp=_clamp(mesh.clamp, origin),
        origin=mesh.origin,
        hub_taper=mesh.hub_taper,
        elements=mesh.elements,
        find_shaft=mesh.shaft_axis is None,
        find_unit=not (mesh.unit or stated),
    )
    if mesh.elements and source.is_volume_mesh:
        origin.idle("mesh.elements", "a volume mesh is solved as it is")
    elif mesh.elements == "bricks" and (source.clamp or not is_blade):
        raise origin.error(
            "mesh.elements", "bricks are swept through a blade that is held on its hub. Remove this."
        )
    for key in sorted({"shaft_axis", "spindle_axis", "origin", "hub_taper"} & mesh.model_fields_set):
        if not is_blade:
            origin.idle(f"mesh.{key}", "the body is no propeller")
    if isinstance(source.clamp, str) and not source.is_volume_mesh:
        raise origin.error(
            "mesh.clamp", 'CAD and STL name no groups. Give a plane, as in clamp = "x = 0 mm".'
        )
    if not (is_blade or hangs) and source.clamp is None:
        raise origin.error(
            "mesh.clamp",
            'with no [propeller] there is no hub. Name a group, or a plane such as "x = 0 mm"; or set '
            'modes.support = "free".',
        )
    if source.is_volume_mesh and (mesh.tolerance or mesh.resolution != "normal"):
        origin.warn("A volume mesh is solved as it is: mesh.resolution and mesh.tolerance cannot refine it.")
    return source


def read_particulars(keys: schema.PropellerKeys, source: MeshSource, origin: Origin) -> Particulars:
    if keys.scale.model_fields_set:
        raise origin.error("propeller.scale", "a mesh.file has no table to scale. Remove this.")
    if keys.skew_angle is not None:
        raise origin.error("propeller.skew_angle", "a mesh.file has no table to skew. Remove this.")
    if unused := sorted({"table", "section", "edge_thickness", "thickness"} & keys.model_fields_set):
        origin.warn(
            f"The shape is measured from {source.name}, so propeller.{', '.join(unused)} is not used.", on=()
        )
    hand = keys.hand if "hand" in keys.model_fields_set else None
    return Particulars(keys.kind, keys.diameter, keys.blades, keys.hub_ratio, hand)


def _clamp(text: str | None, origin: Origin) -> str | tuple[int, float] | None:
    if not (plane := re.fullmatch(r"\s*([xyz])\s*=(.*)", text or "")):
        return text
    try:
        return "xyz".index(plane[1]), 0.0 if plane[2].strip() == "0" else units.quantity(
            plane[2], units.LENGTH
        )
    except ValueError as error:
        raise origin.error("mesh.clamp", str(error)) from None
