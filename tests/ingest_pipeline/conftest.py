import pytest

from anylipi import Index
from anylipi.ingest_pipeline.reindexing import swap
from tests.ingest_pipeline.stored import CITIES


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    """Files of rejects go to the working folder."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def no_grace(monkeypatch):
    monkeypatch.setattr(swap, "GRACE", 0)


@pytest.fixture
def cities(client, index_name):
    index = Index(client, index_name)
    index.add(CITIES)
    return index
