"""Runs a server as a detached process that outlives its command and never runs as root."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from anylipi.errors import AnylipiError

POLL_INTERVAL = 0.05
# Seconds that a server gets to shut down. Killing it after that is safe, thanks to its translog.
STOP_TIMEOUT = 30.0
_NOBODY = 65534


def is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def server_can_enter(folder: Path) -> bool:
    """Say whether the server's user can traverse this folder and all of its parents."""
    folder = folder.resolve()
    return not is_root() or all(step.stat().st_mode & 0o001 for step in (folder, *folder.parents))


class ServerProcess:
    """Manages the server process whose `config`, `data`, `logs` and `tmp` are in `folder`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.log = folder / "console.log"
        self._pid_file = folder / "pid"
        self._child: subprocess.Popen[bytes] | None = None

    def prepare(self, server: Path) -> None:
        """Create the folders that the server writes to, and copy in its stock configuration."""
        self.folder.mkdir(parents=True, exist_ok=True)
        self.folder.chmod(0o755)
        for name in ("config", "data", "logs", "tmp"):
            (self.folder / name).mkdir(mode=0o700, exist_ok=True)
        for stock in (server / "config").iterdir():
            copy = self.folder / "config" / stock.name
            if stock.is_file() and not os.path.lexists(copy):
                shutil.copy(stock, copy)

    def launch(self, command: Sequence[str], cwd: Path, environment: Mapping[str, str]) -> None:
        """Start the command. One argument must end with the path of `data`, for `find` to match."""
        # Drop the rest of the environment, which may hold secrets or options for another Java.
        kept = {name: os.environ[name] for name in ("PATH", "SYSTEMROOT") if name in os.environ}
        account: dict[str, Any] = {}
        if is_root():
            account = {"user": _NOBODY, "group": _NOBODY, "extra_groups": []}
            for name in ("config", "data", "logs", "tmp"):
                os.chown(self.folder / name, _NOBODY, _NOBODY, follow_symlinks=False)
        with self.log.open("wb") as log:
            try:
                self._child = subprocess.Popen(
                    command,
                    cwd=cwd,
                    env={**kept, "LC_ALL": "C.UTF-8", **environment},
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                    start_new_session=True,
                    **account,
                )
            except OSError as error:
                raise AnylipiError(f"Cannot run {command[0]}: {error.strerror}.") from error
        self._pid_file.write_text(str(self._child.pid))

    def find(self) -> psutil.Process | None:
        """Return the process if it is alive."""
        with suppress(OSError, ValueError, psutil.Error):
            if self._child is not None and self._child.poll() is None:
                return psutil.Process(self._child.pid)
            process = psutil.Process(int(self._pid_file.read_text()))
            # After a crash or a reboot, the pid may belong to an unrelated process.
            if any(argument.endswith(str(self.folder / "data")) for argument in process.cmdline()):
                return process
        return None

    def stop(self, timeout: float = STOP_TIMEOUT) -> None:
        """Ask the process to end, kill it after `timeout` seconds, and wait until it is gone."""
        if (process := self.find()) is not None:
            with suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                if timeout:
                    process.terminate()
                    _wait(family, timeout)
                for member in filter(_is_alive, family):
                    with suppress(psutil.NoSuchProcess):
                        member.kill()
                _wait(family, STOP_TIMEOUT)
        if self._child is not None:
            self._child.wait()
        self._pid_file.unlink(missing_ok=True)


def _wait(processes: Sequence[psutil.Process], timeout: float) -> None:
    deadline = time.monotonic() + timeout
    while any(map(_is_alive, processes)) and time.monotonic() < deadline:
        time.sleep(POLL_INTERVAL)


def _is_alive(process: psutil.Process) -> bool:
    # In a container with no init process, nothing reaps a zombie, so it counts as ended.
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
