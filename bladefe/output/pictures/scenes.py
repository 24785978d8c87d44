"""Which pictures a run makes, and what each shows."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bladefe.analysis.results import Results
from bladefe.arrays import Floats, Ints, unit
from bladefe.fem.stress import von_mises
from bladefe.fem.surface import Surface
from bladefe.figures import figure, hz
from bladefe.loads.patch import patch_levels
from bladefe.meshing.blade_mesh import BladeMesh
from bladefe.output.names import file_stems
from bladefe.output.pictures.cut import plane_cut
from bladefe.output.pictures.joint_scenes import joint_scenes
from bladefe.output.pictures.scene import Scene
from bladefe.output.units import units_of
from bladefe.output.wording import patch, peak_stress, place, root_place, root_stress


def scenes(results: Results) -> list[Scene]:
    return [
        _mesh(results),
        *_stresses(results),
        *_roots(results),
        *joint_scenes(results),
        *_cyclic(results),
        *_damage(results),
        *_ice(results),
        *_modes(results),
    ]


def _facing(side: Surface) -> Floats:
    """The level direction from which a side looks largest."""
    return unit(side.areas().sum(axis=(0, 1)) * (1, 1, 0))


def _element_edges(surface: Surface) -> Ints:
    corners = surface.faces.shape[1] // 2
    return surface.faces[:, [*np.arange(2 * corners).reshape(2, -1).T.ravel(), 0]]


def _oblique(mesh: BladeMesh) -> Floats:
    if not mesh.on_face.any():
        # A bare body is seen from near its thinnest direction.
        axes = np.linalg.eigh(np.cov(mesh.body.nodes.T))[1]
        return np.asarray(axes @ (1, 0.7, 0.5))
    ahead = _facing(mesh.sides["face"])
    return ahead + 0.55 * np.cross((0, 0, 1), ahead) + (0, 0, 0.35)


def _mesh(results: Results) -> Scene:
    mesh, summary = results.fields.mesh, results.mesh
    note = f"{summary.elements:,} elements, {summary.dofs:,} unknowns"
    return Scene(
        "mesh.png",
        "Mesh",
        mesh.body.nodes,
        mesh.skin.triangles(),
        _oblique(mesh),
        note,
        lines=_element_edges(mesh.skin),
    )


def _stresses(results: Results) -> Iterator[Scene]:
    mesh, units = results.fields.mesh, units_of(results.case)
    eyes = {label: _facing(side) for label, side in mesh.sides.items()} if results.conditions else {}
    for name, stem in file_stems(results.conditions).items():
        values = von_mises(results.fields.conditions[name].stress) / units.stress.size
        result = results.conditions[name]
        # A singular peak would leave the whole blade in one colour.
        top = float(values[mesh.regular_nodes].max())
        for label, side in mesh.sides.items():
            nodes = np.intersect1d(side.faces, mesh.surface_nodes)
            peak = nodes[values[nodes].argmax()]
            note = f"Peak {figure(values[peak])} {units.stress}"
            note += f" at r/R {mesh.r_R[peak]:.2f}, x/c {mesh.x_c[peak]:.2f}"
            note += " (singular: on the clamp)" if mesh.singular[peak] else ""
            yield Scene(
                f"{stem}-{label}.png",
                f"{name}: {label}" + ("; stress on the clamp is singular" if result.root.singular else ""),
                mesh.body.nodes,
                mesh.skin.triangles(),
                eyes[label],
                note,
                values,
                f"von Mises stress, {units.stress}",
                (0, top),
                marker=mesh.body.nodes[peak],
            )


def _roots(results: Results) -> Iterator[Scene]:
    """A close-up and a cut for each condition, all on one colour scale."""
    mesh, nodes = results.fields.mesh, results.fields.mesh.body.nodes
    if mesh.plain_clamp or not results.conditions:
        return
    units = units_of(results.case)
    limits = (0, max(found.root.von_mises for found in results.conditions.values()) / units.stress.size)
    blade, low = results.case.blade, mesh.r_R <= mesh.root_top + 0.02
    for name, stem in file_stems(results.conditions).items():
        values, root = (
            von_mises(results.fields.conditions[name].stress) / units.stress.size,
            results.conditions[name].root,
        )
        peak, at = nodes[mesh.root_nodes[values[mesh.root_nodes].argmax()]], root.von_mises_at
        _, trailing, back = (unit(axis * (1, 1, 0) + 1e-12) for axis in blade.section_axes(peak))
        eye = (back if at.side == "back" else -back) + 5 * (at.x_c - 0.5) ** 3 * trailing + (0, 0, 0.35)
        note = f"{root_stress(root, units)} at {root_place(at, units)}"
        shared = Scene(
            "",
            "",
            nodes,
            mesh.skin.triangles(),
            eye,
            note,
            values,
            f"von Mises stress, {units.stress}",
            limits,
            marker=peak,
        )
        yield replace(shared, file=f"{stem}-root.png", title=f"{name}: root", framed=nodes[low])
        points, triangles, cut = plane_cut(mesh.body, values, peak, trailing)
        near = points[blade.unwrap(points)[0] <= mesh.root_top + 0.08]
        yield replace(
            shared,
            file=f"{stem}-cut.png",
            title=f"{name}: cut through the root's peak",
            points=points,
            triangles=triangles,
            values=cut,
            towards_eye=trailing,
            framed=near,
        )


def _cyclic(results: Results) -> Iterator[Scene]:
    mesh, stems = results.fields.mesh, file_stems(results.conditions)
    units = units_of(results.case)
    for name, field in results.fields.cyclic.items():
        if not (response := results.conditions[name].response):
            continue
        shown = [
            (
                "alternating",
                f"Alternating stress, {units.stress}",
                field.alternating / units.stress.size,
                response.at,
            )
        ]
        if response.fatigue and field.safety is not None:
            shown.append(("fatigue", "Factor of safety on fatigue", field.safety, response.fatigue.at))
        for kind, legend, values, at in shown:
            regular = values[mesh.regular_nodes]
            worst = mesh.regular_nodes[regular.argmin() if kind == "fatigue" else regular.argmax()]
            # Red is the worst on both scales.
            limits = (5 * values[worst], values[worst]) if kind == "fatigue" else (0, values[worst])
            eye = _facing(mesh.sides.get(at.side, mesh.sides["face"]))
            note = f"{figure(values[worst])} at {place(at)}"
            body = mesh.body.nodes, mesh.skin.triangles()
            yield Scene(
                f"{stems[name]}-{kind}.png",
                f"{name}: {kind}",
                *body,
                eye,
                note,
                values,
                legend,
                limits,
                marker=body[0][worst],
            )


def _damage(results: Results) -> Iterator[Scene]:
    mesh, life = results.fields.mesh, results.findings("life")
    if life and life.damage > 0:
        top, worst = float(np.log10(life.damage)), int(life.at_nodes.argmax())
        yield Scene(
            "damage.png",
            f"Fatigue damage in {life.hours:,.0f} hours",
            mesh.body.nodes,
            mesh.skin.triangles(),
            _facing(mesh.sides.get(life.at.side, mesh.sides["face"])),
            f"{life.damage:.3g} at {place(life.at)}",
            np.log10(np.maximum(life.at_nodes, 1e-7 * life.damage)),
            "Miner's sum, as a power of ten",
            (top - 6, top),
            marker=mesh.body.nodes[worst],
        )


def _ice(results: Results) -> Iterator[Scene]:
    mesh, units = results.fields.mesh, units_of(results.case)
    nodes, triangles = mesh.body.nodes, mesh.skin.triangles()
    for case in results.ice.cases if results.ice else ():
        title, side, peak = f"Ice case {case.number}", mesh.sides[case.side], case.max_von_mises
        inside = patch_levels(mesh.r_R, mesh.x_c, case.r_R, case.x_c).min(axis=0)
        note = f"{units.stress.of(case.pressure)} on the {patch(case)}"
        yield Scene(
            f"ice-patch-{case.number}.png",
            title,
            nodes,
            triangles,
            _facing(side),
            note,
            inside,
            limits=(-1e-4, 1e-4),
        )
        yield Scene(
            f"ice-stress-{case.number}.png",
            title,
            nodes,
            triangles,
            _facing(mesh.sides.get(peak.side, side)),
            f"{peak_stress(peak, units)} at {place(peak)}",
            von_mises(results.fields.ice[case.number].stress) / units.stress.size,
            f"von Mises stress, {units.stress}",
            (0, peak.value / units.stress.size),
            marker=np.array(peak.point),
        )


def mode_reach(mesh: BladeMesh) -> float:
    """How far the peak of a mode is drawn from rest, in metres."""
    return 0.07 * float(np.ptp(mesh.body.nodes, axis=0).max())


def _modes(results: Results) -> Iterator[Scene]:
    """The modes that the verdict rests on are the ones that move."""
    fields, modes, mesh = results.fields, results.modes, results.fields.mesh
    reach = mode_reach(mesh)
    triangles = mesh.skin.triangles()
    eye = _oblique(mesh)
    for stem, medium, shapes, frequencies, kinds in (
        ("mode", "air", fields.dry_shapes, modes.dry, modes.dry_character),
        ("wet-mode", "water", fields.wet_shapes, modes.wet, modes.wet_character),
    ):
        moves = medium == "water" or not modes.wet
        for i, shape in enumerate(shapes):
            yield Scene(
                f"{stem}-{i + 1}.png",
                f"{'Free mode' if results.case.modes.free else 'Mode'} {i + 1}"
                + (f": {kinds[i].kind}" if kinds else ""),
                mesh.body.nodes + (not moves) * reach * shape,
                triangles,
                eye,
                f"{hz(frequencies[i])} Hz in {medium}",
                np.linalg.norm(shape, axis=1),
                "Displacement over its peak",
                swing=reach * shape if moves else None,
            )
