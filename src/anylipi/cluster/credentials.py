"""Authenticates requests with a password, an API key or an AWS signature."""

import base64
import re
from typing import Any

from anylipi.errors import InputError


def authorization(username: str | None, password: str | None, api_key: str | None) -> str | None:
    """Return the value of the Authorization header, if there are credentials."""
    if api_key and (username or password):
        raise InputError("Both a password and an API key are set. Unset one of them.")
    if api_key:
        key = api_key.strip()
        # Elasticsearch hands a key out both as `id:secret` and already encoded.
        key = _base64(key) if ":" in key else key
        if not re.fullmatch(r"[\x21-\x7e]+", key):
            raise InputError("The API key holds a space or a character that no key has.")
        return f"ApiKey {key}"
    if username and password:
        return f"Basic {_base64(f'{username}:{password}')}"
    if username:
        raise InputError("There is a user name but no password. Set ANYLIPI_PASSWORD.")
    if password:
        raise InputError("There is a password but no user name. Set ANYLIPI_USERNAME.")
    return None


def _base64(text: str) -> str:
    return base64.b64encode(text.encode("utf-8", "surrogateescape")).decode()


def aws_signer(region: str, service: str) -> Any:
    """Return opensearch-py's SigV4 signer, with credentials from AWS's usual sources."""
    try:
        from botocore.exceptions import BotoCoreError, ClientError
        from botocore.session import Session
    except ImportError:
        raise InputError("Signing for AWS needs a package: pip install botocore") from None
    from opensearchpy import Urllib3AWSV4SignerAuth

    try:
        credentials = Session().get_credentials()
        if credentials is None:
            raise InputError(
                "No AWS credentials were found. "
                "Set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY."
            )
        # Check now. Otherwise an expired login would surface later as a connection failure.
        credentials.get_frozen_credentials()
    except (BotoCoreError, ClientError) as error:
        raise InputError(f"The AWS credentials cannot be used: {error}") from None
    return Urllib3AWSV4SignerAuth(credentials, region, service)
