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

from anylipi.lexicon.trie import Array, Trie
from anylipi.transliteration.network import Floats
from anylipi.transliteration.products import product
from anylipi.transliteration.transducer import NOISE, NOTHING, Emissions, Transducer

# In symbols. The scaled state of a longer lattice could overflow.
LONGEST = 64
# A split leaves at least this many symbols to each word.
_SHORTEST_PART = 2
# The state of a child, from that of its parent.
_SHIFTED = np.array([0, 0, 1])


class Lattice(NamedTuple):
    """The `table` that a `transducer` emitted for a word, to walk the forms of one `script` with.

    A score is a log-probability less that of the table's best path, so it is about 0 at best.

    - `floor`: the lowest score to find.
    - `split_floor`: the same for two words in a row. None finds only single words.
    - `stem_cost`: how much higher the floor is for a word's stem.
    - `is_prefix`: find where the lattice ends, whether or not a word ends there too.
    """

    script: str
    transducer: Transducer
    table: Floats
    floor: float = 0.0
    split_floor: float | None = None
    stem_cost: float = 0.0
    is_prefix: bool = False


class Edits(NamedTuple):
    """The probability of `any` one random edit, and of inserting a `vowel`.

    A transducer can be very sure that no vowel follows, as after the q of `iqbal`, and be wrong.
    """

    any: float = 2e-5
    vowel: float = 0.01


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
    emitted, pending, likeliest, silent = _tables(lattices, width, edits.any)
    classes, size = len(emitted) // len(lattices), likeliest.shape[1]
    inserted = np.where(lattices[0].transducer.is_vowel, edits.vowel, edits.any)
    likeliest, inserted = (likeliest + inserted).ravel(), inserted[:, None]
    scale = np.ones((len(lattices), width))
    scale[:, 1:] = np.cumprod(silent[:, :-1], axis=1)
    # The scale includes the floor, so that a row is alive while its probability is 1 or more.
    floors = np.array([each.floor for each in lattices])
    scale *= (columns <= lengths[:, None]) * np.exp(-floors)[:, None]
    is_prefix = np.array([each.is_prefix for each in lattices])
    cuts = (columns >= _SHORTEST_PART) & (columns <= lengths[:, None] - _SHORTEST_PART)
    cuts = cuts * np.array([[_split_cost(each)] for each in lattices])
    later, from_here = np.triu(np.ones((width, width)), 1), np.triu(np.ones((width, width)))
    root_of, may_split, cut_scale = np.array(roots), cuts.any(), cuts * scale

    owner: Array
    owner, nodes, before = np.arange(len(lattices)), root_of, np.full(len(lattices), -1)
    # The state at each node, at its parent and at its grandparent, for chunks of 1 to 3 symbols.
    state = np.zeros((len(lattices), 3, width))
    state[:, 0] = 1
    hope, levels = scale.sum(axis=1), []
    while len(nodes):
        counts = trie.children.take(nodes)
        up = np.arange(len(nodes)).repeat(counts)
        nodes = (trie.first.take(nodes) - counts.cumsum() + counts).take(up) + np.arange(len(up))
        symbols, owner = trie.symbol.take(nodes), owner.take(up)
        # Most children have a symbol that the lattice is unlikely to emit anywhere.
        kept = (hope.take(up) * likeliest.take(owner * size + symbols) >= 1).nonzero()[0]
        up, nodes, symbols, owner = up[kept], nodes[kept], symbols[kept], owner[kept]

        past, chunks = state.take(up, 0), trie.classes.take(nodes, 0) + (owner * classes)[:, None]
        now = np.einsum("ijk,ijk->ik", past, emitted.take(chunks, 0))
        now = now @ later + (parent := past[:, 0]) * inserted.take(symbols, 0)
        # A longer chunk that this symbol is part of may still end further down.
        ahead = pending.take(owner * size + symbols, 0) * (parent + past[:, 1]) + now
        hope = np.einsum("ij,ij->i", ahead, scale.take(owner, 0))
        live = (hope >= 1).nonzero()[0]

        nodes, owner, hope, before = nodes[live], owner[live], hope[live], before[up[live]]
        state = past.take(live, 0).take(_SHIFTED, 1)
        state[:, 0] = now = now.take(live, 0)
        levels.append((owner, nodes, before, now))
        if may_split:
            masses = np.einsum("ij,ij->i", now, cut_scale.take(owner, 0))
            firsts = ((masses >= 1) & trie.is_form.take(nodes) & (before < 0)).nonzero()[0]
            if len(firsts):
                own, again = owner[firsts], np.zeros((len(firsts), 3, width))
                again[:, 0] = (now[firsts] * cuts[own]) @ from_here
                rows = (state, hope, before, nodes, owner)
                more = (again, 2 * masses[firsts], nodes[firsts], root_of[own], own)
                state, hope, before, nodes, owner = map(
                    np.concatenate, zip(rows, more, strict=True)
                )
    owner, nodes, before, now = map(np.concatenate, zip(*levels, strict=True))
    whole = now[np.arange(len(now)), lengths[owner]] * scale[owner, lengths[owner]]
    done = (whole >= 1) & (trie.is_form[nodes] | is_prefix[owner])
    return Reached(
        owner[done], nodes[done], before[done], np.log(whole[done]) + floors[owner[done]]
    )


def _split_cost(lattice: Lattice) -> float:
    """Return what a second word multiplies a path by, so that one floor serves for both."""
    return 0 if lattice.split_floor is None else math.exp(lattice.floor - lattice.split_floor)


def _tables(lattices: Sequence[Lattice], width: int, noise: float) -> tuple[Array, ...]:
    """Return four tables for the lattices.

    The first two have a column for each of a lattice's symbols. One has a row for each lattice and
    class, with its emissions. The other has a row for each lattice and output symbol, with the
    probability of the chunks that it is inside. The third bounds what each output symbol can
    multiply a lattice's probability by. The fourth has each symbol's probability of silence.
    """
    count, size = len(lattices), lattices[0].transducer.alphabet.size
    emitted = np.zeros((count, max(each.table.shape[1] for each in lattices), width), np.float32)
    pending, outputs = np.zeros((count, size, width)), np.zeros((count, size))
    silent, least = np.ones((count, width)), max(noise, float(NOISE))
    for transducer in {each.transducer for each in lattices}:
        own = [number for number, each in enumerate(lattices) if each.transducer is transducer]
        table, starts, lengths = Emissions.joined([lattices[number].table for number in own])
        owners, columns = np.repeat(own, lengths), np.arange(len(table)) - starts.repeat(lengths)
        table /= table.max(axis=1, keepdims=True)
        silent[owners, columns] = quiet = np.minimum(table[:, NOTHING] + least, 1)
        firsts, inner, later = np.split(product(table, transducer.symbols_of_chunks), 3, axis=1)
        # A row's hope has an open chunk's probability already, so its later symbols count more.
        outputs[own] = np.maximum.reduceat(firsts + np.sqrt(later), starts)
        pending[owners, :, columns] = inner
        table += np.float32(noise) * transducer.is_one_symbol
        emitted[owners, : table.shape[1], columns] = table / quiet[:, None]
    rows = emitted.reshape(-1, width).astype(float), pending.reshape(-1, width)
    return *rows, outputs + noise, silent
