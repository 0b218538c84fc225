"""Reads the lists in a data folder as bilingual phrases, and as words ranked by frequency."""

import gzip
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from anylipi.analyzer import LANGUAGES, find_language, languages_in, script_of, tokenize
from anylipi.errors import InputError
from anylipi.transliteration import readable
from benchmarks.sets import read_sets


class Phrase(NamedTuple):
    """The words of a phrase in an Indic language, and the words of its English or Latin form.

    `is_name` is true for a name, whose Latin form is nearly always a transliteration.
    """

    language: str
    native: list[str]
    latin: list[str]
    is_name: bool


def rows_of(path: Path, *, header: bool = True) -> list[list[str]]:
    """Return the cells of a gzipped table."""
    with gzip.open(path, "rt", encoding="utf-8") as file:
        return [line.rstrip("\n").split("\t") for line in file][header:]


def words_of(text: str) -> list[str]:
    """Return a text's readable words, skipping Latin ones with diacritics, which nobody types."""
    tokens = (t for t in tokenize(text) if t.word.isascii() or t.script != "Latin")
    return [word for token in tokens if (word := readable(token.word))]


def queries(data: Path) -> set[str]:
    """Return the Latin queries of every benchmark set, none of which may be trained on."""
    texts = {text for each in read_sets(data, ["*"]) for text in each.queries.values()}
    return {joined for text in texts if (joined := "".join(words_of(text))).isascii()}


def phrases(data: Path) -> list[Phrase]:
    """Return every row of the bilingual lists that is in a supported language."""
    found = []
    for code, native, latin, is_name in _bilingual(data / "training"):
        words = [word for word in words_of(native) if not word.isascii()]
        if words and (language := _language(code, script_of(words[0]))):
            own = [word for word in words if script_of(word) == LANGUAGES[language].script]
            spellings = [word for word in words_of(latin) if word.isascii()]
            found.append(Phrase(language, own, spellings, is_name))
    return found


def frequent_words(data: Path, bilingual: list[Phrase]) -> dict[str, list[str]]:
    """Return each language's words, commonest first, by its frequency list or else its phrases."""
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for phrase in bilingual:
        counts[phrase.language].update(set(phrase.native) if not phrase.is_name else ())
    for path in sorted((data / "training").glob("frequency.*")):
        if language := _language(path.name.split(".")[1], ""):
            counts[language] = Counter()
            for text, count in rows_of(path):
                words = words_of(text)
                if len(words) == 1 and script_of(words[0]) == LANGUAGES[language].script:
                    counts[language][words[0]] += int(count)
    return {
        code: sorted(found, key=lambda word: (-found[word], word))
        for code, found in sorted(counts.items())
    }


def _language(code: str, script: str) -> str | None:
    """Return the language's code, or None. With no `code`, assume the script's main language."""
    if not code:
        return next((language.code for language in languages_in(script)), None)
    try:
        return find_language(code.partition("-")[0]).code
    except InputError:
        return None


def _bilingual(folder: Path) -> Iterator[tuple[str, str, str, bool]]:
    for name in ("cldr-subdivisions", "cldr-names"):
        for code, native, english, _ in rows_of(folder / f"{name}.tsv.gz"):
            yield code, native, english, True
    for code, native, english, *keywords in rows_of(folder / "cldr-emoji.tsv.gz"):
        yield code, f"{native} {keywords[0]}", f"{english} {keywords[1]}", False
    for path in sorted(folder.glob("gatitos.*")):
        for english, native in rows_of(path):
            yield path.name.split(".")[1], native, english, False
    for native, forms, *_ in rows_of(folder / "given-names.tsv.gz"):
        for form in forms.split("|"):
            yield "", native, form, True
    for native, latin, *_ in rows_of(folder / "india-local-bodies.tsv.gz"):
        yield "", native, latin, True
    for _, english, hindi, urdu in rows_of(folder / "hindi-urdu.tsv.gz"):
        yield from (("hin", hindi, english, True), ("urd", urdu, english, True))
    for native, latin in rows_of(folder / "nepali.tsv.gz"):
        yield "nep", native, latin, True
    for path in sorted(folder.glob("towns.*")):
        for native, latin in rows_of(path, header=False):
            yield path.name.split(".")[1], native, latin, True
