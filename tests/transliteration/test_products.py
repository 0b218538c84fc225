"""Tiled matrix products give the right result and wake no BLAS threads."""

import os
import subprocess
import sys

import numpy as np
import pytest

from anylipi.transliteration import products

# Prints the other threads' CPU time, divided by that of the thread that runs the model.
PROGRAM = """
import os, time
from anylipi.transliteration import load_model
model, before = load_model(), dict(os.environ)
time.sleep(1)
whole, own = time.process_time(), time.thread_time()
for count in (1, 30, 900):
    words = ["विश्वविद्यालय" + "क" * (n % 30) + "म" * (n // 30) for n in range(count)]
    model.log_odds(["vishwavidyalay"] * count, words)
    model.latin_prefix_probabilities(words, ["vishwavid"])
own = time.thread_time() - own
assert os.environ == before
print((time.process_time() - whole - own) / own)
"""


@pytest.mark.parametrize("rows", [0, 1, 23, 24, 25, 1000])
@pytest.mark.parametrize(("depth", "columns"), [(260, 256), (512, 224), (128, 101), (2000, 3)])
def test_tiles_give_the_whole_product(monkeypatch, rows, depth, columns):
    monkeypatch.setattr(products, "_HAS_ONE_THREAD", False)
    random = np.random.default_rng(0)
    left, right = (random.random(shape, np.float32) for shape in ((rows, depth), (depth, columns)))
    np.testing.assert_allclose(products.product(left, right), left @ right, rtol=1e-4)


def test_the_model_wakes_no_blas_threads():
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2"}
    printed = subprocess.check_output([sys.executable, "-c", PROGRAM], env=environment)
    assert float(printed) < 0.02
