import os

import pytest

from tests.servers.distributions import DISTRIBUTIONS

# Elasticsearch's archives have neither analysis-common nor Mustache. Its images have both.
WITH_MODULES = [
    kind
    for kind, distribution in DISTRIBUTIONS.items()
    if os.environ.get("ANYLIPI_TEST_DOCKER") or not distribution.is_elasticsearch
]


@pytest.fixture(scope="session", params=WITH_MODULES)
def stock_url(request, servers):
    """Each server in turn that has the modules of a stock installation."""
    return servers.url(request.param)
