"""Docker, against a stand-in for its socket. The port that it publishes is a real server's."""

import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import yaml

from anylipi import connect
from anylipi.cluster import Cluster
from anylipi.engine import container
from tests.servers.distributions import DISTRIBUTIONS
from tests.servers.docker_daemon import DockerDaemon
from tests.servers.nodes import open_folder
from tests.servers.shared import SharedServers

COMPOSE_FILE = Path(__file__).parents[2] / "docker-compose.yml"


@pytest.fixture
def daemon(opensearch_url, tmp_path, monkeypatch):
    # pytest's folders have names too long for a socket.
    folder = open_folder()
    monkeypatch.setenv("ANYLIPI_HOME", str(tmp_path))
    monkeypatch.setenv("DOCKER_CONFIG", str(tmp_path))
    monkeypatch.setenv("DOCKER_HOST", f"unix://{folder / 'socket'}")
    for name in ("DOCKER_CONTEXT", "DOCKER_TLS_VERIFY", "DOCKER_CERT_PATH"):
        monkeypatch.delenv(name, raising=False)
    with DockerDaemon(folder / "socket", urlsplit(opensearch_url).port) as daemon:
        yield daemon
    shutil.rmtree(folder)


def test_the_official_image_runs_on_loopback_with_lasting_data(daemon, run, opensearch_url):
    assert run("engine", "start", "--docker")[:2] == (0, f"{opensearch_url}\n")
    ((name, made),) = daemon.containers.items()
    config = made["Config"]
    assert config["Image"] == "opensearchproject/opensearch:3.8.0"
    assert config["HostConfig"]["PortBindings"]["9200/tcp"][0]["HostIp"] == "127.0.0.1"
    assert config["HostConfig"]["Binds"] == [f"{name}:/usr/share/opensearch/data:rw"]
    assert run("engine", "status").exit_code == 0
    assert "in Docker" in run("engine", "start", "--no-docker").stderr

    # A container that died is replaced, by any command, and without another pull.
    made["State"]["Status"] = "exited"
    daemon.can_pull = False
    assert Cluster(connect()).request("GET", "/")["version"]["distribution"] == "opensearch"
    assert daemon.containers[name]["State"]["Status"] == "running"

    assert run("engine", "stop").exit_code == 0
    assert daemon.containers == {}
    assert not any("v=True" in sent.path for sent in daemon.requests)


def test_a_container_that_we_did_not_make_is_left_alone(daemon, run):
    run("engine", "start", "--docker")
    (made,) = daemon.containers.values()
    made["Config"]["Labels"] = {}
    assert "not made by anylipi" in run("engine", "stop").stderr
    assert made["State"]["Status"] == "running"


def test_a_container_that_dies_shows_its_log(daemon, run):
    daemon.containers_survive = False
    outcome = run("engine", "start", "--docker")
    assert outcome.exit_code == 1
    assert "not enough memory" in outcome.stderr


def test_a_failed_pull_does_not_bind_later_commands_to_docker(daemon, run):
    daemon.can_pull = False
    assert "out of reach" in run("engine", "start", "--docker").stderr
    daemon.requests.clear()
    assert run("engine", "status").stdout == "stopped\n"
    assert daemon.requests == []


def test_a_missing_daemon_or_extra_is_named(daemon, run, monkeypatch):
    daemon.socket.unlink()
    assert "Cannot reach Docker" in run("engine", "start", "--docker").stderr
    monkeypatch.setitem(sys.modules, "docker", None)
    assert "pip install docker" in run("engine", "start", "--docker").stderr


def test_the_tests_can_take_their_servers_from_docker(daemon, opensearch_url, monkeypatch):
    monkeypatch.setenv("ANYLIPI_TEST_DOCKER", "1")
    with SharedServers() as servers:
        assert servers.url("elasticsearch-9.1") == opensearch_url
        (made,) = daemon.containers.values()
        assert made["Config"]["Image"] == DISTRIBUTIONS["elasticsearch-9.1"].image
        assert "xpack.security.enabled=false" in made["Config"]["Env"]
    assert daemon.containers == {}


def test_the_compose_file_fits_its_schema_and_our_versions():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    subprocess.run([*check, COMPOSE_FILE], check=True)
    opensearch, elasticsearch = yaml.safe_load(COMPOSE_FILE.read_text())["services"].values()
    assert opensearch["image"] == container.OPENSEARCH_IMAGE
    assert opensearch["environment"].items() >= container.OPENSEARCH_ENVIRONMENT.items()
    assert elasticsearch["image"] == DISTRIBUTIONS["elasticsearch-9.1"].image
    assert "profiles" in elasticsearch
    assert all(
        port.startswith("127.0.0.1:") for port in opensearch["ports"] + elasticsearch["ports"]
    )
