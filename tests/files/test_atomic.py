import os
import stat

import pytest

from anylipi.errors import InputError
from anylipi.files import write_atomically


def test_replaces_on_success_keeping_permissions_and_links(save, tmp_path):
    target = save("run.txt", "old")
    target.chmod(0o640)
    (link := tmp_path / "latest").symlink_to(target)
    with write_atomically(link) as stream:
        stream.write("मदुरै\r\n")
        stream.flush()
        assert target.read_text() == "old"
    assert target.read_bytes() == "मदुरै\r\n".encode()
    assert stat.S_IMODE(target.stat().st_mode) == 0o640
    assert link.is_symlink()
    assert set(tmp_path.iterdir()) == {link, target}


def test_a_new_file_has_the_usual_permissions(save, tmp_path):
    with write_atomically(tmp_path / "new"):
        pass
    assert (tmp_path / "new").stat().st_mode == save("other", "").stat().st_mode


@pytest.mark.parametrize("failure", [KeyboardInterrupt, ConnectionError])
def test_a_failure_leaves_the_old_file_and_raises_the_original_error(save, tmp_path, failure):
    target = save("run.txt", "old")
    with pytest.raises(failure), write_atomically(target) as stream:
        stream.write("half")
        raise failure
    assert target.read_text() == "old"
    assert list(tmp_path.iterdir()) == [target]


@pytest.mark.parametrize("path", ["-", "/dev/stdout"])
def test_standard_output_stays_open(capsys, path):
    with write_atomically(path) as stream:
        stream.write("मदुरै\n")
    print("done")
    assert capsys.readouterr().out == "मदुरै\ndone\n"


def test_a_pipe_is_written_directly(tmp_path):
    os.mkfifo(path := tmp_path / "pipe")
    with os.fdopen(os.open(path, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        with write_atomically(path) as stream:
            stream.write("मदुरै")
        assert reader.read().decode() == "मदुरै"


@pytest.mark.parametrize(("name", "cause"), [("gone/run.txt", "No such file"), ("", "directory")])
def test_a_path_that_cannot_be_written(tmp_path, name, cause):
    with (
        pytest.raises(InputError, match=f"cannot be written: .*{cause}"),
        write_atomically(tmp_path / name),
    ):
        pass
