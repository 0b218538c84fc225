"""Real nodes that a test can start, kill and restart, alone or as a cluster."""

import shutil
import socket
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import urllib3

from anylipi.engine.local import NO_THAI_TEMPLATE, START_TIMEOUT
from anylipi.engine.node import SETTINGS, opensearch_command
from anylipi.engine.process import ServerProcess
from tests.servers.distributions import DEFAULT, KNOWN

# A test server lives for minutes, so the optimizing compiler would cost more than it returns.
# Verifying its classes, whose archive has a known digest, would take a tenth of each start.
JAVA_OPTIONS = [
    *("-Xms512m", "-Xmx512m", "-XX:TieredStopAtLevel=1"),
    *("-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote"),
]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def open_folder():
    """Return a new folder that a server can enter, which pytest's own are not when run as root."""
    folder = Path(tempfile.mkdtemp(prefix="anylipi-test-")).resolve()
    folder.chmod(0o755)
    return folder


class Node:
    """One node, which keeps its URL and its data across restarts.

    with Node(settings={"http.max_content_length": "64kb"}) as node:
        node.kill()
        node.start()
    """

    def __init__(self, kind=DEFAULT, settings=None):
        self.distribution = KNOWN[kind]
        self.server, self.java = self.distribution.install()
        self.process = ServerProcess(open_folder())
        self.process.prepare(self.server)
        self.settings = {
            **SETTINGS,
            "discovery.type": "single-node",
            "http.port": free_port(),
            "transport.port": free_port(),
            **({"xpack.security.enabled": "false"} if self.distribution.is_elasticsearch else {}),
            **(settings or {}),
        }
        self.url = f"http://127.0.0.1:{self.settings['http.port']}"
        # How this class itself reaches the node. A secured node's test adds credentials.
        self.http = urllib3.PoolManager(retries=False, timeout=START_TIMEOUT)

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.close()
            raise
        return self

    def __exit__(self, *_):
        self.close()

    def configure(self, name, text):
        """Write a file of the node's `config` folder."""
        file = self.process.folder / "config" / name
        file.write_text(text)
        file.chmod(0o644)

    def start(self):
        self.launch()
        self.wait()

    def launch(self):
        """Start the process without waiting for it."""
        if self.distribution is KNOWN[DEFAULT]:
            command = opensearch_command(
                self.java, self.server, self.process, self.settings, JAVA_OPTIONS
            )
            self.process.launch(command, self.server, {})
            return
        folder = self.process.folder
        # The stock options write logs into the server's folder, which nodes share.
        options = [*JAVA_OPTIONS, "-XX:+UseSerialGC", f"-Djava.io.tmpdir={folder / 'tmp'}"]
        if not self.distribution.is_elasticsearch:
            options.append("18-:-Djava.security.manager=allow")
        self.configure("jvm.options", "\n".join(options))
        settings = {**self.settings, "path.data": folder / "data", "path.logs": folder / "logs"}
        script = self.server / "bin" / self.distribution.archive.artifact
        command = [str(script), *(f"-E{name}={value}" for name, value in settings.items())]
        self.process.launch(command, self.server, self._environment())

    def _environment(self):
        """What the server's own scripts need."""
        prefix = "ES" if self.distribution.is_elasticsearch else "OPENSEARCH"
        return {
            f"{prefix}_JAVA_HOME": str(self.java.parents[1]),
            f"{prefix}_PATH_CONF": str(self.process.folder / "config"),
            f"{prefix}_TMPDIR": str(self.process.folder / "tmp"),
        }

    def wait(self, nodes=1):
        """Wait until the node is in a cluster of at least `nodes` whose indices all answer."""
        health = f"/_cluster/health?wait_for_status=yellow&wait_for_nodes=ge({nodes})&timeout=1s"
        deadline = time.monotonic() + START_TIMEOUT
        while self._status("GET", health) != 200:
            if self.process.find() is None or time.monotonic() > deadline:
                raise RuntimeError(f"The node did not start:\n{self.process.log.read_text()}")
            time.sleep(0.1)
        if self.distribution.jdks is None:
            assert self._status("PUT", "/_template/no-thai", json=NO_THAI_TEMPLATE) == 200

    def kill(self):
        """End the node as a power cut would."""
        self.process.stop(timeout=0)

    def stop(self):
        """End the node as an administrator would."""
        self.process.stop()

    def restart(self):
        self.kill()
        self.start()

    def close(self):
        self.kill()
        shutil.rmtree(self.process.folder)

    def _status(self, method, path, **options):
        try:
            return self.http.request(method, self.url + path, **options).status
        except urllib3.exceptions.HTTPError:
            return None


@contextmanager
def node_cluster(size=3, kind=DEFAULT, settings=None):
    """Yield the running nodes of one cluster. `",".join(node.url ...)` is its URL."""
    with ExitStack() as stack:
        nodes = []
        for _ in range(size):
            nodes.append(Node(kind, settings))
            stack.callback(nodes[-1].close)
        names = [f"node-{number}" for number in range(size)]
        seeds = ",".join(f"127.0.0.1:{node.settings['transport.port']}" for node in nodes)
        role = "master" if KNOWN[kind].is_elasticsearch else "cluster_manager"
        for name, node in zip(names, nodes, strict=True):
            del node.settings["discovery.type"]
            node.settings["node.name"] = name
            node.settings["discovery.seed_hosts"] = seeds
            node.settings[f"cluster.initial_{role}_nodes"] = ",".join(names)
            node.launch()
        for node in nodes:
            node.wait(size)
        yield nodes
