"""Keeps a query's words as they were typed, for the cluster's own analyzers to read.

That finds a word in a document that was written a moment ago, and needs no vocabulary.
"""

import re

from anylipi.analyzer import tokenize
from anylipi.search.parsing.parse import ParsedQuery
from anylipi.search.planning.plan import Words

# The texts that were typed for each word and for each phrase.
Typed = dict[Words, list[str]]

_PIECE = re.compile(r'[^\s"“”]*')


def as_typed(text: str, parsed: ParsedQuery) -> Typed:
    """Return the texts. An analyzer may keep `5kg` whole, so both 5 and kg have that one too."""
    tokens, found = tokenize(text), Typed()
    words = [token.word for token in tokens]
    rows = {tuple(each.word for each in row) for row in (*parsed.phrases, *parsed.exclusions)}
    for row in (*rows, *((word,) for word in dict.fromkeys(words))):
        for at in (n for n, word in enumerate(words) if word == row[0]):
            if tuple(words[at : at + len(row)]) == row:
                start, end = tokens[at].start, tokens[at + len(row) - 1].end
                wider = _PIECE.findall(text[:start][::-1])[0][::-1] + text[start:end]
                wider = wider.lstrip("-") + _PIECE.findall(text[end:])[0]
                found[row] = list(dict.fromkeys([text[start:end], wider]))
                break
    return found
