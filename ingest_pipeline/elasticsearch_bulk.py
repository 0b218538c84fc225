"""Index a JSON Lines file with the Elasticsearch client's own bulk helper.

python ingest_pipeline/elasticsearch_bulk.py http://localhost:9200 news articles.jsonl
"""

import json
import sys
from pathlib import Path

from elasticsearch import Elasticsearch, helpers

from anylipi import Index

url, name, file = sys.argv[1:]
client = Elasticsearch(url, request_timeout=60)
with Path(file).open(encoding="utf-8") as lines:
    # The actions hold the documents, and the words that are new to the index's vocabulary.
    actions = Index(client, name).actions(json.loads(line) for line in lines if line.strip())
    helpers.bulk(client, actions, max_retries=5, refresh=True)
