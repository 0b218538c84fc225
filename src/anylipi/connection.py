"""Builds a client for the cluster named in the arguments or in the environment."""

import math
import os
import sys
from typing import Any

from anylipi.cluster import credentials
from anylipi.cluster.addresses import parse_cloud_id, parse_urls
from anylipi.cluster.clients import detected_client, opensearch_client
from anylipi.errors import InputError

# Seconds to wait for one response. The clients' default of 10 is too short for a large batch on a
# busy cluster.
DEFAULT_TIMEOUT = 60.0


def connect(
    url: str | None = None,
    *,
    username: str | None = None,
    password: str | None = None,
    api_key: str | None = None,
    ca_file: str | os.PathLike[str] | None = None,
    cloud_id: str | None = None,
    aws_region: str | None = None,
) -> Any:
    """Return an official OpenSearch or Elasticsearch client, to pass to `Index`.

        client = connect("https://node1:9200,https://node2:9200", ca_file="ca.pem")

    Each argument that you leave out is read from the environment variable of the same name, such as
    `ANYLIPI_URL` or `ANYLIPI_CA_FILE`. With neither a URL nor a cloud id, this starts the local
    engine, which keeps running after your program ends.

    - `url` is one URL, or one for each node with commas between. A bare host means
      `http://host:9200`.
    - `cloud_id` is an Elastic Cloud id, to use instead of `url`.
    - `username` and `password` are for basic authentication. They may also be part of the URL.
    - `api_key` is an Elasticsearch API key, either encoded or as `id:secret`.
    - `aws_region` turns on SigV4 signing for that region, with credentials from the usual AWS
      sources. It needs the `aws` extra.
    - `ca_file` is the PEM certificate of a private certificate authority. Certificates are always
      verified.

    Use only one kind of credentials. If you pass one kind, other kinds in the environment are
    ignored. `ANYLIPI_TIMEOUT` sets how many seconds the client waits for a response (default 60).

    The result is an `elasticsearch.Elasticsearch` if the server is Elasticsearch and a compatible
    version of that package is installed, and otherwise an `opensearchpy.OpenSearch`. Raises
    `InputError` for a bad setting, and `ClusterError` if the cluster cannot be reached or rejects
    the login. With `aws_region` no request is sent, so those errors come on first use.
    """
    if url is None and cloud_id is None:
        url, cloud_id = _setting("URL"), _setting("CLOUD_ID")
    if url is not None and cloud_id is not None:
        raise InputError("Both a URL and an Elastic Cloud id are set. Unset one of them.")
    options: dict[str, Any] = {"timeout": _timeout(), "headers": {}}
    if url is not None:
        addresses = parse_urls(url)
    elif cloud_id is not None:
        addresses = [parse_cloud_id(cloud_id)]
    else:
        return opensearch_client(parse_urls(_local_engine()), **options)

    ca_file = ca_file or _setting("CA_FILE")
    if ca_file and addresses[0].scheme == "https":
        options["ca_certs"] = _checked_ca_file(os.fspath(ca_file))

    if login := next((address.login for address in addresses if address.login), None):
        username, password = username or login[0], password or login[1]
    # Credentials from the caller override those of another kind in the environment.
    if not (username or password or api_key or aws_region):
        api_key, aws_region = _setting("API_KEY"), _setting("AWS_REGION")
        username, password = _setting("USERNAME"), _setting("PASSWORD")
    elif username or password:
        username, password = username or _setting("USERNAME"), password or _setting("PASSWORD")
    if header := credentials.authorization(username, password, api_key):
        options["headers"]["authorization"] = header
    if not aws_region:
        return detected_client(addresses, options)
    if header:
        raise InputError("Both an AWS region and a password or API key are set. Unset one.")
    serverless = addresses[0].host.endswith(".aoss.amazonaws.com")
    service = _setting("AWS_SERVICE") or ("aoss" if serverless else "es")
    return opensearch_client(
        addresses, http_auth=credentials.aws_signer(aws_region, service), **options
    )


def _setting(name: str) -> str | None:
    return os.environ.get(f"ANYLIPI_{name}") or None


def _timeout() -> float:
    try:
        seconds = float(_setting("TIMEOUT") or DEFAULT_TIMEOUT)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise InputError("ANYLIPI_TIMEOUT must be a positive number of seconds.")
    return seconds


def _checked_ca_file(file: str) -> str:
    import ssl

    try:
        ssl.create_default_context(cafile=file)
    except ssl.SSLError:
        raise InputError(f"The CA file {file} holds no certificate in PEM form.") from None
    except OSError as error:
        raise InputError(f"The CA file {file} cannot be read: {error.strerror}.") from None
    return file


def _local_engine() -> str:
    from anylipi.engine.local import LocalEngine, running_notice

    url = LocalEngine().start()
    print(running_notice(url), file=sys.stderr)
    return url
