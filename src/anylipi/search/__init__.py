"""Turns a query's text into query DSL, runs it, and highlights the hits.

`anylipi.index` calls `searcher.Searcher`, which runs four stages, each in its own folder:
`parsing`, `planning`, `ranking` and `highlighting`. A plan is the slow part and uses no weights, so
tuning can plan once and try many.

Terms used throughout:

- repaired word: a token after normalization by `anylipi.analyzer.repair`.
- vocabulary: the companion index that stores an index's words. The lexicon is its copy in memory.
- unlisted document: one that was indexed without adding its words to the vocabulary.
- visible: in a document that the user's role, the alias and the search's filters allow.
- try: a search first tries confident matches, and guesses only if those give no hit.

`state`, `views` and `vocabulary` keep what is known of an index fresh. `weights` holds the numbers
that an index may tune, and `parameters` the constants. `columns` has filters, sorting and facets,
and `suggest` has autocomplete and did-you-mean. docs/matching.md works through an example.
"""
