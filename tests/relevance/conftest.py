import uuid
from pathlib import Path

import pytest

from anylipi import Index
from anylipi.files import read_records

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="session")
def sample(servers, client):
    """The name of an index of the bundled sample, which no test may change."""
    name = f"test-{uuid.uuid4().hex[:12]}"
    documents = (record.data for record in read_records(EXAMPLES / "sample.jsonl"))
    Index(client, name).create(["title", "text"]).add(documents)
    yield name
    servers.delete_indices(name)


@pytest.fixture(scope="session")
def sample_judgments():
    return EXAMPLES / "judgments.csv"


@pytest.fixture
def file(tmp_path):
    """`file("a.csv", text)` writes a file and returns its path."""

    def write(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write
