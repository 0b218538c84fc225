"""Multiplies matrices without waking OpenBLAS's threads.

OpenBLAS spreads a large product over threads that spin while they wait for each other. On a busy
machine, that makes a query use several times the CPU. The number of threads is a process-wide
setting that belongs to the host program, so we split products into tiles too small to spread.
"""

import os
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

_Matrix = NDArray[np.float32]

# OpenBLAS uses one thread for a product of up to this many multiplications.
_LARGEST_TILE = 65_536 * 4
# Its kernels are quickest on multiples of these.
_ROWS, _COLUMNS = 24, 8
# Tiling makes a large product a third slower, so it is skipped if OpenBLAS has only one thread.
_HAS_ONE_THREAD = os.environ.get("OPENBLAS_NUM_THREADS") == "1"


def product(left: _Matrix, right: _Matrix) -> _Matrix:
    """Return `left @ right`."""
    (rows, depth), columns = left.shape, right.shape[1]
    if _HAS_ONE_THREAD or rows * depth * columns <= _LARGEST_TILE:
        return left @ right
    result = np.empty((rows, columns), np.float32)
    widest = max(_LARGEST_TILE // (min(rows, _ROWS) * depth * _COLUMNS), 1) * _COLUMNS
    for down, height in _tiles(rows, _ROWS):
        strips = left[down].reshape(-1, 1, height, depth)
        for across, width in _tiles(columns, widest):
            tiles = result[down, across].reshape(len(strips), height, -1, width).swapaxes(1, 2)
            np.matmul(strips, right[:, across].reshape(depth, -1, width).swapaxes(0, 1), out=tiles)
    return result


def _tiles(length: int, size: int) -> Iterator[tuple[slice, int]]:
    """Yield (slice, tile size) for the part that whole tiles cover, and then for the remainder."""
    whole = length - length % size
    if whole:
        yield slice(whole), size
    if whole < length:
        yield slice(whole, length), length - whole
