"""From the texts of documents to their derived fields and their words."""
