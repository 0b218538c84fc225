"""Walks a trie with lattices, as Lucene walks its terms with an automaton.

A lattice is a transducer's emissions for a query word: at each of its symbols, the probability of
each chunk of the other script. The walk runs the forward algorithm down the trie, and leaves a
branch once no word in it can reach the lattice's floor. So it finds every word above that floor,
whatever else the trie holds.

All lattices advance together, one level of the trie at a time. A row of the state belongs to one
lattice at one node, and its column j is the probability of having read j symbols. Each column is
stored divided by the probability that all j emit nothing. Silent symbols then cost a running sum,
which is the same matrix product for every lattice.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from anylipi.lexicon.trie import Array, Trie
from anylipi.transliteration.network import Floats
from anylipi.transliteration.transducer import NOISE, NOTHING, Transducer

# In symbols. The scaled state of a longer lattice could overflow.
LONGEST = 64
# A split leaves at least this many symbols to the second word.
_SHORTEST_PART = 2


class Lattice(NamedTuple):
    """The `table` that a `transducer` emitted for a word, to walk the forms of one `script` with.

    A score is a log-probability less that of the table's best path, so it is about 0 at best.

    - `floor`: the lowest score to find.
    - `split_floor`: the same for two words in a row. None finds only single words.
    - `is_prefix`: find where the lattice ends, whether or not a word ends there too.
    """

    script: str
    transducer: Transducer
    table: Floats
    floor: float = 0.0
    split_floor: float | None = None
    is_prefix: bool = False


class Edits(NamedTuple):
    """The probability of `any` one random edit, and of inserting a `vowel`."""

    any: float = float(NOISE)
    vowel: float = float(NOISE)


class Reached(NamedTuple):
    """Where lattices ended: each one's number, the node, the first word's node or -1, the score."""

    lattice: Array
    node: Array
    before: Array
    score: Array


def walk(trie: Trie, roots: Sequence[int], lattices: Sequence[Lattice], edits: Edits) -> Reached:
    """Walk each lattice from its root."""
    lengths = np.array([len(each.table) for each in lattices])
    width, columns = int(lengths.max()) + 1, np.arange(lengths.max() + 1)
    starts = np.cumsum(lengths) - lengths
    emitted, pending, silent, stride = _tables(lattices, width, edits.any)
    inserted = np.where(lattices[0].transducer.is_vowel, edits.vowel, edits.any)[:, None]
    scale = np.ones((len(lattices), width))
    scale[:, 1:] = np.cumprod(silent[starts[:, None] + columns[:-1]], axis=1)
    scale *= columns <= lengths[:, None]
    # The scale includes the floor, so that a row is alive while its probability is 1 or more.
    floors = np.array([each.floor for each in lattices])
    scale *= np.exp(-floors)[:, None]
    is_prefix = np.array([each.is_prefix for each in lattices])
    cuts = (columns > 0) & (columns <= lengths[:, None] - _SHORTEST_PART)
    cuts = cuts * np.array([[_split_cost(each)] for each in lattices])
    later, from_here = np.triu(np.ones((width, width)), 1), np.triu(np.ones((width, width)))
    root_of = np.array(roots)

    owner, nodes, before = np.arange(len(lattices)), root_of, np.full(len(lattices), -1)
    # The state at each node, at its parent and at its grandparent, for chunks of 1 to 3 symbols.
    state = np.zeros((len(lattices), 3, width))
    state[:, 0] = 1
    found = []
    while len(nodes):
        counts = trie.children[nodes]
        up = np.repeat(np.arange(len(nodes)), counts)
        nodes = (trie.first[nodes] - np.cumsum(counts) + counts)[up] + np.arange(len(up))
        owner, past = owner[up], state.take(up, 0)
        cells = trie.classes.take(nodes, 0).astype(np.intp) * stride + starts[owner, None]
        step = np.einsum("ijk,ijk->ik", past, emitted[cells])
        symbols = trie.symbol[nodes]
        now = step @ later + past[:, 0] * inserted.take(symbols, 0)
        # A longer chunk that this symbol is part of may still end further down.
        open_chunks = pending[symbols.astype(np.intp) * stride + starts[owner]]
        open_chunks *= past[:, 0] + past[:, 1]
        open_chunks += now
        live = np.flatnonzero(np.einsum("ij,ij->i", open_chunks, scale.take(owner, 0)) >= 1)

        nodes, owner, before, now = nodes[live], owner[live], before[up[live]], now.take(live, 0)
        state = np.concatenate([now[:, None], past.take(live, 0)[:, :2]], axis=1)
        chances, is_form = now * scale.take(owner, 0), trie.is_form[nodes]
        whole = chances[np.arange(len(nodes)), lengths[owner]]
        done = np.flatnonzero((whole >= 1) & (is_form | is_prefix[owner]))
        found.append((owner[done], nodes[done], before[done], whole[done]))

        if cuts.any() and len(firsts := np.flatnonzero(is_form & (before < 0))):
            shares = cuts.take(owner[firsts], 0)
            keep = np.einsum("ij,ij->i", chances[firsts], shares) >= 1
            if len(firsts := firsts[keep]):
                again = np.zeros((len(firsts), 3, width))
                again[:, 0] = (now[firsts] * shares[keep]) @ from_here
                state, before = np.concatenate([state, again]), np.append(before, nodes[firsts])
                nodes = np.append(nodes, root_of[owner[firsts]])
                owner = np.append(owner, owner[firsts])
    owner, nodes, before, whole = map(np.concatenate, zip(*found, strict=True))
    return Reached(owner, nodes, before, np.log(whole) + floors[owner])


def _split_cost(lattice: Lattice) -> float:
    """Return what a second word multiplies a path by, so that one floor serves for both."""
    return 0 if lattice.split_floor is None else math.exp(lattice.floor - lattice.split_floor)


def _tables(
    lattices: Sequence[Lattice], width: int, noise: float
) -> tuple[Array, Array, Array, int]:
    """Lay the lattices' symbols end to end. Return three tables, and the length of a row.

    The first two have a window of `width` symbols at `row * length + symbol`. In one a row is a
    class, and has its emissions. In the other it is an output symbol, and has the probability of
    the chunks that it is inside. The third has each symbol's probability of emitting nothing.
    """
    stride = sum(len(each.table) for each in lattices) + width
    transducers = {each.transducer for each in lattices}
    emitted = np.zeros((stride, max(len(each.chunks) for each in transducers)), np.float32)
    pending = np.zeros((stride, max(each.alphabet.size for each in transducers)), np.float32)
    silent, start = np.ones(stride), 0
    for each in lattices:
        rows = slice(start, start := start + len(each.table))
        table = each.table / each.table.max(axis=1, keepdims=True)
        silent[rows] = quiet = np.minimum(table[:, NOTHING] + max(noise, NOISE), 1)
        pending[rows, : each.transducer.alphabet.size] = table @ each.transducer.inner_symbols
        table += np.float32(noise) * each.transducer.is_one_symbol
        emitted[rows, : table.shape[1]] = table / quiet[:, None]
    flat = (np.array(each.T, np.float64, order="C").ravel() for each in (emitted, pending))
    first, second = (sliding_window_view(each, width) for each in flat)
    return first, second, silent, stride
