"""Tests URLs and credentials by the requests that reach a stub server. All secrets are made up."""

import base64
import hashlib
import os
import socket
import ssl
import subprocess
import sys
import traceback

import click
import pytest
import trustme
from click.testing import CliRunner

from anylipi import connect
from anylipi.cli.options.cluster import cluster_options
from anylipi.cluster import Cluster, clients
from anylipi.cluster.addresses import Address, parse_cloud_id, parse_urls
from anylipi.errors import ClusterError, InputError
from tests.servers.stand_ins import StandIn


def encoded(text):
    return base64.b64encode(text.encode()).decode()


@pytest.fixture(params=["opensearch", "elasticsearch"])
def server(request):
    with StandIn(elasticsearch=request.param == "elasticsearch") as server:
        yield server


@pytest.fixture
def settings(monkeypatch):
    def settings(**values):
        for name, value in values.items():
            monkeypatch.setenv(f"ANYLIPI_{name}", value)

    return settings


@pytest.fixture
def no_aws(monkeypatch):
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    for name in ("AWS_CONFIG_FILE", "AWS_SHARED_CREDENTIALS_FILE", "BOTO_CONFIG"):
        monkeypatch.setenv(name, os.devnull)


def authorizations(server, client):
    Cluster(client).request("GET", "/words")
    return {sent.headers["authorization"] for sent in server.requests}


@pytest.mark.parametrize(
    ("urls", "addresses"),
    [
        ("a.example", [Address("http", "a.example", 9200)]),
        ("https://a.example/search/", [Address("https", "a.example", 443, "/search")]),
        ("a:1, http://[::1]:2,", [Address("http", "a", 1), Address("http", "::1", 2)]),
        ("http://u:p,%2F@a:1", [Address("http", "a", 1, login=("u", "p,/"))]),
    ],
)
def test_urls_are_read_as_people_write_them(urls, addresses):
    assert parse_urls(urls) == addresses


@pytest.mark.parametrize(
    "url",
    ["", "ftp://a", "http://", "a b", "a:99999", "http://a,https://b", "http://a?key=SECRET"]
    + [f"https://user:{password}@a" for password in ("SECRET/x", "1/SECRET", "SECRET#", "[SECRET")],
)
def test_a_bad_url_is_refused_without_being_repeated(url):
    with pytest.raises(InputError, match="URL") as caught:
        parse_urls(url)
    assert "SECRET" not in "".join(traceback.format_exception(caught.value))


@pytest.mark.parametrize(
    ("environment", "header"),
    [
        ({}, None),
        ({"USERNAME": "asha", "PASSWORD": "कुंजी:1"}, f"Basic {encoded('asha:कुंजी:1')}"),
        ({"API_KEY": "id:key"}, f"ApiKey {encoded('id:key')}"),
        ({"API_KEY": encoded("id:key") + "\n"}, f"ApiKey {encoded('id:key')}"),
    ],
)
def test_credentials_come_from_the_environment(server, settings, environment, header):
    settings(URL=server.url, **environment)
    assert authorizations(server, connect()) == {header}


def test_a_login_in_the_url_outranks_the_environment(server, settings):
    settings(API_KEY="id:key")
    client = connect(server.url.replace("//", "//asha:p%40ss@"))
    assert authorizations(server, client) == {f"Basic {encoded('asha:p@ss')}"}
    assert "p@ss" not in repr(client)


def test_detection_is_one_request_and_keeps_a_path_prefix(server):
    Cluster(connect(f"{server.url}/search/")).request("GET", "/words")
    assert [sent.path for sent in server.requests] == ["/search/", "/search/words"]


def test_a_server_too_old_for_the_installed_client_is_still_reached():
    with StandIn(usual=(200, {"version": {"number": "7.17.9"}}), elasticsearch=True) as server:
        assert type(connect(server.url)).__name__ == "OpenSearch"


def test_elasticsearch_is_reached_without_its_extra(server, monkeypatch):
    monkeypatch.setitem(sys.modules, "elasticsearch", None)
    client = connect(server.url)
    assert type(client).__name__ == "OpenSearch"
    assert Cluster(client).request("GET", "/words") == {}


