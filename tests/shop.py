"""The shop of the examples, as documents and as an index on three shards."""

import csv
import uuid
from contextlib import contextmanager
from pathlib import Path

from anylipi import Index

FOLDER = Path(__file__).parents[1] / "examples" / "shop"
with (FOLDER / "products.csv").open(encoding="utf-8") as _file:
    PRODUCTS = list(csv.DictReader(_file))


@contextmanager
def open_shop(client):
    index = Index(client, f"test-{uuid.uuid4().hex[:12]}")
    index.create(["name", "description", "brand"], settings={"number_of_shards": 3})
    try:
        assert not index.add(PRODUCTS).rejected
        yield index
    finally:
        index.drop()


def ids(results):
    return [hit.id for hit in results.hits]


def counts(results, field):
    return {each["value"]: each["count"] for each in results.facets[field]}
