"""The results of a search: `Results` holds `Hit`s, and each `Hit` holds `Match`es."""

from dataclasses import dataclass, field
from typing import Any

# The ids and scores of a query's hits, best first.
Ranking = list[tuple[str, float]]


@dataclass(frozen=True)
class Match:
    """Explains one highlighted word: which query word found it, and how.

    - `query`: the query word as it was typed, or several words with spaces if they matched as one.
    - `word`: the word as the document writes it.
    - `field`: the dotted name of the field that contains it.
    - `tier`: the method that matched. 1 is the word itself or a rule-based key. 2 is a Latin
      spelling that the model stored with the document. 3 is query expansion, mostly from the
      index's vocabulary.
    - `kind`: how the two words are related; see below.
    - `weight`: the multiplier of the query word's score, before the field's own weight. The typed
      word has 1, and the best other spelling in each script has 0.9 by default.
    - `approximate`: whether the match is only a guess. The two words may then be different ones.

    `kind` is one of these in tier 1:

    - `"typed"`: the same word, after case folding and Unicode repair.
    - `"modified ISO"`: the same rule-based romanization.
    - `"IndicSOUNDEX"`: the same phonetic code.

    In tier 2 it is always `"spelling"`: the words share a likely Latin spelling, or its key. In
    tier 3 it is one of these:

    - `"sound"`: the same word in another script or spelling, as मदुरै is for `madurai`.
    - `"inflection"`: the same word with another ending, as மதுரையில் is for `madurai`.
    - `"initials"`: an acronym by its letters' names (आईपीएल for `IPL`), or an initial and a full
      name that match each other.
    - `"short form"`: a listed abbreviation and its full form, such as `kr` and `kumar`.
    - `"joined"`: one word for several query words, as ಶಿವಕುಮಾರ್ is for `shiv kumar`.
    - `"split"`: several words for one query word, as राम प्रसाद is for `ramprasad`. Each of them
      has a `Match` of its own.
    - `"compound"`: the query word is a part of it, as दोसा is of मसालादोसा.
    - `"dropped vowels"`: the query word leaves vowels out, as `hydrbd` does.
    - `"typo"`: the query word has one typo, as `bhopsl` does.
    - `"known pair"`: a known pair, a synonym or a built-in convention relates the words.
    - `"prefix"`: the word starts with the letters or the sounds of the query's last word.
    """

    query: str
    word: str
    field: str
    tier: int
    kind: str
    weight: float
    approximate: bool = False


@dataclass(frozen=True)
class Hit:
    """One document that a search found.

    - `id`: the document's `_id`.
    - `score`: its relevance. Scores are comparable only within one query.
    - `source`: the document as it was indexed, without anylipi's derived fields.
    - `highlights`: a list of fragments for each field that has a match. They are escaped HTML, with
      matches in `<mark>`. A passage, or a text of up to 400 characters, is one fragment. A longer
      text gives up to three.
    - `matches`: a `Match` that explains each distinct marked word.
    - `decoded`: for each searched field that is stored in a legacy font such as Kruti Dev, its
      texts in Devanagari.
    """

    id: str
    score: float
    source: dict[str, Any]
    highlights: dict[str, list[str]]
    matches: list[Match]
    decoded: dict[str, list[str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Results:
    """One page of a search's results.

    - `total`: the exact number of documents that match, on all pages.
    - `hits`: this page's `Hit`s, best first or in the requested sort order.
    - `facets`: for each requested facet field, a list of `{"value": ..., "count": ...}` with the
      commonest value first. It is empty if no facet was requested.
    - `approximate`: whether the hits are guesses, which a search makes only if it has no others.
    """

    total: int
    hits: list[Hit]
    facets: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    approximate: bool = False


def to_json(results: Results) -> dict[str, Any]:
    """Return the JSON that the command and the API print. It has `facets` only if there are any."""
    hits = [vars(hit) | {"matches": list(map(vars, hit.matches))} for hit in results.hits]
    found = {"total": results.total, "approximate": results.approximate, "hits": hits}
    return found | ({"facets": results.facets} if results.facets else {})
