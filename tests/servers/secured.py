"""A real Elasticsearch with TLS and a trial licence. Each role has a user of its name."""

import base64
import hashlib
import re
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import trustme
import urllib3
import yaml

from anylipi import connect
from tests.servers.distributions import SECURED
from tests.servers.nodes import Node

PASSWORD = "made-up-कुंजी"
MANUAL = Path(__file__).parents[2] / "docs" / "clusters.md"


class Secured(NamedTuple):
    url: str
    ca_file: str

    def client(self, user):
        return connect(self.url, username=user, password=PASSWORD, ca_file=self.ca_file)


def documented_roles(key="indices"):
    """Elasticsearch's roles, or with `index_permissions` OpenSearch's."""
    blocks = re.findall(r"^```yaml\n(.*?)^```", MANUAL.read_text("utf-8"), re.MULTILINE | re.DOTALL)
    return {name: role for name, role in yaml.safe_load("\n".join(blocks)).items() if key in role}


@contextmanager
def secured_node(roles):
    node = Node(
        SECURED,
        {
            "xpack.license.self_generated.type": "trial",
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
    hashed = _password_hash()
    node.configure("users", "".join(f"{user}:{hashed}\n" for user in ["admin", *roles]))
    node.configure("users_roles", "superuser:admin\n" + "".join(f"{r}:{r}\n" for r in roles))
    node.configure("roles.yml", yaml.safe_dump(roles))
    ca_file = str(node.process.folder / "config" / "ca.pem")
    login = urllib3.make_headers(basic_auth=f"admin:{PASSWORD}", basic_auth_encoding="utf-8")
    node.url = node.url.replace("http", "https")
    node.http = urllib3.PoolManager(headers=login, ca_certs=ca_file, retries=False)
    with node:
        yield Secured(node.url, ca_file)


def _password_hash():
    salt, rounds = bytes(32), 10_000
    key = hashlib.pbkdf2_hmac("sha512", PASSWORD.encode(), salt, rounds, 32)
    return f"{{PBKDF2}}{rounds}${base64.b64encode(salt).decode()}${base64.b64encode(key).decode()}"
