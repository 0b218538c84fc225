import pytest

from anylipi.analyzer import alternates, tokenize, tokenize_literally


def words(text):
    return " ".join(token.word for token in tokenize(text))


def others(text):
    return {each.word for each in alternates(text, tokenize(text))}


@pytest.mark.parametrize(
    ("stored", "read"),
    [
        ("₹1,50,000.50", "150000 50"),
        ("७५,०००", "75000"),
        ("101,102 1,2,003 5,00", "101 102 1 2 003 5 00"),
        ("ப⁴க³வத்³ கீ₃தா", "பகவத் கீதா"),
        ("x² ²³", "x 2 23"),
        ("अिधसूचना", "अधिसूचना"),
        ("েক্ষত্র েকালকাতা", "ক্ষেত্র কোলকাতা"),
        ("ਿਸੰਘ િવકાસ େଦଶ", "ਸਿੰਘ વિકાસ ଦେଶ"),
        ("ேகாைவ േകരളം ෙකාළඹ", "கோவை കേരളം කොළඹ"),
        ("#NDTVIndia @narendraModi", "ndtv india narendra modi"),
        ("HarGharTiranga", "har ghar tiranga"),
        ("YouTube McDonald #iPhone", "youtube mcdonald iphone"),
    ],
)
def test_unambiguous_damage_is_fixed_in_the_token(stored, read):
    assert words(stored) == read
    assert all(stored[token.start : token.end] == token.text for token in tokenize(stored))


def test_correct_text_has_the_same_tokens_in_both_formats():
    text = "किताब, दिन और समिति। বিশেষ ক্ষেত্র மதுரை கோயில் കേരളം ශ්‍රේෂ්ඨ New Delhi 110001"
    assert tokenize(text) == tokenize_literally(text)


@pytest.mark.parametrize(
    ("stored", "other"),
    [
        ("दु:ख", "दुःख"),
        ("पुन:", "पुनः"),
        ("ദു:ഖം", "ദുഃഖം"),
        ("নামঃরহিম", "রহিম"),
        ("पिरवहन", "परिवहन"),
        ("கைட", "கடை"),
        ("ਸਤਿਨਾਮੁ", "ਸਤਨਾਮ"),
        ("Dr.Reddy's", "reddys"),
        ("M&M", "mm"),
        ("#HarGharTiranga", "harghartiranga"),
        ("kRSNa", "कृष्ण"),
        ("kR^iShNa", "कृष्ण"),
        ("zivAya", "शिवाय"),
        ("ga~NgA", "गङ्गा"),
        ("RAma", "राम"),
    ],
)
def test_ambiguous_text_keeps_both_readings(stored, other):
    assert other in others(stored)
    assert words(stored) != other


@pytest.mark.parametrize(
    "text", ["किताब", "பாடல்:", "10:30", "t shirt", "McDonald", "mAh", "mRNA", "Delhi", "IPL"]
)
def test_ordinary_text_has_no_other_reading(text):
    assert others(text) == set()
