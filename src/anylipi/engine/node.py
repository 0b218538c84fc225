"""Runs the local engine as a plain process."""

import os
import shlex
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import psutil

from anylipi.engine.archives import OPENSEARCH
from anylipi.engine.java import find_java
from anylipi.engine.process import ServerProcess, server_can_enter

# Under root the server runs as `nobody`. Its files go here if that user cannot enter the home
# folder.
OPEN_FOLDER = Path("/var/lib/anylipi")
PORTS_TO_TRY = 100
# A quarter of the memory leaves the rest to the page cache, which holds the indices.
HEAP_SHARE = 0.25
MIN_HEAP_MB, MAX_HEAP_MB = 512, 2048

SETTINGS = {
    "network.host": "127.0.0.1",
    # A nearly full laptop disk would otherwise turn every index read-only.
    "cluster.routing.allocation.disk.threshold_enabled": "false",
    # The real-memory breaker counts garbage too, and the parallel collector leaves garbage until
    # the heap is full.
    "indices.breaker.total.use_real_memory": "false",
}
SINGLE_NODE = {"discovery.type": "single-node", "cluster.default_number_of_replicas": "0"}

# We start Java ourselves. The stock script needs bash, runs three more JVMs to arrive at these
# options, and asks for a vector module that our runtime lacks.
_JAVA_OPTIONS = (
    # Longer pauses than the stock G1, for less processor time and memory on a small machine.
    "-XX:+UseParallelGC",
    "-XX:+ExitOnOutOfMemoryError",
    "-XX:-UsePerfData",
    "-Xss1m",
    "-Dfile.encoding=UTF-8",
    "-Djava.awt.headless=true",
    "-Djna.nosys=true",
    "-Dio.netty.noUnsafe=true",
    "-Dio.netty.noKeySetOptimization=true",
    "-Dio.netty.recycler.maxCapacityPerThread=0",
    "-Dio.netty.allocator.numDirectArenas=0",
    "-Dlog4j.shutdownHookEnabled=false",
    "-Dlog4j2.disable.jmx=true",
    "-Djava.locale.providers=SPI,CLDR",
    "-Dorg.apache.lucene.store.MMapDirectory.sharedArenaMaxPermits=1",
    "-Dopensearch.distribution.type=zip",
    "-Dopensearch.bundled_jdk=false",
    "-XX:+UseCompactObjectHeaders",
    "-javaagent:agent/opensearch-agent.jar",
    "--add-opens=java.base/java.nio=ALL-UNNAMED",
    "--enable-native-access=ALL-UNNAMED",
)


class Node:
    """Manages the OpenSearch process whose files are under `home`."""

    def __init__(self, home: Path) -> None:
        self._link = home / "engine"
        self._process = ServerProcess(self._link.resolve() / "node")

    def is_alive(self) -> bool:
        return self._process.find() is not None

    def launch(self, port: int) -> None:
        """Install what is missing, and start the server on the first free port from `port`."""
        folder = self._make_folder()
        server = folder / OPENSEARCH.name
        OPENSEARCH.unpack(server)
        self._process = ServerProcess(folder / "node")
        self._process.prepare(server)
        self._ports_file.unlink(missing_ok=True)
        settings = {
            **SETTINGS,
            **SINGLE_NODE,
            "cluster.name": "anylipi",
            "node.name": "local",
            # The server picks the port and writes it to a file, so no other process can take it
            # between our check and its bind.
            "http.port": f"{port}-{port + PORTS_TO_TRY - 1}",
            "transport.port": "0",
            "node.portsfile": "true",
        }
        options = shlex.split(os.environ.get("OPENSEARCH_JAVA_OPTS", ""))
        command = opensearch_command(find_java(folder), server, self._process, settings, options)
        self._process.launch(command, server, {})

    def url(self) -> str | None:
        """Return the server's URL, or None if it is not listening yet."""
        try:
            return f"http://{self._ports_file.read_text().split()[0]}"
        except (FileNotFoundError, IndexError):
            return None

    def stop(self) -> None:
        self._process.stop()

    def output(self) -> str:
        return self._process.log.read_text("utf-8", "replace")

    @property
    def log_location(self) -> str:
        return str(self._process.log)

    @property
    def _ports_file(self) -> Path:
        return self._process.folder / "logs" / "http.ports"

    def _make_folder(self) -> Path:
        if not os.path.lexists(self._link) and not server_can_enter(self._link.parent):
            OPEN_FOLDER.mkdir(parents=True, exist_ok=True)
            OPEN_FOLDER.chmod(0o755)
            self._link.symlink_to(tempfile.mkdtemp(prefix="engine-", dir=OPEN_FOLDER))
            print(
                f"OpenSearch does not run as root, and {self._link.parent} is closed to other "
                f"users, so the engine's files go to {self._link.resolve()}.",
                file=sys.stderr,
            )
        folder = self._link.resolve()
        folder.mkdir(parents=True, exist_ok=True)
        folder.chmod(0o755)
        return folder


def opensearch_command(
    java: Path,
    server: Path,
    process: ServerProcess,
    settings: Mapping[str, str],
    java_options: Sequence[str],
) -> list[str]:
    """Return the command that runs a node from `server`. `java_options` override our defaults."""
    folder = process.folder
    share = int(psutil.virtual_memory().total * HEAP_SHARE) >> 20
    heap = min(max(share, MIN_HEAP_MB), MAX_HEAP_MB)
    sets_heap = any(option.startswith(("-Xms", "-Xmx")) for option in java_options)
    paths = {"path.data": folder / "data", "path.logs": folder / "logs"}
    return [
        str(java),
        *_JAVA_OPTIONS,
        *(() if sets_heap else (f"-Xms{heap}m", f"-Xmx{heap}m")),
        *java_options,
        f"-XX:ErrorFile={folder / 'logs' / 'crash.log'}",
        f"-Djava.io.tmpdir={folder / 'tmp'}",
        f"-Dopensearch.path.home={server}",
        f"-Dopensearch.path.conf={folder / 'config'}",
        *("-cp", str(Path("lib", "*")), "org.opensearch.bootstrap.OpenSearch"),
        *(f"-E{name}={value}" for name, value in {**settings, **paths}.items()),
    ]
