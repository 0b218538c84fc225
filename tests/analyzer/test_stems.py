import pytest

from anylipi.analyzer import repair, stems


@pytest.mark.parametrize(
    ("word", "stem"),
    [
        ("மதுரையில்", "மதுரை"),
        ("சேலத்திற்கு", "சேலம்"),
        ("കേരളത്തിലെ", "കേരളം"),
        ("കണ്ണൂരിൽ", "കണ്ണൂർ"),
        ("ಮೈಸೂರಿನಲ್ಲಿ", "ಮೈಸೂರ"),
        ("విజయవాడలో", "విజయవాడ"),
        ("पुण्यात", "पुणे"),
        ("नदियों", "नदी"),
        ("কলকাতার", "কলকাতা"),
        ("સુરતમાં", "સુરત"),
        ("पोखराबाट", "पोखरा"),
        ("विद्यालयहरूमा", "विद्यालय"),
        ("കൊല്ലത്തുനിന്ന്", "കൊല്ലം"),
        ("මාතරට", "මාතර"),
        ("අනුරාධපුරයේ", "අනුරාධපුර"),
        ("کتابوں", "کتاب"),
        ("countries", "country"),
    ],
)
def test_an_inflected_word_has_its_stem(word, stem):
    assert repair(stem) in stems(repair(word))


@pytest.mark.parametrize("word", ["कमल", "bus", "1990", "москва", ""])
def test_a_plain_or_short_word_has_none(word):
    assert stems(word) == []
