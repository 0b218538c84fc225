"""Add the derived fields to JSON Lines for another indexer, such as Logstash. It needs no cluster.

python ingest_pipeline/jsonl_filter.py title text < articles.jsonl > enriched.jsonl

The arguments are the fields that the index was created with; give none for every text field.
"""

import json
import sys

from anylipi import Processor
from anylipi.files import Rejected, read_records

processor = Processor(sys.argv[1:])
status = 0
for item in read_records("-", rows="."):
    if isinstance(item, Rejected):
        print(f"{item.place}: {item.reason}", file=sys.stderr)
        status = 1
    else:
        print(json.dumps(processor(item.data)))
sys.exit(status)
