"""Record linkage: the rows of a list looked up in an index, column against field."""
