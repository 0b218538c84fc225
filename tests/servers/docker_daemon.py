"""A stand-in for the Docker daemon's socket, with the few routes that we call."""

import json
import re
from socketserver import ThreadingUnixStreamServer
from urllib.parse import parse_qs, urlsplit

from tests.servers.stand_ins import StandIn


class DockerDaemon(StandIn):
    """Its containers run nothing, and claim to publish the port of a server that the test has."""

    def __init__(self, socket, port):
        super().__init__()
        self.socket, self.port = socket, port
        self.images, self.containers = set(), {}
        self.can_pull = self.containers_survive = True

    def listen(self, handler):
        server = ThreadingUnixStreamServer(str(self.socket), handler)
        server.daemon_threads = True
        return server

    def answer(self, request):
        target = urlsplit(re.sub(r"^/v[\d.]+", "", request.path))
        query = {name: values[0] for name, values in parse_qs(target.query).items()}
        match request.method, target.path.split("/")[1:]:
            case "GET", ["version"]:
                return 200, {"ApiVersion": "1.47"}
            case "GET", ["images", "json"]:
                return 200, [{"Id": image} for image in self.images]
            case "GET", ["images", *_, "json"] if self.images:
                return 200, {"Id": "sha256:0"}
            case "POST", ["images", "create"] if self.can_pull:
                self.images.add(f"{query['fromImage']}:{query['tag']}")
                return 200, {"status": "Downloaded"}
            case "POST", ["images", "create"]:
                return 500, {"message": "the registry is out of reach"}
            case "POST", ["containers", "create"]:
                return self._create(query["name"], json.loads(request.body))
            case method, ["containers", name, *action] if name in self.containers:
                return self._act(method, name, action)
        return 404, {"message": "no such thing"}

    def _create(self, name, config):
        if name in self.containers:
            return 409, {"message": "the name is in use"}
        if config["Image"] not in self.images:
            return 404, {"message": "No such image"}
        self.containers[name] = {
            "Id": name,
            # With a terminal, logs are plain text instead of frames.
            "Config": {**config, "Tty": True},
            "State": {"Status": "created"},
            "NetworkSettings": {"Ports": {"9200/tcp": [{"HostPort": str(self.port)}]}},
        }
        return 201, {"Id": name}

    def _act(self, method, name, action):
        container = self.containers[name]
        match method, action:
            case "GET", ["json"]:
                return 200, container
            case "GET", ["logs"]:
                return 200, "Booting\nError: not enough memory\n"
            case "POST", ["start"]:
                container["State"]["Status"] = "running" if self.containers_survive else "exited"
            case "POST", ["stop"]:
                container["State"]["Status"] = "exited"
            case "DELETE", []:
                del self.containers[name]
        return 204, ""
