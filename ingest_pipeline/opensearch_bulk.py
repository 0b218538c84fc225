"""Index a JSON Lines file with opensearch-py's own bulk helper.

python ingest_pipeline/opensearch_bulk.py http://localhost:9200 news articles.jsonl
"""

import json
import sys
from pathlib import Path

from opensearchpy import OpenSearch, helpers

from anylipi import Index

url, name, file = sys.argv[1:]
client = OpenSearch(url, timeout=60)
with Path(file).open(encoding="utf-8") as lines:
    # The actions hold the documents, and the words that are new to the index's vocabulary.
    actions = Index(client, name).actions(json.loads(line) for line in lines if line.strip())
    helpers.bulk(client, actions, max_retries=5, refresh=True)
