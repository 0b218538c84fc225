"""Fetching and unpacking, from a Maven repository of our own."""

import hashlib
import zipfile

import pytest

from anylipi.engine.archives import Archive, install
from anylipi.errors import AnylipiError
from tests.servers.stand_ins import DROP, StandIn

CONTENT = "the whole archive"
ARCHIVE = Archive("example", "server", "1.0", hashlib.sha256(CONTENT.encode()).hexdigest())


@pytest.fixture
def cached(tmp_path, monkeypatch):
    monkeypatch.setenv("M2_REPO", str(tmp_path))
    file = tmp_path / "example" / "server" / "1.0" / "server-1.0.zip"
    file.parent.mkdir(parents=True)
    return file


@pytest.fixture(autouse=True)
def repository(monkeypatch):
    with StandIn(usual=(404, "")) as server:
        monkeypatch.setattr("jgo.maven._core.DEFAULT_REMOTE_REPOS", {"ours": server.url})
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server


def test_what_a_killed_download_left_is_replaced_once(cached, repository):
    cached.write_text(CONTENT[:5])
    leftover = cached.parent / "partial" / "example" / "server" / "1.0" / cached.name
    leftover.parent.mkdir(parents=True)
    leftover.write_text(CONTENT[:5])
    repository.script.append((200, CONTENT))
    assert ARCHIVE.fetch().read_text() == CONTENT
    repository.requests.clear()
    assert ARCHIVE.fetch() == cached
    assert repository.requests == []
    assert not leftover.exists()


@pytest.mark.parametrize(
    ("answer", "message"),
    [((200, "another file"), "hash"), ((404, ""), "Cannot download"), (DROP, "Cannot download")],
)
def test_a_bad_download_is_not_kept(cached, repository, answer, message):
    repository.script.append(answer)
    repository.usual = answer if answer is DROP else (404, "")
    with pytest.raises(AnylipiError, match=message):
        ARCHIVE.fetch()
    assert not list(cached.parent.rglob("*.zip"))


def test_an_unpacked_server_can_be_run_by_anyone(cached, tmp_path):
    with zipfile.ZipFile(cached, "w") as archive:
        archive.writestr("server-1.0/bin/server", "")
    digest = hashlib.sha256(cached.read_bytes()).hexdigest()
    Archive("example", "server", "1.0", digest).unpack(tmp_path / "server")
    assert (tmp_path / "server" / "bin" / "server").stat().st_mode & 0o777 == 0o755


def test_an_interrupted_install_leaves_nothing_that_looks_whole(tmp_path):
    def build(staging):
        staging.mkdir()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        install(tmp_path / "server", build)
    assert list(tmp_path.iterdir()) == []
