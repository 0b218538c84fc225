"""The checks of a request's host, origin and size."""

import pytest
from fastapi.testclient import TestClient

from anylipi import InputError, create_app

SITE = "https://shop.test"


@pytest.mark.parametrize(
    ("allowed", "host", "status"),
    [
        ([], "localhost:8000", 200),
        ([], "LOCALHOST.", 200),
        ([], "[::1]:8000", 200),
        ([], "shop.test", 400),
        ([], "localhost.shop.test", 400),
        ([], "127.0.0.1.shop.test", 400),
        ([], "", 400),
        (["Shop.test:443"], "shop.test", 200),
        (["shop.test"], "localhost", 200),
        (["shop.test"], "other.test", 400),
        (["*"], "other.test", 200),
    ],
)
def test_the_host_header_on_loopback(make_api, allowed, host, status):
    answer = make_api(allow_hosts=allowed).get("/", headers={"host": host})
    assert answer.status_code == status
    assert status == 200 or "--allow-host" in answer.json()["detail"]


@pytest.mark.parametrize(("allowed", "status"), [([], 200), (["shop.test"], 400)])
def test_off_loopback_hosts_are_checked_only_if_named(client, name, allowed, status):
    api = TestClient(create_app(client, name, allow_hosts=allowed), base_url="http://other.test")
    assert api.get("/").status_code == status


@pytest.mark.parametrize(
    ("allowed", "granted"),
    [([], None), (["https://other.test"], None), ([f"{SITE}:443/"], SITE), (["*"], "*")],
)
def test_other_origins_read_only_when_allowed(make_api, allowed, granted):
    api = make_api(allow_origins=allowed)
    for path in ("/health", "/search"):
        answer = api.get(path, headers={"origin": SITE})
        assert answer.headers.get("access-control-allow-origin") == granted


@pytest.mark.parametrize("headers", [{"origin": SITE}, {"sec-fetch-site": "same-site"}])
def test_even_an_allowed_origin_cannot_rate(make_api, tmp_path, headers):
    api = make_api(allow_origins=[SITE], judgments=tmp_path / "ratings.csv")
    rating = {"query": "a", "id": "b", "rating": 1}
    assert api.put("/page/ratings", json=rating, headers=headers).status_code == 403
    assert not (tmp_path / "ratings.csv").exists()


@pytest.mark.parametrize(
    "options",
    [{"allow_origins": ["shop.test"]}, {"allow_origins": [f"{SITE}/a"]}, {"allow_hosts": [SITE]}],
)
def test_a_setting_that_could_never_match_is_refused(make_api, options):
    with pytest.raises(InputError, match="write one such as"):
        make_api(**options)


def test_oversized_input(api):
    convert = "/page/transliterate"
    assert api.get("/search", params={"q": "a" * 40_000}).status_code == 414
    assert api.post(convert, content=b" " * 70_000).status_code == 413
    assert api.post(convert, content=iter([b"{}"])).status_code == 411
    assert api.post(convert, json={"texts": ["a" * 3000] * 2, "to": "hin"}).status_code == 400


def test_only_the_pages_own_files_are_served_and_nothing_else_may_load(api):
    assert api.get("/static/main.js").headers["content-type"].startswith("text/javascript")
    assert api.get("/static/..%2Fapp.py").status_code == 404
    assert "default-src 'self'" in api.get("/").headers["content-security-policy"]
