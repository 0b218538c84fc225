"""The log of searches and clicks, from a request to the commands that read it."""

import json

import pytest

from anylipi import InputError
from anylipi.relevance import convert_judgments, find_misses
from anylipi.relevance.judgments import read_judgments


@pytest.fixture
def log(tmp_path):
    return tmp_path / "log.jsonl"


def search(api, text, **more):
    return api.get("/search", params={"q": text, **more}).json()


def click(api, found, position, **request):
    sent = {"query_id": found["query_id"], "id": found["hits"][0]["id"], "position": position}
    return api.post("/click", params=sent, **request).status_code


def test_it_is_off_by_default(api):
    found = search(api, "lahore")
    assert "query_id" not in found
    assert click(api, found | {"query_id": "0" * 32}, 1) == 204


def test_clicks_become_ratings_under_the_options_of_their_search(make_api, log, tmp_path):
    api, options = make_api(log=log), {"filter": "topic:faith", "prefix": True}
    for _ in range(30):
        first, second = (search(api, "Laksh", size=1, offset=n, **options) for n in (0, 1))
        assert click(api, second, 2) == 204
    convert_judgments(log, tmp_path / "out.csv", clicks=True)
    (query,) = read_judgments(tmp_path / "out.csv").queries
    assert (query.text, query.options) == ("Laksh", "prefix=true&filter=topic:faith")
    assert query.ratings == {first["hits"][0]["id"]: 0, second["hits"][0]["id"]: 3}


def test_it_says_what_found_nothing_or_only_guesses(make_api, log):
    api = make_api(log=log)
    for text in ("xqzvw", "XQZVW", "himalsy", "lahore", "", "a\0b", "????"):
        search(api, text)
    search(api, "lahore", offset=10)
    found = [(each.query, each.searches, each.approximate) for each in find_misses(log)]
    assert found == [("xqzvw", 2, False), ("himalsy", 1, True)]
    assert len(log.read_text().splitlines()) == 4


def test_it_holds_no_address_or_identity(make_api, log):
    api = make_api(log=log)
    api.headers.update({"user-agent": "asha", "cookie": "asha=1", "x-forwarded-for": "asha"})
    click(api, search(api, "lahore", session="asha"), 1)
    searched, clicked = map(json.loads, log.read_text().splitlines())
    assert "asha" not in log.read_text()
    assert {*searched, *clicked} == {
        *("timestamp", "query_id", "user_query", "query_attributes", "query_response_hit_ids"),
        *("session_id", "action_name", "event_attributes"),
    }
    assert log.stat().st_mode & 0o077 == 0


def test_only_an_allowed_site_may_send_clicks(make_api, log, tmp_path):
    api = make_api(log=log, allow_origins=["https://shop.test"], judgments=tmp_path / "j.csv")
    found, ours = search(api, "lahore"), {"origin": "https://shop.test"}
    assert click(api, found, 1, headers=ours) == 204
    assert click(api, found, 1, headers={"origin": "https://other.test"}) == 403
    assert click(api, found | {"query_id": "asha"}, 1) == click(api, found, 0) == 400
    assert (
        api.put("/page/ratings?q=a", json={"id": "a", "rating": 1}, headers=ours).status_code == 403
    )


def test_it_can_be_rotated_and_its_failure_fails_no_search(make_api, log, caplog):
    api = make_api(log=log)
    log.rename(log.with_suffix(".old"))
    log.mkdir()
    assert [search(api, "lahore")["total"] for _ in range(2)] == [1, 1]
    assert len(caplog.messages) == 1 and "cannot be written" in caplog.text
    log.rmdir()
    search(api, "lahore")
    assert len(log.read_text().splitlines()) == 1


def test_a_file_that_cannot_be_the_log_is_refused_at_the_start(make_api, tmp_path):
    (other := tmp_path / "products.csv").write_text("id,name\n")
    for options, cause in (
        ({"log": other}, "another kind of file"),
        ({"log": tmp_path / "absent" / "log"}, "cannot be written"),
        ({"log": tmp_path / "both", "judgments": tmp_path / "both"}, "named twice"),
    ):
        with pytest.raises(InputError, match=cause):
            make_api(**options)
    assert other.read_text() == "id,name\n"
