import uuid

import pytest

from anylipi import Index


@pytest.fixture(scope="module")
def indexed(client):
    """`indexed(texts)` returns an index of those texts, each with its text as its id."""
    made = []

    def indexed(texts, **options):
        made.append(Index(client, f"test-{uuid.uuid4().hex[:12]}").create(**options))
        assert not made[-1].add({"_id": text, "text": text} for text in texts).rejected
        return made[-1]

    yield indexed
    for index in made:
        index.drop()
