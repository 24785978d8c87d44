"""The greatest stresses of a field, where they lie, and how sure they are."""

from dataclasses import dataclass

import numpy as np

from bladefe.arrays import Floats, Ints, cosine_spaced, listed, vector
from bladefe.fem.material import Material
from bladefe.fem.stress import principal, von_mises
from bladefe.fem.surface import Surface
from bladefe.geometry.propeller import Propeller
from bladefe.meshing.blade_mesh import BladeMesh
from bladefe.results.conditions import ChordStress, RootStress
from bladefe.results.fields import StaticField
from bladefe.results.places import Peak, Place
from bladefe.solution.accuracy import MOST_LOCAL_GAIN, stress_error

_STATIONS = cosine_spaced(41)
_AT_TAIL = 0.97


@dataclass(frozen=True, eq=False)
class StressReader:
    """One load's field on a mesh, with its stress on a coarser one. `turn` takes blade axes to ship axes.

    `plausible` holds the von Mises stress under other loads that might be the true one.
    """

    propeller: Propeller
    turn: Floats
    mesh: BladeMesh
    field: StaticField
    coarser_mesh: BladeMesh
    coarser_stress: Floats
    plausible: tuple[Floats, ...] = ()

    def envelope(self) -> Floats:
        """The greatest von Mises stress at each node, under this load or a plausible one."""
        return np.asarray(np.max([von_mises(self.field.stress), *self.plausible], axis=0))

    def place(self, node: int) -> Place:
        mesh, propeller = self.mesh, self.propeller
        r_R, point = float(mesh.r_R[node]), vector(self.turn @ mesh.body.nodes[node])
        height = (r_R - propeller.hub_ratio) * propeller.radius
        return Place(mesh.side_of(node), r_R, float(mesh.x_c[node]), height, point)

    def greatest(self) -> Peak:
        return self._peak(self.mesh.surface_nodes)

    def greatest_regular(self) -> Peak:
        """The greatest that is clear of the clamp."""
        return self._peak(self.mesh.regular_nodes)

    def greatest_at_root(self) -> Peak:
        return self._peak(self.mesh.root_nodes)

    def greatest_outer(self) -> Peak:
        """The greatest that is clear of the clamp and of the root."""
        return self._peak(self.mesh.outer_nodes)

    def greatest_on_blade(self) -> Peak:
        """The greatest that is clear of the root, and of the flange too."""
        nodes = self.mesh.outer_nodes
        return self._peak(nodes[~self.mesh.in_flange[nodes]])

    def greatest_in_flange(self) -> Peak | None:
        nodes = self.mesh.outer_nodes[self.mesh.in_flange[self.mesh.outer_nodes]]
        return self._peak(nodes) if len(nodes) else None

    def error_at(self, node: int) -> float:
        """Of the stress at any node: by the jump there, and no less than that of the peak it is nearest."""
        peak = self.greatest_at_root() if node in self.mesh.root_nodes else self.greatest_outer()
        return max(self.error_of(node, peak.value, peak.value), peak.error or 0.0)

    def error_of(self, node: int, value: float, coarser: float) -> float:
        """Of a stress at this node, given the coarser mesh's."""
        mesh = self.mesh
        gain = min(mesh.refinement_at(mesh.r_R[node], mesh.x_c[node]), MOST_LOCAL_GAIN)
        at_tail = mesh.x_c[node] > _AT_TAIL and not mesh.plain_clamp and node in mesh.root_nodes
        jump = float(self.field.jump[node])
        return stress_error(value, coarser, jump, mesh.fineness * gain, at_tail=bool(at_tail))

    def coarser_peak(self, node: int) -> float:
        """The coarser mesh's greatest von Mises stress about a node, and on its side of the root's top."""
        coarser = self.coarser_mesh
        region = coarser.root_nodes if node in self.mesh.root_nodes else coarser.outer_nodes
        near = region[
            np.linalg.norm(coarser.body.nodes[region] - self.mesh.body.nodes[node], axis=1).argmin()
        ]
        for _ in range(2):
            near = coarser.skin.faces[np.isin(coarser.skin.faces, near).any(axis=1)]
        return float(von_mises(self.coarser_stress[np.intersect1d(near, region)]).max())

    def root(self, material: Material, beam_stress: float) -> RootStress:
        mesh, nodes, stress = self.mesh, self.mesh.root_nodes, self.field.stress
        peak, extremes = self.greatest_at_root(), principal(stress[nodes])
        face, back = (_along_chord(mesh, side, stress) for side in mesh.sides.values())
        regular = 0.0 if mesh.plain_clamp else peak.value
        return RootStress(
            von_mises=peak.value,
            max_principal=float(extremes.max()),
            min_principal=float(extremes.min()),
            error=None if mesh.plain_clamp else peak.error,
            singular=mesh.plain_clamp,
            von_mises_at=self.place(nodes[von_mises(stress[nodes]).argmax()]),
            max_principal_at=self.place(nodes[extremes[:, 2].argmax()]),
            min_principal_at=self.place(nodes[extremes[:, 0].argmin()]),
            concentration=regular / beam_stress if regular and beam_stress else None,
            proof_safety=_safety(material.proof_strength, regular),
            tensile_safety=_safety(material.tensile_strength, regular),
            face=face,
            back=back,
            load_error=peak.load_error,
        )

    def load_error_at(self, node: int) -> float:
        """That of the peak which the node is nearest."""
        nodes = self.mesh.root_nodes if node in self.mesh.root_nodes else self.mesh.outer_nodes
        return self.load_error_among(nodes) or 0.0

    def load_error_among(self, nodes: Ints) -> float | None:
        return self._load_error(nodes, float(von_mises(self.field.stress[nodes]).max()))

    def _load_error(self, nodes: Ints, value: float) -> float | None:
        if not self.plausible:
            return None
        return (
            max(0.0, *(float(stress[nodes].max()) / value - 1 for stress in self.plausible)) if value else 0.0
        )

    def _peak(self, nodes: Ints) -> Peak:
        values = von_mises(self.field.stress[nodes])
        node, value = nodes[values.argmax()], float(values.max())
        singular = bool(self.mesh.singular[node])
        error = None if singular else self.error_of(node, value, self.coarser_peak(node))
        return Peak(
            **vars(self.place(node)),
            value=value,
            error=error,
            singular=singular,
            load_error=self._load_error(nodes, value),
        )


def _along_chord(mesh: BladeMesh, side: Surface, stress: Floats) -> ChordStress:
    low = side.part(mesh.r_R[side.faces].mean(axis=1) <= mesh.root_top)
    cuts = {x: low.cut(mesh.x_c - np.clip(x, 1e-9, 1 - 1e-9), stress) for x in _STATIONS}
    found = [
        (x, von_mises(cut).max(), principal(cut).max(), principal(cut).min())
        for x, cut in cuts.items()
        if len(cut)
    ]
    return ChordStress(*map(listed, np.reshape(found, (-1, 4)).T))


def _safety(strength: float | None, stress: float) -> float | None:
    return strength / stress if strength and stress > 0 else None
