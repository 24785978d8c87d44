"""Find the place within an element at which a nodal field takes a given value."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from bladefe.arrays import Floats, Ints
from bladefe.fem.shape import Shape, lattice

_MOST_TRIED = 12
_MET = 1e-9


@dataclass(frozen=True, eq=False)
class Location:
    """At the `natural` coordinates of the element with these `nodes`. `miss` is its distance from the aim."""

    shape: Shape
    nodes: Ints
    natural: Floats
    miss: float

    @property
    def weights(self) -> Floats:
        return np.asarray(self.shape.values(self.natural[None])[0])

    def value(self, field: Floats) -> Floats:
        return np.asarray(self.weights @ field[self.nodes])

    def slopes(self, field: Floats) -> Floats:
        return np.asarray(self.shape.slopes(self.natural[None])[0] @ field[self.nodes])


def nearest(shape: Shape, cells: Ints, field: Floats, aim: Floats) -> Location:
    """Where among `cells` the `field` (nodes, k) comes nearest to `aim`. Its values are of order one."""
    starts, values = lattice(np.linspace(0.05, 0.95, 4), shape.nodes.shape[1]), field[cells]
    beyond = np.maximum(np.maximum(values.min(axis=1) - aim, aim - values.max(axis=1)), 0)
    outside = np.linalg.norm(beyond, axis=1)
    near = np.flatnonzero(outside <= np.sort(outside)[:_MOST_TRIED][-1])
    misses = np.linalg.norm(shape.values(_natural(shape, starts)) @ values[near] - aim, axis=2)
    found = []
    for i in np.lexsort((misses.min(axis=1), outside[near]))[: 4 * _MOST_TRIED]:
        found.append(_within(shape, cells[near[i]], values[near[i]] - aim, starts[misses[i].argmin()]))
        if found[-1].miss < _MET:
            break
    return min(found, key=lambda location: location.miss)


def _within(shape: Shape, nodes: Ints, offsets: Floats, start: Floats) -> Location:
    def residual(shares: Floats) -> Floats:
        return np.asarray(shape.values(_natural(shape, shares[None]))[0] @ offsets)

    fit = least_squares(residual, start, bounds=(0, 1), method="dogbox", xtol=1e-12, ftol=1e-12, gtol=None)
    return Location(shape, nodes, _natural(shape, fit.x[None])[0], float(np.linalg.norm(fit.fun)))


def _natural(shape: Shape, shares: Floats) -> Floats:
    """From the unit square or cube to the element: a triangle or tetrahedron is one with a side collapsed."""
    if shape.nodes.min() < 0:
        return 2 * shares - 1
    left = np.cumprod(1 - shares[:, :-1], axis=1)
    return shares * np.column_stack([np.ones(len(shares)), left])
