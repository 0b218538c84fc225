"""The servers that a whole test run shares. Each starts when a test first asks for it."""

import os
import shutil
import uuid
from contextlib import ExitStack
from unittest import mock

from anylipi import connect
from anylipi.cluster import Cluster, path
from anylipi.engine import container
from anylipi.engine.local import LocalEngine, wait_until_ready
from tests.servers.distributions import DEFAULT, DISTRIBUTIONS
from tests.servers.nodes import JAVA_OPTIONS, Node, open_folder


class SharedServers(ExitStack):
    def __init__(self):
        super().__init__()
        self._urls = {}
        self._clients = {}
        self._given_url = os.environ.get("ANYLIPI_TEST_URL")
        self._in_docker = bool(os.environ.get("ANYLIPI_TEST_DOCKER"))

    def url(self, kind):
        if kind not in self._urls:
            self._urls[kind] = self._start(kind)
            self._clients[kind] = self.enter_context(connect(self._urls[kind]))
        return self._urls[kind]

    def client(self, kind):
        self.url(kind)
        return self._clients[kind]

    def delete_indices(self, prefix):
        for client in self._clients.values():
            cluster = Cluster(client)
            every = {"expand_wildcards": "all"}
            # By name, because Elasticsearch refuses to delete by pattern.
            for name in cluster.request("GET", f"/{prefix}*/_alias", params=every):
                cluster.request("DELETE", path(name))

    def _start(self, kind):
        if kind == DEFAULT and self._given_url:
            return self._given_url
        if self._in_docker:
            return self._start_container(DISTRIBUTIONS[kind])
        if kind != DEFAULT:
            return self.enter_context(Node(kind)).url
        engine = LocalEngine(open_folder())
        self.callback(shutil.rmtree, engine.home)
        self.callback(engine.stop)
        with mock.patch.dict(os.environ, OPENSEARCH_JAVA_OPTS=" ".join(JAVA_OPTIONS)):
            return engine.start()

    def _start_container(self, distribution):
        heap = "-Xms512m -Xmx512m"
        environment = {**container.OPENSEARCH_ENVIRONMENT, "OPENSEARCH_JAVA_OPTS": heap}
        if distribution.is_elasticsearch:
            environment = {name: value for name, value in environment.items() if "." in name}
            environment |= {"xpack.security.enabled": "false", "ES_JAVA_OPTS": heap}
        name = f"anylipi-test-{uuid.uuid4().hex[:12]}"
        server = container.Container(name, distribution.image, environment)
        self.callback(server.stop)
        server.launch()
        return wait_until_ready(server)
