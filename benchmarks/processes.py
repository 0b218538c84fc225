"""Times function calls and whole processes."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

ANYLIPI = [str(Path(sys.executable).with_name("anylipi"))]
ICU = [sys.executable, "-m", "benchmarks.icu"]


class Cost(NamedTuple):
    """A process's wall-clock time and peak resident memory."""

    seconds: float
    megabytes: float


def milliseconds(work: Callable[..., Any], *args: Any, **kwargs: Any) -> float:
    """Return how long a call takes."""
    start = time.perf_counter()
    work(*args, **kwargs)
    return 1000 * (time.perf_counter() - start)


def cost_of(*command: object) -> Cost:
    """Run a command and return its cost. Exit with its error output if it fails."""
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen([*map(str, command)], stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = status
        if status:
            errors.seek(0)
            raise SystemExit(errors.read().decode())
    return Cost(seconds, usage.ru_maxrss / 1024)
