"""What keeps the searches of an index from finding all that they should."""

import math

from anylipi.ingest_pipeline.attaching.lag import Lag, lag_of
from anylipi.search.plain_writes import outdated_warning
from anylipi.search.searcher import Searcher


def current_warnings(searcher: Searcher) -> list[str]:
    """Return the index's warnings as of now."""
    state = searcher.with_state(lambda state: state)
    outdated = outdated_warning(searcher.cluster, state.view, state.sizes)
    return [*state.warnings, *filter(None, [outdated])]


def current_lag(searcher: Searcher) -> Lag | None:
    """Return how far `attach` is behind, or None if the name is not attached."""
    is_attached = searcher.state(math.inf).view.is_attached
    return lag_of(searcher.cluster, searcher.name) if is_attached else None
