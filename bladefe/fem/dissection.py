"""The order of elimination: the elements are halved again and again, and each cut is one front."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bladefe.arrays import Bools, Ints
from bladefe.fem.halving import halve

# A part of about this many unknowns is left uncut.
_LEAF = 330
# With less work than this, threads spend longer waiting for the interpreter than they save.
_WORTH_THREADS = 2e8


@dataclass(frozen=True, eq=False)
class Front:
    """Eliminates the nodes ranked from `start` up to `stop`, which touch the later ranks in `border`."""

    start: int
    stop: int
    border: Ints
    children: tuple["Front", ...]

    @property
    def work(self) -> int:
        return (self.stop - self.start) * (self.stop - self.start + len(self.border)) ** 2

    def in_order(self) -> list["Front"]:
        return [*(front for child in self.children for front in child.in_order()), self]


@dataclass(frozen=True, eq=False)
class Dissection:
    """`nodes` lists the free nodes by rank."""

    nodes: Ints
    top: Front

    def branches(self) -> list[Front]:
        """The parts left by the first two cuts, the most costly first."""
        parts = [self.top]
        for _ in range(2 if sum(front.work for front in self.top.in_order()) > _WORTH_THREADS else 0):
            parts = [child for part in parts for child in part.children or [part]]
        return sorted(parts, key=lambda part: -sum(front.work for front in part.in_order()))


def dissect(cells: Ints, free: Bools, width: int) -> Dissection:
    levels = max(0, round(np.log2(min(width * len(free) / _LEAF, len(cells) / 4))))
    leaf = _leaves(cells.astype(np.int32).tobytes(), cells.shape[1], levels)
    first, last = np.full(len(free), 1 << levels), np.zeros(len(free), dtype=int)
    np.minimum.at(first, cells, leaf[:, None])
    np.maximum.at(last, cells, leaf[:, None])
    # A node belongs to the smallest part that holds all its elements; parts are taken children first.
    height = np.frexp(first ^ last)[1]
    key = (((first >> height) + 1) << height) * 64 + height
    # Interleaving the bits keeps a cut's nodes in long runs for the parts on both its sides.
    mixed = sum((((first >> bit) & 1) * 2 + ((last >> bit) & 1)) << 2 * bit for bit in range(levels + 1))
    nodes = np.lexsort((mixed, key))
    nodes = nodes[free[nodes]]
    rank, keys = np.full(len(free), -1), key[nodes]
    rank[nodes] = np.arange(len(nodes))
    by_leaf = np.split(
        rank[cells[np.argsort(leaf)]], np.cumsum(np.bincount(leaf, minlength=1 << levels))[:-1]
    )

    def front(part: int, height: int) -> Front:
        children = tuple(front(2 * part + i, height - 1) for i in range(2 if height else 0))
        touched = np.unique(np.concatenate([child.border for child in children]) if height else by_leaf[part])
        start, stop = np.searchsorted(keys, ((part + 1) << height) * 64 + height + np.arange(2)).tolist()
        return Front(start, stop, touched[touched >= stop], children)

    return Dissection(nodes, front(0, levels))


@lru_cache(maxsize=4)
def _leaves(packed_cells: bytes, size: int, levels: int) -> Ints:
    """Each element's part. It is kept, as the variants of a study mostly join their elements alike."""
    return halve(np.frombuffer(packed_cells, dtype=np.int32).reshape(-1, size), levels)
