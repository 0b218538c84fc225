"""Spreads the analysis of new raw tokens over worker processes.

The workers are plain subprocesses, since `multiprocessing` would run the user's script again in
each. A worker exits when its standard input closes, so none outlives a writer that is killed.
"""

import gc
import logging
import os
import pickle
import subprocess
import sys
from collections import ChainMap
from contextlib import suppress
from typing import Any

from anylipi.errors import InputError
from anylipi.ingest_pipeline.analysis.word_analysis import AnalyzedTokens, WordAnalyzer

_log = logging.getLogger(__name__)

# Workers start after this many new raw tokens. A smaller input would finish before they were up.
_WORTH_STARTING = 6_000
_FAULTS = (OSError, ValueError, EOFError, pickle.UnpicklingError)


def check_workers(workers: int) -> int:
    """Return `workers`, or raise InputError unless it is a positive integer."""
    if type(workers) is not int or workers < 1:
        raise InputError(f"workers is a whole number from 1 up, not {workers!r}")
    return workers


class Workers:
    """Runs an `analyzer` in `count` processes, started once the input proves large enough.

    With a count of 1, or after a worker fails, the work is done in this process.
    """

    def __init__(self, analyzer: WordAnalyzer, count: int) -> None:
        self._analyzer, self._count, self._done = analyzer, count, 0
        self._processes: list[subprocess.Popen[bytes]] = []
        self._have_analyzer = False

    def __call__(self, raw_tokens: list[str]) -> AnalyzedTokens:
        """Analyze raw tokens. Only one thread may call this at a time."""
        self._done += len(raw_tokens)
        try:
            if self._processes:
                return self._analyze_in_workers(raw_tokens)
            if self._count > 1 and self._done >= _WORTH_STARTING:
                # The workers start up while this process analyzes the current tokens.
                self._processes += (_start() for _ in range(self._count))
        except _FAULTS as error:
            if self._count > 1:
                _log.warning("A worker process failed, so one core does the rest: %r", error)
            self.close()
        return self._analyzer(raw_tokens)

    def close(self) -> None:
        """Kill the worker processes."""
        processes, self._processes, self._count = self._processes, [], 1
        for process in processes:
            process.kill()
            with suppress(OSError), process:
                pass

    def _analyze_in_workers(self, raw_tokens: list[str]) -> AnalyzedTokens:
        processes = self._processes
        shares: list[list[str]] = [[] for _ in processes]
        for raw in raw_tokens:
            # Split by the first characters, so that `word` and `word,` go to the same worker and
            # the word is analyzed once.
            shares[sum(map(ord, raw[:3])) % len(shares)].append(raw)
        for process, share in zip(processes, shares, strict=False):
            if not self._have_analyzer:
                _send(self._analyzer, process.stdin)
            _send(share, process.stdin)
        self._have_analyzer = True
        parts: list[AnalyzedTokens] = [_receive(process.stdout) for process in processes]
        return AnalyzedTokens._make(dict(ChainMap(*each)) for each in zip(*parts, strict=True))


def _start() -> "subprocess.Popen[bytes]":
    own = {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {__name__} as workers; workers.work()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | own,
        # Keep Ctrl-C from the workers. The writer stops them after its last batches.
        start_new_session=True,
    )


def _send(value: object, pipe: Any) -> None:
    pipe.write(pickle.dumps(value, pickle.HIGHEST_PROTOCOL))
    pipe.flush()


def _receive(pipe: Any) -> Any:
    return pickle.load(pipe)


def work() -> None:
    """Run as a worker: read an analyzer from stdin, then analyze each list of raw tokens."""
    # Collect garbage less often: analysis makes many small tuples and almost no cycles.
    gc.set_threshold(50_000)
    analyzer = _receive(sys.stdin.buffer)
    while True:
        _send(analyzer(_receive(sys.stdin.buffer)), sys.stdout.buffer)
