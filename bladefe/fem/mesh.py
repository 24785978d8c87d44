"""A mesh of solid elements, and the geometry of their mapping."""

from dataclasses import dataclass

import numpy as np

from bladefe.arrays import Floats, Ints
from bladefe.fem.shape import Element


@dataclass(frozen=True, eq=False)
class Mesh:
    """`nodes` has shape (nodes, 3); `cells` has one row of node numbers for each element."""

    nodes: Floats
    cells: Ints
    element: Element

    def tangents(self, points: Floats) -> Floats:
        """Position differentiated by each natural coordinate, shape (cells, points, 3, xyz)."""
        slopes = self.element.slopes(points)
        flat = slopes.reshape(-1, slopes.shape[2]) @ self.nodes[self.cells]
        return flat.reshape(len(self.cells), len(points), 3, 3)

    def volumes(self) -> Floats:
        """The volume that each quadrature point stands for, shape (cells, points)."""
        rule = self.element.rule
        return _determinant(self.tangents(rule.points)) * rule.weights

    def gradients(self, points: Floats) -> Floats:
        """Shape-function gradients, shape (cells, points, xyz, nodes)."""
        return self.mapping(points)[0]

    def mapping(self, points: Floats) -> tuple[Floats, Floats]:
        """Those gradients, and the Jacobian's determinant at each point."""
        from bladefe.fem.kernels import spatial_slopes

        slopes = self.element.slopes(points)
        found = np.empty((len(self.cells), *slopes.shape)), np.empty((len(self.cells), len(points)))
        spatial_slopes(self.tangents(points), slopes, *found)
        return found

    def scaled_jacobians(self) -> Floats:
        """Each element's least Jacobian over its edge lengths: 1 for a box, under 0 if inverted."""
        slopes = self.element.slopes(self.element.check_points).swapaxes(0, 1)[:, None]

        def least(cells: Ints) -> Floats:
            tangents = slopes @ self.nodes[cells].T
            volumes = _determinant(np.moveaxis(tangents, (0, 1), (-2, -1)))
            lengths = np.sqrt((tangents**2).sum(axis=1).prod(axis=0))
            return np.asarray((volumes / np.maximum(lengths, 1e-300)).min(axis=0))

        return np.concatenate(
            [least(cells) for cells in np.array_split(self.cells, len(self.cells) // 200 + 1)]
        )

    def boundary(self) -> Ints:
        """The faces that belong to one element alone, anticlockwise from outside."""
        faces = self.cells[:, self.element.faces].reshape(-1, self.element.faces.shape[1])
        # Two faces share at most an edge, which is three nodes, so four name a face.
        keys = np.sort(faces, axis=1)[:, :4]
        order = np.lexsort(keys.T)
        differs = np.pad(np.diff(keys[order], axis=0).any(axis=1), 1, constant_values=True)
        outer: Ints = faces[np.sort(order[differs[:-1] & differs[1:]])]
        return outer

    def oriented(self) -> "Mesh":
        """The same mesh, with every element numbered so that its volume is positive."""
        inside_out = self.volumes().sum(axis=1) < 0
        cells = np.where(inside_out[:, None], self.cells[:, self.element.reversal], self.cells)
        return Mesh(self.nodes, cells, self.element)


def _determinant(rows: Floats) -> Floats:
    a, b, c = np.moveaxis(rows, (-2, -1), (0, 1))
    return np.asarray(sum(a[i] * (b[i - 2] * c[i - 1] - b[i - 1] * c[i - 2]) for i in range(3)))
