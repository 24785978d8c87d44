"""Halve a mesh again and again, each time across few faces of its elements.

The elements of a part are lined up in some direction, and a greatest flow from the first of them to the last
finds the least cut between the two (Schild and Sommer 2015, "On balanced separators in road networks").
All the parts of one size are cut at once, as no face joins them.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from bladefe.arrays import Bools, Floats, Ints

# The share of a part's elements at each end, through which no cut may pass: the looser lets a cut find a
# narrow place, and the closer keeps it in the middle where there is none. Chosen by benchmarks/ordering.py.
_LOOSE, _CLOSE = 0.38, 0.47


def halve(cells: Ints, times: int) -> Ints:
    """Each element's part. The bits of its number say which half it fell in at each cut."""
    part, pairs = np.zeros(len(cells), dtype=int), _neighbours(cells)
    for _ in range(times):
        pairs = pairs[:, part[pairs[0]] == part[pairs[1]]]
        part = 2 * part + _halves(pairs, part)
    return part


def _halves(pairs: Ints, part: Ints) -> Bools:
    """The best of a loose cut across each direction, and of a close one across the best direction."""

    def of_best(halves: list[Bools], values: Sequence[Any]) -> Any:
        best = np.argmin([_cost(pairs, part, half) for half in halves], axis=0)
        return np.choose(best[part], values)

    directions = _directions(pairs, part)
    halves = [_least_cut(pairs, part, along, _LOOSE) for along in directions]
    halves.append(_least_cut(pairs, part, of_best(halves, directions), _CLOSE))
    return np.asarray(of_best(halves, halves))


def _neighbours(cells: Ints) -> Ints:
    """The pairs of elements that share a face, each both ways round: shape (2, pairs)."""
    starts = np.arange(0, cells.size + 1, cells.shape[1])
    incidence = sparse.csr_array((np.ones(cells.size, dtype=np.int32), cells.flatten(), starts))
    shared = (incidence @ incidence.T).tocoo()
    others = shared.row != shared.col
    face = others & (shared.data >= 0.6 * shared.data[others].max(initial=0))
    return np.array([shared.row[face], shared.col[face]])


def _graph(pairs: Ints, size: int) -> sparse.csr_array:
    ones = np.ones(pairs.shape[1], dtype=np.int32)
    return sparse.csr_array((ones, tuple(pairs.astype(np.int32))), shape=(size, size))


def _directions(pairs: Ints, part: Ints) -> list[Floats]:
    """Each element's place along its part's two diagonals and between them, in steps from face to face."""
    graph, lasts = _graph(pairs, len(part)).astype(float), np.cumsum(np.unique_counts(part).counts) - 1

    def steps_from_greatest(values: Floats) -> Floats:
        corners = np.lexsort((values, part))[lasts]
        return np.asarray(np.minimum(csgraph.dijkstra(graph, indices=corners, min_only=True), len(part)))

    a = steps_from_greatest(steps_from_greatest(np.zeros(len(part))))
    b = steps_from_greatest(a)
    c = steps_from_greatest(np.minimum(a, b) * len(part) + a + b)
    d = steps_from_greatest(c + np.minimum(a, b))
    return [a - b, c - d, a - b + c - d, a - b - c + d]


def _least_cut(pairs: Ints, part: Ints, along: Floats, end: float) -> Bools:
    """The elements on the near side of it."""
    count, sizes = len(part), np.bincount(part)
    rank = np.argsort(np.lexsort((along, part))) - (np.cumsum(sizes) - sizes)[part]
    share = (rank + 0.5) / sizes[part]
    source, sink = count, count + 1
    vertex = np.select([share < end, share > 1 - end], [source, sink], np.arange(count))
    joined = vertex[pairs]
    capacity = _graph(joined[:, joined[0] != joined[1]], count + 2)
    spare = capacity - csgraph.maximum_flow(capacity, source, sink).flow
    near = np.zeros(count + 2, dtype=bool)
    near[csgraph.breadth_first_order(spare > 0, source, return_predecessors=False)] = True
    return np.asarray(near[vertex])


def _cost(pairs: Ints, part: Ints, half: Bools) -> Floats:
    """For each part: the faces that are cut, over the product of its halves' sizes."""
    sizes, near = np.bincount(part), np.bincount(part, half)
    cut = np.bincount(part[pairs[0]], half[pairs[0]] != half[pairs[1]], len(sizes))
    return np.asarray((cut + 1) / (near * (sizes - near) + 1))
