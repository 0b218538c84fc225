"""Each paper's claim beside our measurement: the figures of docs/papers.md."""
