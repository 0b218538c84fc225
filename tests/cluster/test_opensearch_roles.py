"""The manual's roles for OpenSearch's security plugin allow all that each is said to do.

The test servers do not have the plugin. A stand-in gives each request the name of its action, and
denies those that the role lacks.
"""

import json
import re
from fnmatch import fnmatchcase

import pytest

from anylipi import ClusterError, Index, connect
from anylipi.ingest_pipeline.reindexing import swap
from tests.ingest_pipeline.stored import CITIES, found, indices
from tests.servers.secured import documented_roles
from tests.servers.stand_ins import Proxy

# The parts of the plugin's action groups that matter here, from its documentation.
_READS = ["indices:data/read/mget", "indices:data/read/msearch", "indices:data/read/scroll"]
GROUPS = {
    "cluster_composite_ops_ro": _READS,
    "cluster_composite_ops": [*_READS, "indices:data/write/bulk", "indices:admin/aliases*"],
    "read": ["indices:data/read*"],
    "write": ["indices:data/write*", "indices:admin/mapping/put"],
    "manage": ["indices:monitor/*", "indices:admin/*"],
}
ON_THE_CLUSTER = [*_READS, "indices:data/write/bulk", "indices:data/read/scroll/clear"]
# A method and a route, in which the index is NAME, and its action after `indices:`.
ACTIONS = {
    "GET NAME": "admin/get",
    "PUT NAME": "admin/create",
    "DELETE NAME": "admin/delete",
    "GET NAME/_mapping": "admin/mappings/get",
    "GET _mapping": "admin/mappings/get",
    "PUT NAME/_mapping": "admin/mapping/put",
    "GET NAME/_settings": "monitor/settings/get",
    "PUT NAME/_settings": "admin/settings/update",
    "PUT NAME/_block": "admin/block/add",
    "POST NAME/_refresh": "admin/refresh",
    "POST _aliases": "admin/aliases",
    "GET NAME/_count": "data/read/search",
    "POST NAME/_search": "data/read/search",
    "POST _search": "data/read/scroll",
    "DELETE _search": "data/read/scroll/clear",
    "POST _msearch": "data/read/msearch",
    "POST NAME/_mget": "data/read/mget",
    "GET NAME/_doc": "data/read/get",
    "PUT NAME/_doc": "data/write/index",
    "DELETE NAME/_doc": "data/write/delete",
    "POST NAME/_update": "data/write/update",
    "POST _bulk": "data/write/bulk",
}


class Plugin(Proxy):
    def __init__(self, url, role, index):
        super().__init__(url, lambda *_: None)
        text = json.dumps(documented_roles("index_permissions")[role])
        self._role = json.loads(text.replace("people", index))
        self.denied = []

    def answer(self, request):
        steps = request.path.partition("?")[0].split("/")[1:]
        if steps[0] in ("", "_security") or self._allows(request, steps):
            return super().answer(request)
        self.denied.append(f"{request.method} {request.path}")
        return 403, {"error": {"type": "security_exception", "reason": "no permissions"}}

    def _allows(self, request, steps):
        route = steps[0] if steps[0].startswith("_") else "/".join(["NAME", *steps[1:2]])
        action = f"indices:{ACTIONS[f'{request.method} {route}']}"
        names = {"_mapping": ["*"]}.get(route, steps[:1] if route.startswith("NAME") else [])
        if route in ("_msearch", "_bulk", "_aliases"):
            names = re.findall(r'\{"_?index":"([^"]+)"', request.body.decode())
        if action in ON_THE_CLUSTER and not _grants(self._role["cluster_permissions"], action):
            return False
        return all(
            any(
                _grants(grant["allowed_actions"], action) and _grants(grant["index_patterns"], name)
                for grant in self._role["index_permissions"]
            )
            for name in names
        )


def _grants(names, asked):
    return any(fnmatchcase(asked, each) for name in names for each in GROUPS.get(name, [name]))


def test_each_role_may_do_its_work_and_no_more(opensearch_url, client, index_name, monkeypatch):
    monkeypatch.setattr(swap, "GRACE", 0)
    roles = [f"anylipi_{each}" for each in ("owner", "writer", "reader")]
    owning, writing, reading = (Plugin(opensearch_url, role, index_name) for role in roles)
    with owning, writing, reading:
        owner, writer, reader = (
            Index(connect(each.url), index_name) for each in (owning, writing, reading)
        )
        owner.add(CITIES)
        owner.weights.store({"iso": 0.3})
        owner.known_pairs.store(synonyms=["mayanagari, mumbai"])
        owner.reindex()
        writer.add([{"id": "4", "name": "पुणे", "price": "₹ 5"}])
        writer.update("4", {"name": "नाशिक"})
        assert writer.delete("2") == 1
        assert (found(reader, "mayanagari"), reader.suggest("nash")) == (["1"], ["नाशिक"])
        assert reader.search("", filters="state:west bengal", facets="state").total == 1
        assert reading.denied == writing.denied == []
        for refused in (lambda: reader.add(CITIES), writer.drop):
            with pytest.raises(ClusterError, match="this needs the privilege"):
                refused()
        owner.drop()
        assert owning.denied == indices(client, index_name) == []
