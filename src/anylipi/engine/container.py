"""Runs a server in a container of its official image, through the `docker` SDK."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from typing import Any

from anylipi.engine.archives import OPENSEARCH
from anylipi.errors import AnylipiError

LABEL = "anylipi.engine"
OPENSEARCH_IMAGE = f"opensearchproject/opensearch:{OPENSEARCH.version}"
OPENSEARCH_DATA = "/usr/share/opensearch/data"
OPENSEARCH_ENVIRONMENT = {
    "discovery.type": "single-node",
    "cluster.routing.allocation.disk.threshold_enabled": "false",
    # Security can be off because the port is published on loopback only.
    "DISABLE_SECURITY_PLUGIN": "true",
    "DISABLE_INSTALL_DEMO_CONFIG": "true",
}
STOP_TIMEOUT = 30
_HTTP_PORT = "9200/tcp"


class Container:
    """Manages the container called `name`. The folder `data`, if given, is a lasting volume."""

    def __init__(
        self, name: str, image: str, environment: Mapping[str, str], data: str | None = None
    ) -> None:
        self._name = name
        self._image = image
        self._environment = dict(environment)
        self._volumes = {name: {"bind": data, "mode": "rw"}} if data else {}
        self.log_location = f"the output of `docker logs {name}`"

    def is_alive(self) -> bool:
        with _daemon() as docker:
            container = self._find(docker)
            return container is not None and container.status == "running"

    def launch(self, port: int | None = None) -> None:
        """Start a new container on this loopback port, or on any port if that one is taken."""
        with _daemon() as docker:
            if not docker.images.list(self._image):
                print(f"Pulling {self._image}, once.", file=sys.stderr)
                docker.images.pull(self._image)
            if (stale := self._find(docker)) is not None:
                stale.remove(force=True)
            docker.containers.create(
                self._image,
                name=self._name,
                labels=[LABEL],
                environment=self._environment,
                ports={_HTTP_PORT: ("127.0.0.1", port if port and _is_free(port) else None)},
                volumes=self._volumes,
            ).start()

    def url(self) -> str | None:
        """Return the URL of the server's published port, or None if there is none yet."""
        with _daemon() as docker:
            container = self._find(docker)
            published = container and container.ports.get(_HTTP_PORT)
            return f"http://127.0.0.1:{published[0]['HostPort']}" if published else None

    def stop(self) -> None:
        with _daemon() as docker:
            if (container := self._find(docker)) is not None:
                container.stop(timeout=STOP_TIMEOUT)
                container.remove()

    def output(self) -> str:
        with _daemon() as docker:
            container = self._find(docker)
            return str(container.logs().decode("utf-8", "replace")) if container else ""

    def _find(self, docker: Any) -> Any:
        from docker.errors import NotFound

        try:
            container = docker.containers.get(self._name)
        except NotFound:
            return None
        if LABEL not in container.labels:
            raise AnylipiError(f"The container {self._name} was not made by anylipi. Rename it.")
        return container


@contextmanager
def _daemon() -> Iterator[Any]:
    try:
        from docker import from_env
        from docker.errors import APIError, DockerException
    except ImportError:
        raise AnylipiError("Docker needs a package: pip install docker") from None
    try:
        with closing(from_env()) as docker:
            yield docker
    except APIError as error:
        raise AnylipiError(f"Docker refused: {error.explanation}") from error
    except (DockerException, OSError) as error:
        raise AnylipiError(
            f"Cannot reach Docker. Start it, or run `anylipi engine start --no-docker`. ({error})"
        ) from error


def _is_free(port: int) -> bool:
    import socket

    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError:
        return False
    return True
