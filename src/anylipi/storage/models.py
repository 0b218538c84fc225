"""Stores and loads an index's spelling model. A user's own model is kept in the vocabulary."""

import base64

from anylipi.cluster import Cluster, roles
from anylipi.mappings import vocabulary
from anylipi.mappings.metadata import IndexMetadata
from anylipi.storage.vocabularies import read_field, request_document
from anylipi.transliteration import Model
from anylipi.transliteration.model_file import from_bytes, shipped_model, to_bytes

# The shipped model of each index format. A released format keeps its model.
_SHIPPED = {1: 1, 2: 2, 3: 2}


def store_model(cluster: Cluster, metadata: IndexMetadata, model: Model) -> None:
    """Store the user's own model in the vocabulary, so that searchers need no model file."""
    stored = {vocabulary.MODEL: base64.b64encode(to_bytes(model)).decode()}
    with roles.needing(roles.WRITE, metadata.vocabulary):
        request_document(
            cluster, "PUT", metadata.vocabulary, vocabulary.MODEL_ID + model.name, stored
        )


def model_of(cluster: Cluster, metadata: IndexMetadata) -> Model:
    """Return the index's own model, or the shipped one if it has none or its own is missing."""
    if metadata.own_model:
        name = vocabulary.MODEL_ID + metadata.model
        with roles.needing(roles.READ, metadata.vocabulary):
            stored = read_field(cluster, metadata.vocabulary, name, vocabulary.MODEL)
        if stored:
            return from_bytes(base64.b64decode(stored), f"the model of {metadata.index!r}")
    return shipped_for(metadata)


def shipped_for(metadata: IndexMetadata) -> Model:
    """Return the shipped model that goes with this index's format."""
    return shipped_model(_SHIPPED[max(metadata.format, 1)])
