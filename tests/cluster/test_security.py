"""Passwords and TLS on a real Elasticsearch."""

import base64
import hashlib

import pytest
import trustme
import urllib3

from anylipi.cluster import Cluster, connect
from anylipi.errors import ClusterError
from tests.servers.nodes import Node

PASSWORD = "made-up-कुंजी"


def password_hash():
    salt, rounds = bytes(32), 10_000
    key = hashlib.pbkdf2_hmac("sha512", PASSWORD.encode(), salt, rounds, 32)
    return f"{{PBKDF2}}{rounds}${base64.b64encode(salt).decode()}${base64.b64encode(key).decode()}"


@pytest.fixture(scope="module")
def secured():
    """The URL and the CA file of a node where `asha` may only use indices named `words`."""
    node = Node(
        "elasticsearch-9.1",
        {
            "xpack.security.enabled": "true",
            "xpack.security.autoconfiguration.enabled": "false",
            "xpack.security.http.ssl.enabled": "true",
            "xpack.security.http.ssl.key": "node.key",
            "xpack.security.http.ssl.certificate": "node.pem",
        },
    )
    authority = trustme.CA(key_type=trustme.KeyType.RSA)
    certificate = authority.issue_cert("127.0.0.1", key_type=trustme.KeyType.RSA)
    node.configure("ca.pem", authority.cert_pem.bytes().decode())
    node.configure("node.key", certificate.private_key_pem.bytes().decode())
    node.configure("node.pem", certificate.cert_chain_pems[0].bytes().decode())
    node.configure("users", f"admin:{password_hash()}\nasha:{password_hash()}\n")
    node.configure("users_roles", "superuser:admin\nwriter:asha\n")
    node.configure("roles.yml", "writer:\n  indices: [{names: [words], privileges: [all]}]\n")
    ca_file = str(node.process.folder / "config" / "ca.pem")
    login = urllib3.make_headers(basic_auth=f"admin:{PASSWORD}", basic_auth_encoding="utf-8")
    node.url = node.url.replace("http", "https")
    node.http = urllib3.PoolManager(headers=login, ca_certs=ca_file, retries=False)
    with node:
        yield node.url, ca_file


def test_a_user_with_rights_to_one_index_can_write_and_search(secured):
    url, ca_file = secured
    client = connect(url, username="asha", password=PASSWORD, ca_file=ca_file)
    assert type(client).__name__ == "Elasticsearch"
    cluster = Cluster(client)
    (denied,) = cluster.bulk([b'{"index":{"_index":"%b"}}\n{}\n' % n for n in (b"words", b"other")])
    assert denied[:3] == (1, 403, "security_exception")
    cluster.request("POST", "/words/_refresh")
    assert cluster.msearch([("words", {})])[0]["hits"]["total"]["value"] == 1


@pytest.mark.parametrize("login", [{}, {"username": "asha", "password": "SECRET"}])
def test_a_wrong_or_missing_password_is_explained(secured, login):
    url, ca_file = secured
    with pytest.raises(ClusterError, match=r"401 .*ANYLIPI_PASSWORD") as caught:
        connect(url, ca_file=ca_file, **login)
    assert "SECRET" not in str(caught.value)


def test_certificates_are_verified_by_default(secured):
    from elasticsearch import Elasticsearch

    url, _ = secured
    with pytest.raises(ClusterError, match=r"not trusted.*ANYLIPI_CA_FILE"):
        connect(url, username="asha", password=PASSWORD)
    with pytest.raises(ClusterError, match="not trusted"):
        Cluster(Elasticsearch(url)).request("GET", "/words")


def test_plain_http_to_a_secured_port_is_explained(secured):
    with pytest.raises(ClusterError, match="https://"):
        connect(secured[0].replace("https", "http"))
