"""Tests against stubs of serverless services, which forward what they support to a real server."""

import re
from urllib.parse import urlsplit

import pytest

from anylipi import ClusterError, Index, connect
from anylipi.ingest_pipeline.reindexing import swap
from tests.ingest_pipeline.stored import CITIES, ask, found, indices
from tests.servers.stand_ins import Proxy

_AMAZON_ROUTES = re.compile(
    r"/(_aliases|_bulk|_mapping|_msearch"
    r"|[^_/][^/]*(/(_alias|_count|_field_caps|_mapping|_mget|_search|_settings|(_doc|_update)/.+))?)"
)


def refusal(status, reason):
    return status, {"error": {"type": "illegal_argument_exception", "reason": reason}}


def amazon(route, params, body):
    if not _AMAZON_ROUTES.fullmatch(route) or "scroll" in params:
        return 404, ""
    return refusal(400, "true refresh policy is not supported.") if "refresh" in params else None


def elastic(route, params, body):
    if route.startswith(("/_cluster", "/_nodes", "/_cat")):
        return refusal(410, "not available when running in serverless mode")
    if "routing" in params or re.search(rb'"routing"|"_routing":|number_of_shards', body):
        return refusal(400, "not allowed when running in serverless mode")
    return None


class Service(Proxy):
    def answer(self, request):
        status, answer = super().answer(request)
        if request.method == "GET" and urlsplit(request.path).path.endswith("/_settings"):
            for each in answer.values():
                each["settings"].pop("index.number_of_shards", None)
        return status, answer


def test_amazon_serverless_supports_all_but_a_reindex(opensearch_url, client, index_name, caplog):
    with Service(opensearch_url, amazon) as service:
        index = Index(connect(service.url), index_name)
        assert index.add(CITIES).count == 3
        index.update("1", {"name": "पुणे"})
        assert index.delete("3") == 1
        assert caplog.text.count("become searchable later") == 1
        # The real service refreshes on its own schedule.
        ask(client, "POST", f"/{index_name}*/_refresh")
        for query in ("pune", "madurai tamil", "kolkata"):
            assert found(index, query) == found(Index(client, index_name), query)
        assert (found(index, "pune"), index.suggest("madur")) == (["1"], ["மதுரை"])
        before = indices(client, index_name)
        with pytest.raises(ClusterError, match="this cluster does not offer"):
            index.reindex()
        assert indices(client, index_name) == before
        index.drop()
    assert indices(client, index_name) == []


def test_a_cluster_with_no_scroll_is_left_as_it_was(opensearch_url, client, index_name):
    Index(client, index_name).add(CITIES)
    with Service(opensearch_url, lambda _, params, __: "scroll" in params and (404, "")) as service:
        index = Index(connect(service.url), index_name)
        with pytest.raises(ClusterError, match="must scroll"):
            index.reindex()
    assert indices(client, index_name) == [index_name, f"{index_name}-vocabulary"]


def test_elastic_serverless_supports_everything(opensearch_url, client, index_name, monkeypatch):
    monkeypatch.setattr(swap, "GRACE", 0)
    with Service(opensearch_url, elastic) as service:
        index = Index(connect(service.url), index_name)
        index.add(CITIES)
        index.update("1", {"name": "पुणे"})
        assert (index.delete("3"), index.reindex()) == (1, 2)
        assert (found(index, "pune"), index.suggest("madur")) == (["1"], ["மதுரை"])
        index.drop()
    assert indices(client, index_name) == []


def test_a_service_that_chooses_its_own_codec(opensearch_url, index_name):
    def own_codec(route, params, body):
        return refusal(400, "unknown setting [index.codec]") if b"index.codec" in body else None

    with Service(opensearch_url, own_codec) as service:
        index = Index(connect(service.url), index_name)
        assert index.add(CITIES).count == 3
        assert found(index, "madurai")
