"""Arrays as short text, which unpack.js reads."""

import zlib
from base64 import b64encode

import numpy as np
from numpy.typing import ArrayLike

_MOST_STEPS = 2**29


def packed(values: ArrayLike, step: float = 1) -> dict[str, float | str]:
    """The values in C order, each to the nearest multiple of `step`.

    A smooth field differs little from node to node, so the differences are stored, with the sign in the
    lowest bit. All their first bytes come first, then all their second, and so on, which deflates well.
    """
    counts = np.rint(np.ravel(values) / step).clip(1 - _MOST_STEPS, _MOST_STEPS - 1).astype(np.int32)
    differences = np.diff(counts, prepend=np.int32(0))
    folded = ((differences << 1) ^ (differences >> 31)).astype("<u4")
    planes = folded.view(np.uint8).reshape(-1, 4).T.tobytes()
    return {"step": step, "bytes": b64encode(zlib.compress(planes, 4)).decode()}
