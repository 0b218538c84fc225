"""Passwords and TLS on a real Elasticsearch."""

import pytest

from anylipi import connect
from anylipi.cluster import Cluster
from anylipi.errors import ClusterError
from tests.servers.secured import PASSWORD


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
