import pytest

from anylipi import load_model, transliterate
from anylipi.transliteration import alternatives
from anylipi.transliteration.texts import language_of

SENTENCES = {
    "hin": "दोनों देशों के लोगों ने इस फैसले का स्वागत किया",
    "mar": "शेतकऱ्यांनी आपल्या मागण्यांसाठी मोठा मोर्चा काढला आहे",
    "nep": "विद्यार्थीहरूलाई नयाँ किताबहरू वितरण गरिएको थियो र उनीहरू खुसी छन्",
    "ben": "আমরা সবাই আজ বিকেলে মাঠে খেলতে যাচ্ছি",
    "asm": "অসমৰ মানুহে বিহু উৎসৱ আনন্দৰে পালন কৰে",
    "urd": "حکومت نے نئے منصوبے کا اعلان کیا ہے",
    "snd": "سنڌ جي ماڻهن کي پنهنجي ٻولي سان ڏاڍو پيار آهي",
    "sin": "අද කොළඹ වැසි",
}


@pytest.mark.parametrize(("code", "text"), SENTENCES.items())
def test_a_sentence_shows_its_language(code, text):
    assert language_of(text, load_model()) == code


def test_a_name_alone_is_taken_for_the_scripts_commonest_language():
    assert [language_of(text, load_model()) for text in ("राम", "রাম", "Ram 12")] == [
        "hin",
        "ben",
        None,
    ]


def test_hindi_is_not_spelt_as_bodo():
    assert transliterate("लोगों दोनों", "latin") in ("logon donon", "logon dono")


def test_tamil_names_are_spelt_as_they_are_printed():
    assert transliterate("காந்தி மதுரை", "latin") == "gandhi madurai"


def test_a_text_is_transliterated_the_same_in_any_batch():
    texts = list(SENTENCES.values())
    assert alternatives(texts, "latin", top=1) == [[transliterate(t, "latin")] for t in texts]


def test_sindhi_keeps_its_older_code():
    assert transliterate("sindh", "sid") == transliterate("sindh", "snd")
