"""What users store with an index to change how it is searched: weights, known pairs, synonyms."""
