"""Query building, the vocabulary, highlights and suggestions."""
