"""Limits a rewriter to the terms of visible documents, for query DSL that a caller gets to see.

A visible word may have a term that only hidden documents hold, as kumar has in `kumar.secret`.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import product

from anylipi.cluster import Cluster
from anylipi.lexicon.words import TrieLexicon
from anylipi.search.dsl import Filters
from anylipi.search.own_fields.rewriter import Rewriter
from anylipi.search.own_fields.terms import TermTable
from anylipi.search.parameters import MOST_OWN_TERMS
from anylipi.search.planning.counter import DocumentCounter
from anylipi.search.planning.plan import Frequencies
from anylipi.storage.targets import Target


def public_rewriter(
    own: Rewriter, visible: Frequencies, cluster: Cluster, target: Target, filters: Filters
) -> Rewriter:
    """Return the rewriter for `Index.query`, whose `visible` texts are already known."""
    named = [
        (word, field, term.text)
        for text, fields in visible.items()
        for field, word in product(fields, text.split())
        for term in own.table.of(field, word).terms[:MOST_OWN_TERMS]
    ]
    fields_of = defaultdict[str, set[str]](set)
    for _, field, term in named:
        fields_of[term].add(field)
    literal = Rewriter(own.layouts, TermTable(TrieLexicon()), own.documents)
    found, _ = DocumentCounter(cluster, target, filters, literal).count(fields_of)
    allowed = {word: set[tuple[str, str]]() for word, _, _ in named}
    for word, field, term in named:
        if field in found.get(term, ()):
            allowed[word].add((field, term))
    return replace(own, visible=allowed, is_embeddable=True)
