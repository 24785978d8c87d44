"""Values at the nodes. They go to the VTU files, and not to results.json."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from bladefe.arrays import Floats
from bladefe.display import Summarised
from bladefe.meshing.blade_mesh import BladeMesh


@dataclass(frozen=True, eq=False)
class StaticField:
    """At each node, in blade axes: `force` and `displacement` (nodes, 3) and `stress` (nodes, 6).

    `jump` is the range of von Mises stress among the elements that meet at each node. A joint with contact
    gives `contact_pressure`, which is zero away from its face.
    """

    force: Floats
    displacement: Floats
    stress: Floats
    jump: Floats
    contact_pressure: Floats | None = None

    @property
    def max_displacement(self) -> float:
        return float(np.linalg.norm(self.displacement, axis=1).max())


@dataclass(frozen=True, eq=False)
class CyclicField:
    """Von Mises stresses at each node. `usage` is one over the factor of safety on fatigue.

    In a condition that has hours, `cycles` (2, regular nodes, cycles) holds the amplitudes of one turn: with
    the modes where they are, and where they are worst.
    """

    mean: Floats
    alternating: Floats
    usage: Floats | None
    cycles: Floats | None = None

    @property
    def safety(self) -> Floats | None:
        """That factor, up to a thousand."""
        return None if self.usage is None else 1 / np.maximum(self.usage, 1e-3)


@dataclass(frozen=True, eq=False, repr=False)
class Fields(Summarised):
    """Values at the nodes of `mesh`. Shapes are (modes, nodes, 3), each with a peak of one.

    `envelopes` holds each condition's greatest von Mises stress under any load that might be the true one.
    """

    mesh: BladeMesh
    conditions: Mapping[str, StaticField]
    ice: Mapping[int, StaticField]
    cyclic: Mapping[str, CyclicField]
    dry_shapes: Floats
    wet_shapes: Floats
    envelopes: Mapping[str, Floats] = field(default_factory=dict)
