import json
import zipfile
from collections import Counter
from itertools import product

import numpy as np
import pytest

from anylipi.errors import InputError
from anylipi.transliteration import load_model, model_file, readable
from anylipi.transliteration.likely_keys import likely_keys


@pytest.fixture(scope="module")
def model():
    return load_model()


@pytest.mark.parametrize(
    ("word", "spelling"),
    [("कानपुर", "kanpur"), ("কলকাতা", "kolkata"), ("மதுரை", "madurai"), ("کراچی", "karachi")],
)
def test_the_usual_spelling_is_among_the_likeliest(model, word, spelling):
    (found,) = model.spellings([word], 4)
    assert spelling in found
    assert 0 < sum(found.values()) <= 1


def test_a_word_scores_alike_alone_and_in_any_batch(model):
    pairs = list(product(["kamal", "कमल", "school"], ["கமல்", "स्कूल", "kamaal", "کمل"]))
    together = model.log_odds(*zip(*pairs, strict=True))
    alone = [model.log_odds([first], [second])[0] for first, second in pairs]
    assert together == pytest.approx(alone, abs=1e-3)


def test_the_sum_over_alignments_is_at_least_the_best_of_them(model):
    romanizer, form = model.networks.romanizer, ("kamala", "Devanagari")
    (found,) = romanizer.best([form], 8)
    scores, _ = romanizer.score([form] * len(found), list(found))
    assert all(np.exp(scores) >= np.array(list(found.values())) * 0.999)


@pytest.mark.parametrize(
    ("word", "same", "other"),
    [("ramesh", "रमेश", "राकेश"), ("गीता", "கீதா", "சீதா"), ("puja", "pooja", "raja")],
)
def test_one_word_matches_and_its_look_alike_does_not(model, word, same, other):
    yes, no, turned = model.match([(word, same), (word, other), (same, word)])
    assert no < 0.5 < yes == turned


@pytest.mark.parametrize("word", ["47", "москва", ""])
def test_what_the_model_cannot_read_has_no_keys(model, word):
    assert not readable(word)
    assert likely_keys([word], 3, model, None)[0] == ([], [], [])


def test_the_file_is_small_holds_no_pickle_and_round_trips(model):
    data = model_file.shipped_path(model_file.NEWEST).read_bytes()
    assert len(data) < 15_000_000
    assert model_file.to_bytes(model) == data
    with np.load(model_file.shipped_path(model_file.NEWEST), allow_pickle=False) as arrays:
        assert {arrays[name].dtype.kind for name in arrays} == {"f", "u"}


def test_a_newer_format_asks_for_an_upgrade(tmp_path):
    header = np.frombuffer(json.dumps({"format": model_file.FORMAT + 1}).encode(), np.uint8)
    np.savez(tmp_path / "new.npz", header=header)
    with pytest.raises(InputError, match=r"new\.npz has format 2.*upgrade anylipi"):
        load_model(tmp_path / "new.npz")


def test_a_damaged_file_is_named(tmp_path):
    (tmp_path / "cut.npz").write_bytes(
        model_file.shipped_path(model_file.NEWEST).read_bytes()[:5000]
    )
    zipfile.ZipFile(tmp_path / "other.npz", "w").close()
    for name in ("cut.npz", "other.npz", "missing.npz"):
        with pytest.raises(InputError, match=name):
            load_model(tmp_path / name)


@pytest.mark.parametrize("beam", [1, 3, 8])
def test_the_beam_finds_the_likeliest_of_all_paths(model, beam):
    transducer, words = model.networks.back_transliterator.transducer, ["tamil", "o", "", "cachet"]
    emissions = transducer.emit(words, model.networks.symbols.tag_rows(["Tamil"] * 4, None))
    for table, found in zip(emissions.split(), transducer.best(emissions, beam), strict=True):
        choices = [[(row[c], c) for c in np.argsort(-row)[: 2 + beam // 4]] for row in table]
        paths = [(np.prod([p for p, _ in path]), path) for path in product(*choices)]
        expected = Counter()
        for chance, path in sorted(paths, reverse=True)[:beam]:
            expected["".join(transducer.chunks[c] for _, c in path)] += chance
        del expected[""]
        assert found == pytest.approx(dict(expected), rel=1e-4)


def test_a_cached_model_gives_the_same_scores(model):
    pairs = list(product(["kamal", "कमल"], ["கமல்", "kamaal", "کمل"]))
    cached = model.with_cache()
    for language in (None, "urd", None):
        expected = model.log_odds(*zip(*pairs, strict=True), language)
        found = cached.log_odds(*zip(*pairs, strict=True), language)
        assert found == pytest.approx(expected, abs=1e-3)
