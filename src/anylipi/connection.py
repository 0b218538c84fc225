"""A client for the cluster that the arguments or the environment name."""

import math
import os
import sys
from typing import Any

from anylipi.cluster import credentials
from anylipi.cluster.addresses import parse_cloud_id, parse_urls
from anylipi.cluster.clients import detected_client, opensearch_client
from anylipi.errors import InputError

# Seconds for one request. The clients' own 10 is too few for a large batch on a busy cluster.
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
    """Return the official client of the cluster at `url`, which may list several nodes.

    Each argument defaults to the environment variable of its name, such as ANYLIPI_URL. With no URL
    and no cloud id, this starts the local engine, which runs on after the process ends.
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
    # Credentials that the caller gives outrank those of another kind in the environment.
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
