"""The API's query parameters, with their limits and their descriptions for OpenAPI."""

import re
from typing import Annotated, Any

from fastapi import Depends, Query, Request
from pydantic import StringConstraints

from anylipi.errors import InputError
from anylipi.relevance.options import SearchOptions
from anylipi.search.parameters import MAX_RESULTS
from anylipi.search.ranking.terms import Mode
from anylipi.search.suggest.parameters import MAX_SUGGESTIONS

# These are lower than the library's limits, because one slow request delays other callers.
MAX_QUERY_LENGTH, MAX_SIZE, MAX_FILTERS, MAX_FILTER_LENGTH = 1000, 100, 32, 512
# How often `field`, `sort` and `facet` may each be repeated.
MAX_FIELDS = 16
# OpenSearch and Elasticsearch allow no longer document id.
MAX_ID_LENGTH = 512

_QUERY = 'The words to find, in any script or romanization. `"a phrase"` and `-excluded` work too.'
_Values = tuple[Annotated[str, StringConstraints(max_length=MAX_FILTER_LENGTH)], ...]


def _text(description: str) -> Any:
    return Query(max_length=MAX_QUERY_LENGTH, description=description)


def _repeated(name: str, description: str, limit: int = MAX_FIELDS) -> Any:
    return Query(alias=name, max_length=limit, description=description)


QueryText = Annotated[str, _text(_QUERY)]
OptionalQueryText = Annotated[
    str | None, _text(f"{_QUERY} Required, unless there is a `filter`, `sort` or `facet`.")
]
TypedText = Annotated[str, _text("What the user has typed so far.")]
PageSize = Annotated[int, Query(ge=0, le=MAX_SIZE, description="The number of hits to return.")]
SuggestionCount = Annotated[
    int, Query(ge=1, le=MAX_SUGGESTIONS, description="The most suggestions to return.")
]
Offset = Annotated[
    int,
    Query(
        ge=0,
        le=MAX_RESULTS,
        description="The number of hits to skip, for paging. "
        f"`offset` plus `size` may not exceed {MAX_RESULTS:,}.",
    ),
]
Filters = Annotated[
    _Values,
    _repeated(
        "filter",
        "Use only documents that pass this filter: `FIELD:VALUE`, or a bound with `>`, `>=`, `<` "
        "or `<=`, such as `year>=1990`. Repeat it for more filters. Values of the same field are "
        "combined with OR, and everything else with AND.",
        MAX_FILTERS,
    ),
]
SearchedFields = Annotated[
    _Values,
    _repeated(
        "field",
        "Search only this field, which may have a weight: `name^3`. Repeat it for more. "
        "Default: all searched fields.",
    ),
]
SortFields = Annotated[
    _Values,
    _repeated(
        "sort",
        "Sort by a field instead of by relevance: `FIELD` for ascending, or `FIELD:desc`. "
        "Repeat it to break ties. `_score` sorts by relevance.",
    ),
]
FacetFields = Annotated[
    _Values,
    _repeated(
        "facet", "Count this field's values over all matching documents. Repeat it for more."
    ),
]
DidYouMean = Annotated[
    bool, Query(description="Also return `did_you_mean`, a spelling correction of `q`.")
]
Prefix = Annotated[
    bool, Query(description="Let the last word be unfinished, for search as you type.")
]
AllWords = Annotated[
    bool,
    Query(
        description="Require every word to match, except function words such as `the` or `hai`. "
        "By default one word is enough."
    ),
]
MinMatch = Annotated[
    float,
    Query(
        ge=0,
        le=1,
        description="Require this share of the words to match, not counting function words. "
        "0.6 suits a question.",
    ),
]
GroupField = Annotated[
    str | None,
    Query(
        max_length=MAX_FILTER_LENGTH,
        description="Keep only the best hit for each value of this field, such as `document`. "
        "`total` and the facets then count groups.",
    ),
]
Session = Annotated[
    str,
    Query(
        max_length=MAX_FILTER_LENGTH,
        description="A random token for one visit. If the service keeps a log, it tells which "
        "search followed which. Only a hash of it is stored.",
    ),
]
Strict = Annotated[
    bool,
    Query(description="Require a confident match of every word: no typos or doubtful spellings."),
]


async def check_spelling(request: Request) -> None:
    """Refuse a near miss such as `filters` or `all-words`, since ignoring it gives wrong hits.

    Any other unknown parameter, such as a cache buster, is ignored.
    """
    for given in request.query_params:
        meant = _BY_LETTERS.get(_letters(given), given)
        if meant != given:
            raise InputError(f"there is no parameter {given!r}; write {meant}")


def _letters(name: str) -> str:
    return re.sub("[^a-z]", "", name.lower()).removesuffix("s")


_NAMES = (
    *("filter", "field", "facet", "sort", "group", "prefix", "strict"),
    *("all_words", "min_match", "did_you_mean"),
)
_BY_LETTERS = {_letters(name): name for name in _NAMES}


# This is async only so that FastAPI does not hand each call to a thread.
async def _match_options(
    filters: Filters = (),
    fields: SearchedFields = (),
    prefix: Prefix = False,
    all_words: AllWords = False,
    strict: Strict = False,
    min_match: MinMatch = 0,
) -> SearchOptions:
    return SearchOptions(Mode(strict, all_words, prefix, fields, min_match), filters)


# The options that decide which documents match.
MatchOptions = Annotated[SearchOptions, Depends(_match_options)]


async def _all_options(
    matching: MatchOptions, sort: SortFields = (), group: GroupField = None
) -> SearchOptions:
    return matching._replace(sort=sort, group=group or None)


# Those, with the order and the grouping of the hits.
AllOptions = Annotated[SearchOptions, Depends(_all_options)]
