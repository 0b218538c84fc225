"""The JSON bodies that the API returns. Their docstrings and descriptions go into OpenAPI.

Generated clients take their type names from these classes, so do not rename one.
"""

from dataclasses import dataclass, field
from typing import Annotated, Any

from pydantic import Field

from anylipi.search.hits import Hit


@dataclass
class Answer:
    """One page of search results."""

    total: Annotated[
        int, Field(description="The number of matching documents, or with `group` of groups.")
    ]
    approximate: Annotated[
        bool, Field(description="Whether the hits are guesses, made because there were no others.")
    ]
    hits: Annotated[
        list[Hit], Field(description="The hits of this page, best first or in `sort` order.")
    ]
    facets: Annotated[
        dict[str, list[dict[str, Any]]],
        Field(
            description='For each field named in `facet`, a list of `{"value", "count"}` with the '
            "most frequent value first. Absent if no facet was asked for."
        ),
    ] = field(default_factory=dict)
    warnings: Annotated[
        list[str],
        Field(description="What keeps searches from finding all that they should. Absent if none."),
    ] = field(default_factory=list)
    did_you_mean: Annotated[
        str | None,
        Field(
            description="A corrected query, or null if `q` needs none or none was found. "
            "Present only with `did_you_mean=true`."
        ),
    ] = None
    query_id: Annotated[
        str | None,
        Field(description="This search's id, to send with a click. Absent unless it was logged."),
    ] = None


@dataclass
class Dsl:
    """A query for OpenSearch or Elasticsearch. It is a valid `_search` body as it stands."""

    query: Annotated[
        dict[str, Any],
        Field(
            description="The query DSL. It reveals no word that occurs only in documents hidden "
            "by `filter` or by the index's alias."
        ),
    ]


@dataclass
class Suggestions:
    """Completions of a partly typed query."""

    suggestions: Annotated[
        list[str], Field(description="Whole queries with the last word completed, best first.")
    ]


@dataclass
class Health:
    """The state of a working service."""

    status: Annotated[
        str,
        Field(
            description="`ok`, or `degraded` if there are warnings. A failure is a 503 response."
        ),
    ]
    index: Annotated[str, Field(description="The index or alias that the service searches.")]
    documents: Annotated[int, Field(description="The number of searchable documents.")]
    warnings: Annotated[
        list[str],
        Field(description="Why searches find less, such as a lost vocabulary. Absent if none."),
    ] = field(default_factory=list)
    lag: Annotated[
        int | None,
        Field(description="The documents that `attach` has yet to read. Absent unless attached."),
    ] = None
    lag_seconds: Annotated[
        float | None,
        Field(description="The longest that any of them can have waited. Absent unless attached."),
    ] = None


@dataclass
class Rejection:
    """A document that was not indexed."""

    position: Annotated[int, Field(description="Its position in the request's array, from 0.")]
    reason: Annotated[str, Field(description="Why it was rejected.")]


@dataclass
class Added:
    """The outcome of adding documents."""

    count: Annotated[int, Field(description="The number of documents added or replaced.")]
    rejected: Annotated[
        list[Rejection], Field(description="The documents that were not indexed, in request order.")
    ]


@dataclass
class Deleted:
    """The outcome of deleting a document."""

    count: Annotated[
        int,
        Field(
            description="The number of documents deleted. It is 1, unless the service's alias "
            "covers several indices that have the id."
        ),
    ]


@dataclass
class Refusal:
    """An error."""

    detail: Annotated[
        str, Field(description="The cause, as plain text that can be shown to users.")
    ]


ERROR_RESPONSES: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": Refusal, "description": "The request is invalid, too large or not allowed."},
    503: {
        "model": Refusal,
        "description": "The service is overloaded, or the cluster or index is unavailable. "
        "Retry after the seconds given in the `Retry-After` header.",
    },
}
