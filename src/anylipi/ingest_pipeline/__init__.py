"""Documents into a cluster: the processor, the streaming writer, and reindexing."""