@pytest.mark.parametrize(
    ("environment", "message"),
    [
        ({"USERNAME": "asha"}, "ANYLIPI_PASSWORD"),
        ({"PASSWORD": "SECRET"}, "ANYLIPI_USERNAME"),
        ({"PASSWORD": "SECRET", "API_KEY": "SECRET"}, "Both"),
        ({"API_KEY": "SECRET", "AWS_REGION": "ap-south-1"}, "Both"),
        ({"API_KEY": "SECRET\nSECRET"}, "API key"),
        ({"CLOUD_ID": "a:b"}, "Both"),
        ({"TIMEOUT": "soon"}, "ANYLIPI_TIMEOUT"),
        ({"CA_FILE": "absent.pem"}, "absent.pem cannot be read"),
        ({"CA_FILE": __file__}, "no certificate"),
    ],
)
def test_bad_settings_are_refused_before_any_request(settings, no_aws, environment, message):
    with StandIn() as server:
        settings(URL=server.url.replace("http", "https"), **environment)
        with pytest.raises(InputError, match=message) as caught:
            connect()
    assert "SECRET" not in str(caught.value)


def test_a_closed_port_is_named(monkeypatch):
    monkeypatch.setattr(clients, "DEFAULT_RETRY_TIMEOUT", 0)
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        place = f"127.0.0.1:{unheard.getsockname()[1]}"
        with pytest.raises(ClusterError, match=f"at http://{place}: Connection refused"):
            connect(f"http://asha:SECRET@{place}")


def test_a_web_page_is_not_taken_for_a_cluster():
    with StandIn(usual=(200, "<html>")) as page, pytest.raises(ClusterError, match="not JSON"):
        connect(page.url)


def test_https_to_a_plain_port_is_explained(opensearch_url):
    with pytest.raises(ClusterError, match="http:// instead"):
        connect(opensearch_url.replace("http", "https"))


def test_a_cloud_id_leads_to_its_deployment(settings, tmp_path):
    assert parse_cloud_id(f"a:{encoded('cloud.example$es$kb')}") == Address(
        "https", "es.cloud.example", 443
    )
    with pytest.raises(InputError, match="damaged"):
        parse_cloud_id("name:cut-short")
    authority, tls = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    with StandIn(elasticsearch=True, tls=tls) as server:
        # The deployment "127" of the domain "0.0.1" is our own server.
        settings(CLOUD_ID=f"name:{encoded(f'0.0.1:{server.port}$127$kb')}", API_KEY="a2V5")
        client = connect(ca_file=tmp_path / "ca.pem")
        assert type(client).__name__ == "Elasticsearch"
        assert authorizations(server, client) == {"ApiKey a2V5"}


@pytest.mark.parametrize("service", ["", "aoss"])
def test_requests_to_amazon_are_signed(settings, no_aws, monkeypatch, service):
    monkeypatch.setenv("AWS_ACCESS_KEY_ID", "MADEUP")
    monkeypatch.setenv("AWS_SECRET_ACCESS_KEY", "made-up-secret")
    monkeypatch.setenv("AWS_SESSION_TOKEN", "made-up-token")
    settings(AWS_REGION="ap-south-1", AWS_SERVICE=service)
    with StandIn() as server:
        Cluster(connect(server.url)).request("POST", "/words/_search", {"q": "कमल"})
    (sent,) = server.requests
    assert sent.headers["authorization"].startswith("AWS4-HMAC-SHA256 Credential=MADEUP/")
    assert f"/ap-south-1/{service or 'es'}/aws4_request" in sent.headers["authorization"]
    assert sent.headers["x-amz-content-sha256"] == hashlib.sha256(sent.body).hexdigest()
    assert sent.headers["x-amz-security-token"] == "made-up-token"


def test_amazon_needs_credentials_and_the_extra(no_aws, monkeypatch):
    with StandIn() as server:
        with pytest.raises(InputError, match="No AWS credentials"):
            connect(server.url, aws_region="ap-south-1")
        monkeypatch.setitem(sys.modules, "botocore.session", None)
        with pytest.raises(InputError, match="pip install botocore"):
            connect(server.url, aws_region="ap-south-1")


def test_a_command_connects_only_when_it_asks_and_then_once(server):
    @click.command()
    @click.option("--times", type=int)
    @cluster_options
    def command(times, client):
        for _ in range(times):
            client.get()

    for times, requests in [(0, 0), (2, 1)]:
        result = CliRunner().invoke(command, ["--url", server.url, "--times", str(times)])
        assert (result.exit_code, len(server.requests)) == (0, requests)


def test_importing_the_package_loads_no_client_and_no_engine():
    script = "import sys, anylipi.cluster; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"opensearchpy", "elasticsearch", "urllib3", "jgo", "psutil", "ssl"} & set(loaded)
