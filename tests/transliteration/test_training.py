import random

import pytest

from anylipi import Index, train_model
from anylipi.errors import InputError
from anylipi.transliteration import load_model
from anylipi.transliteration.symbols import Symbols
from anylipi.transliteration.training import train
from anylipi.transliteration.training.alignment import align_spellings, invert

# English names whose spelling hides their sound.
NAMES = {"geoff": "जेफ़", "sean": "शॉन"}


def test_alignment_gives_each_sound_its_letters():
    chunks, translated = align_spellings(
        ["śīla", "jala"], ["sheel", "xwrtqqzzkk"], Symbols().alphabet
    )
    assert chunks == ["sh", "ee", "l", ""]
    assert invert("śīla", chunks) == ["ś", "", "ī", "", "la"]
    assert translated == []


def test_a_model_learns_names_keeps_the_rest_and_travels_with_its_index(
    run, client, index_name, tmp_path
):
    pairs, path = tmp_path / "names.tsv", tmp_path / "names.npz"
    pairs.write_text("".join(f"{a}\t{b}\n" for a, b in NAMES.items()), encoding="utf-8")
    assert run("train", pairs, "--language", "hi", "--output", path).exit_code == 0
    before, after = (model.match(list(NAMES.items())) for model in (load_model(), load_model(path)))
    assert max(before) < 0.2
    assert min(after) > 0.4
    assert min(load_model(path).match([("madurai", "மதுரை"), ("karachi", "کراچی")])) > 0.5

    Index(client, index_name).create(model=path).add([{"id": "1", "text": "शॉन"}])
    path.unlink()
    assert Index(client, index_name).search("sean", strict=True).total == 1


def test_training_from_scratch_learns_a_made_up_language(tmp_path):
    draw = random.Random(0)
    consonants = {"क": "k", "त": "t", "ट": "t", "म": "m", "र": "r", "ल": "l", "स": "s"}
    vowels = [("ि", "i"), ("ी", "i"), ("ी", "ee"), ("ु", "u"), ("ो", "o")]
    syllables = [(c + v, a + b) for c, a in consonants.items() for v, b in vowels]
    words = [zip(*draw.choices(syllables, k=2), strict=True) for _ in range(400)]
    lines = ["\t".join(map("".join, word)) for word in words] * 12
    (path := tmp_path / "hin.train.tsv").write_text("\n".join(lines), encoding="utf-8")
    model, used, left_out = train([path], None)
    assert (used, left_out) == (len(lines), 0)
    assert next(iter(model.spellings(["कोमुलि"], 1)[0])) == "komuli"
    same, other = model.match([("komu", "कोमु"), ("komu", "कोसु")])
    assert other < 0.5 < same


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("kamal\tkamala\n", "tsv:1: both words are Latin"),
        ("कमल\tkamal\nकमल\n", "tsv:2: expected two"),
        ("47\t४७\n", "no pairs of words"),
    ],
)
def test_unusable_pairs_are_named(tmp_path, text, message):
    (path := tmp_path / "pairs.tsv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        train([path], load_model())


def test_the_library_trains_on_pairs_and_returns_the_model_that_it_saved(tmp_path):
    trained = train_model(
        [*NAMES.items(), ("कमल", "лотос")], tmp_path / "names.npz", language="hin"
    )
    assert (trained.used, trained.left_out) == (2, 1)
    assert trained.model.name == load_model(tmp_path / "names.npz").name
    assert min(trained.model.match(list(NAMES.items()))) > 0.4


@pytest.mark.parametrize(
    ("pairs", "options", "message"),
    [
        ([("कमल", "kamal"), ("कमल",)], {}, "pair:2: expected two words"),
        ([("kamal", "kamala")], {}, "pair:1: both words are Latin"),
        ([], {}, "no pairs"),
        ("absent.tsv", {}, "absent.tsv"),
        ([("कमल", "kamal")], {"model": "a.npz", "from_scratch": True}, "not both"),
    ],
)
def test_the_library_names_what_is_wrong(tmp_path, pairs, options, message):
    with pytest.raises(InputError, match=message):
        train_model(pairs, tmp_path / "model.npz", **options)
    assert list(tmp_path.iterdir()) == []
