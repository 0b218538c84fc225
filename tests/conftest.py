"""Fixtures for every test: real servers, their clients, and the command.

ANYLIPI_TEST_URL names a running OpenSearch to use instead of starting one, and
ANYLIPI_TEST_DOCKER=1 runs the shared servers from their official images.
"""

import os
import signal
import uuid
from typing import NamedTuple

# Set before NumPy loads. Its threads would only spin beside the servers and the other tests.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings
from playwright.sync_api import sync_playwright

from anylipi.cli import cli
from tests import browser as chromium
from tests.servers.distributions import DEFAULT, DISTRIBUTIONS
from tests.servers.shared import SharedServers
from tests.shop import open_shop

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=100,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")

# A run in the background ignores Ctrl-C, and so would the commands that tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark the tests that need a server, and keep those that share one in one process."""
    for item in items:
        if {"servers", "secured"} & set(item.fixturenames):
            item.add_marker(pytest.mark.server)
        named = [kind for kind in DISTRIBUTIONS if kind != DEFAULT and kind in item.name]
        secured = ["secured"] * ("secured" in item.fixturenames)
        item.add_marker(pytest.mark.xdist_group([*named, *secured, item.location[0]][0]))


class Outcome(NamedTuple):
    exit_code: int
    stdout: str
    stderr: str


@pytest.fixture(scope="session", autouse=True)
def _own_environment(tmp_path_factory):
    """Keep the developer's cluster and credentials out of the tests."""
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith("ANYLIPI_") and not name.startswith("ANYLIPI_TEST_"):
                patch.delenv(name)
        lexicons = tmp_path_factory.mktemp("lexicons")
        patch.setenv("ANYLIPI_CACHE", str(lexicons))
        patch.setenv("AWS_EC2_METADATA_DISABLED", "true")
        yield


@pytest.fixture(scope="session")
def servers():
    with SharedServers() as shared:
        yield shared


@pytest.fixture(scope="session")
def opensearch_url(servers):
    """OpenSearch 3.8, run by our own local engine."""
    return servers.url(DEFAULT)


@pytest.fixture(scope="session")
def client(servers):
    """An opensearch-py client of `opensearch_url`."""
    return servers.client(DEFAULT)


@pytest.fixture(scope="session", params=DISTRIBUTIONS)
def server_kind(request):
    """The name of each supported server in turn. `-k opensearch-3.8` selects one."""
    return request.param


@pytest.fixture(scope="session")
def any_url(servers, server_kind):
    return servers.url(server_kind)


@pytest.fixture(scope="session")
def any_client(servers, server_kind):
    """The official client of `any_url`."""
    return servers.client(server_kind)


@pytest.fixture(scope="session")
def shop(client):
    """The example shop on three shards, which no test may change."""
    with open_shop(client) as index:
        yield index


@pytest.fixture(scope="session")
def any_shop(any_client):
    """The same on each server in turn."""
    with open_shop(any_client) as index:
        yield index


# Playwright keeps an event loop running in this thread, so close it after each module.
@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright, chromium.launch(playwright) as browser:
        yield browser


@pytest.fixture
def index_name(servers):
    """A name of this test's own. Every index that starts with it is deleted afterwards."""
    name = f"test-{uuid.uuid4().hex[:12]}"
    yield name
    servers.delete_indices(name)


@pytest.fixture
def run(request):
    """`run("search", "kamal", "--index", name)` runs the command and returns its Outcome.

    `input` is standard input, and `env` adds to the environment or, with None, removes from it.
    In a test that needs a server, ANYLIPI_URL is `opensearch_url` by default.
    """

    def run(*arguments, input=None, env=None):
        arguments = [str(argument) for argument in arguments]
        env = dict(env or {})
        with pytest.MonkeyPatch.context() as patch:
            if "ANYLIPI_URL" not in {**os.environ, **env} and _needs_url(arguments):
                if request.node.get_closest_marker("server"):
                    env["ANYLIPI_URL"] = request.getfixturevalue("opensearch_url")
                else:
                    patch.setattr("anylipi.connection.connect", _refuse_to_connect)
            result = CliRunner().invoke(
                cli, arguments, input=input, env=env, catch_exceptions=False, prog_name="anylipi"
            )
        return Outcome(result.exit_code, result.stdout, result.stderr)

    return run


def _refuse_to_connect(*_, **__):
    pytest.fail("this command needs a cluster: add @pytest.mark.server to the test")


def _needs_url(arguments):
    if not arguments or "--url" in arguments or "--help" in arguments:
        return False
    command = cli.get_command(None, arguments[0])
    commands = [command, *getattr(command, "commands", {}).values()] if command else []
    return any(option.name == "url" for command in commands for option in command.params)
