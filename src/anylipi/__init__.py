"""Search across Indic scripts and any romanization on stock OpenSearch and Elasticsearch."""
