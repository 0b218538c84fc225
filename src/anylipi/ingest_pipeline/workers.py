"""Analysis on several cores: new runs of text are shared out among worker processes.

These are plain subprocesses, since `multiprocessing` would run the user's script again in each.
A worker ends when its input does, so none outlives a writer that is killed.
"""

import gc
import logging
import os
import pickle
import subprocess
import sys
from contextlib import suppress
from itertools import chain, zip_longest
from typing import Any

from anylipi.errors import InputError
from anylipi.ingest_pipeline.word_analysis import AnalyzedTokens, WordAnalyzer

_log = logging.getLogger(__name__)

# In new runs. A smaller input would be done before its workers had started.
_WORTH_STARTING = 6_000
_FAULTS = (OSError, ValueError, EOFError, pickle.UnpicklingError)


def check_workers(workers: int) -> int:
    """Return a number of workers, or refuse it."""
    if type(workers) is not int or workers < 1:
        raise InputError(f"workers is a whole number from 1 up, not {workers!r}")
    return workers


class Workers:
    """Does the work of an `analyzer` in `count` processes, once there has been enough of it.

    With a count of 1, and after a worker has failed, the work is done in this process.
    """

    def __init__(self, analyzer: WordAnalyzer, count: int) -> None:
        self._analyzer, self._count, self._done = analyzer, count, 0
        self._processes: list[subprocess.Popen[bytes]] = []
        self._are_briefed = False

    def __call__(self, runs: list[str]) -> AnalyzedTokens:
        """Return the analysis of some runs. One thread may ask at a time."""
        self._done += len(runs)
        try:
            if self._processes:
                return self._shared(runs)
            if self._count > 1 and self._done >= _WORTH_STARTING:
                # They start up while this process does the runs in hand.
                self._processes += (_start() for _ in range(self._count))
        except _FAULTS as error:
            if self._count > 1:
                _log.warning("A worker process failed, so one core does the rest: %r", error)
            self.close()
        return self._analyzer(runs)

    def close(self) -> None:
        """End the processes."""
        processes, self._processes, self._count = self._processes, [], 1
        for process in processes:
            process.kill()
            with suppress(OSError), process:
                pass

    def _shared(self, runs: list[str]) -> AnalyzedTokens:
        processes = self._processes
        shares: list[list[str]] = [[] for _ in processes]
        for run in runs:
            # A word then meets the same worker with and without its comma, and is analysed once.
            shares[sum(map(ord, run[:3])) % len(shares)].append(run)
        for process, share in zip(processes, shares, strict=False):
            if not self._are_briefed:
                _send(self._analyzer, process.stdin)
            _send(share, process.stdin)
        self._are_briefed = True
        parts: list[AnalyzedTokens] = [_receive(process.stdout) for process in processes]
        # In turns, so that entries stay in about the order in which the text has them.
        entries = chain.from_iterable(zip_longest(*(part.entries for part in parts)))
        items = {run: found for part in parts for run, found in part.items.items()}
        return AnalyzedTokens(items, list(filter(None, entries)))


def _start() -> "subprocess.Popen[bytes]":
    own = {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {__name__} as workers; workers.work()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | own,
        # Ctrl-C is for the writer, which ends them once its last batches are in.
        start_new_session=True,
    )


def _send(value: object, pipe: Any) -> None:
    pipe.write(pickle.dumps(value, pickle.HIGHEST_PROTOCOL))
    pipe.flush()


def _receive(pipe: Any) -> Any:
    return pickle.load(pipe)


def work() -> None:
    """Be a worker: read an analyzer, and then answer each list of runs with their analysis."""
    # Analysis makes many small tuples and hardly a cycle.
    gc.set_threshold(50_000)
    analyzer = _receive(sys.stdin.buffer)
    while True:
        _send(analyzer(_receive(sys.stdin.buffer)), sys.stdout.buffer)
