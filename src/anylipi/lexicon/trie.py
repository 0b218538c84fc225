"""A trie of word forms, held in flat arrays so that NumPy can walk a whole level at once."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from anylipi.transliteration.transducer import Transducer

Array = NDArray[Any]


class Trie(NamedTuple):
    """Each array has one item for each node, in breadth-first order. Node 0 is the root.

    - `first` and `children`: where its children start, and how many it has.
    - `symbol`: the symbol on the edge that leads to it.
    - `classes`: the transducer's classes for the chunks of 1, 2 and 3 symbols that end at it.
    - `start` and `stop`: the range of the sorted forms that begin with its path.
    - `is_form`: whether its path is a whole form, which is then the one at `start`.
    """

    first: Array
    children: Array
    symbol: Array
    classes: Array
    start: Array
    stop: Array
    is_form: Array


def build_trie(forms: Sequence[str], transducer: Transducer, offset: int = 0) -> Trie:
    """Build the trie of sorted, distinct forms, which are numbered from `offset`."""
    encoded = transducer.alphabet.encode(forms)
    points = np.frombuffer(("\n" + "\n".join(forms)).encode("utf-32-le"), np.uint32)
    rows, node = np.arange(len(forms)), np.zeros(len(forms), np.intp)
    levels: list[tuple[Any, ...]] = [([0], [0], [0], [len(forms)], [False])]
    count = 1
    for depth in range(int(encoded.lengths.max())):
        longer = encoded.lengths[rows] > depth
        rows, node = rows[longer], node[longer]
        at = encoded.starts[rows] + depth
        is_new = np.r_[True, (node[1:] != node[:-1]) | (points[at[1:]] != points[at[:-1]])]
        new = np.flatnonzero(is_new)
        last, ends = np.r_[new[1:], len(rows)] - 1, encoded.lengths[rows[new]] == depth + 1
        levels.append((node[new], encoded.ids[at[new]], rows[new], rows[last] + 1, ends))
        node, count = count + np.cumsum(is_new) - 1, count + len(new)
    parent, symbol, start, stop, is_form = map(np.concatenate, zip(*levels, strict=True))
    children = np.bincount(parent[1:], minlength=count)
    return Trie(
        (1 + np.cumsum(children) - children).astype(np.int32),
        children.astype(np.int16),
        symbol.astype(np.uint8),
        transducer.classes_ending(symbol[parent[parent]], symbol[parent], symbol),
        (start + offset).astype(np.int32),
        (stop + offset).astype(np.int32),
        is_form,
    )


def joined(tries: Sequence[Trie]) -> tuple[Trie, list[int]]:
    """Return several tries as one set of arrays, and the root of each."""
    roots = np.cumsum([0, *(len(each.first) for each in tries)]).tolist()[:-1]
    moved = [x._replace(first=x.first + root) for x, root in zip(tries, roots, strict=True)]
    return Trie(*map(np.concatenate, zip(*moved, strict=True))), roots
