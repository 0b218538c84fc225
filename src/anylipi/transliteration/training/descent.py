"""Trains a network with Adam on cross-entropy, with a warm-up and a linear decay of the rate."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from anylipi.terminal import progress
from anylipi.transliteration.network import Floats, Ints, Network

Batch = Callable[[Ints], tuple[Ints | Floats, Ints]]


class Schedule(NamedTuple):
    """The number of epochs, the peak learning rate and the batch size."""

    epochs: float
    rate: float
    batch: int


def new_network(sizes: Sequence[int], embedding: tuple[int, int] | None = None) -> Network:
    """Return a network with these layer sizes, input first, and seeded random weights."""
    random = np.random.default_rng(0)

    def normal(shape: tuple[int, int], spread: float) -> Floats:
        return (random.standard_normal(shape) * spread).astype(np.float32)

    return Network(
        [normal((before, after), before**-0.5) for before, after in pairwise(sizes)],
        [np.zeros(size, np.float32) for size in sizes[1:]],
        normal(embedding, 0.5) if embedding else None,
    )


def fit(network: Network, batch: Batch, examples: int, schedule: Schedule, label: str) -> None:
    """Train the network in place. `batch` maps example numbers to their inputs and classes."""
    random = np.random.default_rng(0)
    parameters = network.parameters()
    means = [np.zeros_like(array) for array in parameters]
    squares = [np.zeros_like(array) for array in parameters]
    size = min(schedule.batch, examples)
    steps = max(1, round(schedule.epochs * examples / size))
    order = np.empty(0, np.intp)
    with progress(label, "steps", steps) as advance:
        for step in range(1, steps + 1):
            if len(order) < size:
                order = random.permutation(examples)
            chosen, order = order[:size], order[size:]
            gradients = _gradients(network, *batch(chosen))
            rate = schedule.rate * min(step / (0.02 * steps), 1 - (step - 1) / steps)
            rate *= (1 - 0.99**step) ** 0.5 / (1 - 0.9**step)
            for array, gradient, mean, square in zip(
                parameters, gradients, means, squares, strict=True
            ):
                # The small constants keep idle weights clear of denormal numbers, which are slow.
                mean += 0.1 * (gradient - mean) + 1e-20
                square += 0.01 * (gradient * gradient - square) + 1e-16
                array -= rate * mean / np.sqrt(square)
            advance(1)


def _gradients(network: Network, inputs: Ints | Floats, classes: Ints) -> list[Floats]:
    *layers, error = network.activations(inputs)
    error[np.arange(len(classes)), classes] -= 1
    error /= len(classes)
    weights, biases = [], []
    for depth in reversed(range(len(layers))):
        weights.append(layers[depth].T @ error)
        biases.append(error.sum(axis=0))
        error = error @ network.weights[depth].T
        if depth:
            error *= layers[depth] > 0
    gradients = [*weights[::-1], *biases[::-1]]
    if network.embedding is not None:
        width = network.embedding.shape[1]
        cells = np.asarray(inputs, np.intp)[:, :, None] * width + np.arange(width)
        sums = np.bincount(cells.ravel(), error.ravel(), network.embedding.size)
        gradients.append(sums.reshape(-1, width).astype(np.float32))
    return gradients
