"""Nothing that is stored with an index is erased by another process, or on a guess."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from anylipi import Index, connect
from anylipi.mappings.vocabulary import LOCK_ID
from anylipi.storage import locks
from tests.ingest_pipeline.stored import CITIES, ask, found, indices
from tests.servers.stand_ins import Proxy


def test_weights_and_pairs_that_are_stored_at_once_are_all_kept(any_client, index_name):
    (index := Index(any_client, index_name)).add(CITIES)
    with ThreadPoolExecutor(3) as pool:
        for number in range(1, 6):
            pairs = [("mayanagari" * number, "मुंबई")]
            stores = [
                pool.submit(index.weights.store, {"iso": number / 100}),
                pool.submit(index.weights.store, {"soundex": number / 100}),
                pool.submit(index.known_pairs.store, always=pairs),
            ]
            assert [each.result() for each in stores] == [None] * 3
            assert index.known_pairs.get().always == pairs
            assert len(index.weights.history()) == 2 * number


def test_the_lock_of_a_killed_process_expires(client, index_name, monkeypatch):
    monkeypatch.setattr(locks, "LEASE", 0.3)
    (index := Index(client, index_name)).add(CITIES)
    lock = {"index": f"{index_name}-vocabulary", "id": LOCK_ID + index_name}
    client.index(**lock, body={"holder": "killed"})
    index.weights.store({"iso": 0.25})
    assert index.weights.get().iso == 0.25 and not client.exists(**lock)


def only_own_indices(route, params, body):
    """OpenSearch's security plugin denies a request for all indices if the role lacks any."""
    denial = {"type": "security_exception", "reason": "no permissions for [mappings/get]"}
    return (403, {"error": denial}) if route == "/_mapping" else None


@pytest.mark.parametrize("change", ["drop", "store"])
def test_a_role_that_cannot_see_a_clone_leaves_it_whole(
    opensearch_url, client, index_name, change, caplog
):
    (index := Index(client, index_name)).add(CITIES)
    index.known_pairs.store(synonyms=["mayanagari, mumbai"])
    ask(client, "PUT", f"/{index_name}/_settings", {"index.blocks.write": True})
    ask(client, "POST", f"/{index_name}/_clone/{index_name}-clone")
    with Proxy(opensearch_url, only_own_indices) as proxy:
        restricted = Index(connect(proxy.url), index_name)
        if change == "drop":
            restricted.drop()
            assert f"The vocabulary '{index_name}-vocabulary' is kept" in caplog.text
        else:
            restricted.known_pairs.store(synonyms=["calcutta, kolkata"])
    assert (index_name in indices(client, index_name)) == (change == "store")
    assert found(Index(client, f"{index_name}-clone"), "mayanagari") == ["1"]
