from anylipi.analyzer import LANGUAGES, written_sounds
from anylipi.transliteration import seen


def test_a_filter_holds_every_ngram_of_its_words_and_few_others(monkeypatch):
    words = [f"k{number}a" for number in range(2000)]
    known = seen.remember(words)
    monkeypatch.setattr(seen, "_filter", lambda language: known)
    assert not seen.unseen(words, "hin").any()
    strangers = seen.unseen([chr(0x4E00 + number) for number in range(2000)], "hin")
    assert 0.8 < strangers.mean() < 0.9


def test_the_shipped_filters_know_their_own_languages_stems():
    hindi, tamil = map(written_sounds, ["अधिकारियों", "செய்யப்பட்டுள்ளது"])
    assert seen.unseen([hindi], "hin") < seen.unseen([hindi], "tam")
    assert seen.unseen([tamil], "tam") < seen.unseen([tamil], "hin")
    assert all(seen.unseen(["qqqqxxxxqqqq"], code) for code in LANGUAGES)
