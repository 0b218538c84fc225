"""Write the present format's index, as a cluster holds it, to `format-N.json`.

    python -m tests.formats.make URL

Run it once for each new format. The files of released formats are never made again: they stand for
the indices that users have.
"""

import json
import sys
from pathlib import Path

from opensearchpy import helpers

from anylipi import Index, connect
from anylipi.cluster import Cluster
from anylipi.mappings.inherited import inherited_settings
from anylipi.mappings.metadata import FORMAT
from anylipi.overrides.known_pairs import store_known_pairs
from anylipi.search import known_pairs, weights
from anylipi.search.synonyms.table import Rule
from anylipi.storage import catalog
from tests.ingest_pipeline.stored import ask

NAME = "anylipi-stored-format"
DOCUMENTS = [
    {"id": "lakshmi", "title": "लक्ष्मी पूजा", "by": {"names": ["गीता", "Sita"]}, "year": 1947},
    {"id": "madurai", "title": "மதுரை மீனாட்சி கோயில்"},
    {"id": "kolkata", "title": "কলকাতা শহর"},
    {"id": "lahore", "title": "لاہور"},
    {"id": "mumbai", "title": "मुंबई"},
    {"id": "gandhi", "title": "Mahatma Gandhi"},
]
# From format 2 on.
PRICED = {"id": "chilli", "title": "लाल मिर्च", "price": "₹ 1,200", "on": "25/12/2020"}


def dump(client, index):
    (found,) = ask(client, "GET", f"/{index}", flat_settings=True).values()
    hits = ask(client, "POST", f"/{index}/_search", {"size": 10_000})["hits"]["hits"]
    settings = inherited_settings(found["settings"])
    return {
        "body": {"settings": settings, "mappings": found["mappings"]},
        "documents": {hit["_id"]: hit["_source"] for hit in hits},
    }


def restore(client, dumps):
    for index, stored in dumps.items():
        ask(client, "PUT", f"/{index}", stored["body"])
        actions = ({"_id": key, "_source": value} for key, value in stored["documents"].items())
        helpers.bulk(client, actions, index=index, refresh=True)


def main(url):
    client = connect(url)
    index = Index(client, NAME)
    index.add([*DOCUMENTS, PRICED])
    try:
        tuned = weights.Weights({"title": 2.0}).to_json()
        catalog.store_tuning(Cluster(client), NAME, weights.TOPIC, tuned)
        pairs = known_pairs.KnownPairs((("bombay", "मुंबई"),))
        store_known_pairs(Cluster(client), NAME, pairs, [Rule(("lal mirch", "red chilli"))])
        ask(client, "POST", f"/{NAME}-vocabulary/_refresh")
        stored = {name: dump(client, name) for name in (NAME, f"{NAME}-vocabulary")}
    finally:
        index.drop()
    text = json.dumps(stored, ensure_ascii=False, indent=1)
    Path(__file__).with_name(f"format-{FORMAT}.json").write_text(f"{text}\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
