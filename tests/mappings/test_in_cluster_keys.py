"""Tests that the in-cluster analyzers give the same words, offsets and keys as Python."""

import json
import random
import uuid
from collections import defaultdict
from pathlib import Path

import pytest

from anylipi import connect
from anylipi.analyzer import (
    INDIC_SCRIPTS,
    keys_of,
    repair,
    script_of,
    tokenize_literally,
    written_sounds,
)
from anylipi.analyzer.sounds import letters
from anylipi.analyzer.tables import read_table
from anylipi.cluster import Cluster
from anylipi.mappings.in_cluster import analysis_settings
from anylipi.mappings.in_cluster.analysis import KEYS, WORD, analyzer_name

SAMPLE = Path(__file__).parents[2] / "examples" / "sample.jsonl"
NEWER_THAN_JAVA_17 = "\u0c3c\u0c5d\u0cdd"
AWKWARD = [
    "  «(कमल)», ...கமல்!? kamal—کمل।",
    "Lakshmi LAXMI lakṣmī Kr̥ṣṇa kṛṣṇa José Muñoz Straße ﬁlm ＤＥＬＨＩ",
    "\u200dकम\u00adल\u200c അവന്\u200d വര്\u200dഷം উত্\u200dসব",
    "क\u093cलम \u0958लम िकताब हिंंदी अाम க\u0bc6\u0bbeடி",
    "مُحَمَّد كراچي لاہــور ﻻہور",
    "१९४७ 1947 ۱۹۴۷ 100 A4 दिल्ली6 ম’হ it's",
    "Москва ΑΘΗΝΑ 東京 ไทย 😀 कमल",
    "कमल\u2028नयन\u2029a\x85b\r\nc_d<e",
    "क" * 1000 + " " + "-" * 5000 + " " + "ab" * 1000,
]


@pytest.fixture(scope="module")
def analyze(stock_url):
    """Return each token as its start, its end and its term."""
    index = f"/test-{uuid.uuid4().hex[:12]}"

    def analyze(name, text):
        body = {"analyzer": analyzer_name(name), "text": text}
        tokens = cluster.request("POST", f"{index}/_analyze", body)["tokens"]
        return [(token["start_offset"], token["end_offset"], token["token"]) for token in tokens]

    with connect(stock_url) as client:
        cluster = Cluster(client)
        cluster.request("PUT", index, analysis_settings())
        yield analyze
        cluster.request("DELETE", index)


def assert_same(analyze, text):
    def units(offset):
        return len(text[:offset].encode("utf-16-le")) // 2

    tokens = tokenize_literally(text)
    words = [token.word for token in tokens]
    spans = [(units(token.start), units(token.end)) for token in tokens]
    assert words
    for name, keys in zip((WORD, *KEYS), (words, *keys_of(words, *KEYS.values())), strict=True):
        assert analyze(name, text) == [(*span, key) for span, key in zip(spans, keys, strict=True)]


def test_the_titles_of_the_sample_corpus(analyze):
    titles = (json.loads(line)["title"] for line in SAMPLE.read_bytes().splitlines())
    assert_same(analyze, " ".join(titles))


def test_awkward_text(analyze):
    for text in AWKWARD:
        assert_same(analyze, text)


def test_every_letter_among_others(analyze):
    by_script = defaultdict(list)
    for glyph in letters():
        if set(glyph).isdisjoint(NEWER_THAN_JAVA_17):
            by_script[script_of(glyph)].append(glyph)
    rng = random.Random(0)
    words = []
    for script in sorted(INDIC_SCRIPTS):
        glyphs = by_script[script]
        first = next(glyph for glyph in glyphs if written_sounds(glyph).startswith("k"))
        words += [first + "".join([glyph, *rng.choices(glyphs, k=2)]) for glyph in glyphs]
    spellings = [row["spelling"] for row in read_table("latin")]
    words += [first + spelling for first in ("", "ā") for spelling in spellings]
    assert_same(analyze, " ".join(map(repair, words)))


def test_every_literal_repair(analyze):
    patterns = [row["pattern"] for row in read_table("repairs")]
    literal = [pattern for pattern in patterns if not any(map(str.isascii, pattern))]
    first = {script_of(glyph): glyph for glyph in letters() if written_sounds(glyph)[:1] == "k"}
    assert_same(analyze, " ".join(first[script_of(text)] + text for text in literal))


def test_what_is_known_to_differ(analyze):
    assert analyze("iso", "ऽ") == []
    assert analyze(WORD, "ഉ\u0d4c") == [(0, 2, "ഉ\u0d57")]
    assert analyze(WORD, "𝐛𝐨𝐥𝐝") == [(0, 8, "𝐛𝐨𝐥𝐝")]
