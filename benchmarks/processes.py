"""Timing whole processes."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ANYLIPI = [str(Path(sys.executable).with_name("anylipi"))]
ICU = [sys.executable, "-m", "benchmarks.icu"]


class Cost(NamedTuple):
    """Wall-clock seconds, and the peak of resident memory."""

    seconds: float
    megabytes: float


def cost_of(*command: object) -> Cost:
    """Run a command, which must succeed."""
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
