"""Serves one ASGI app from several processes that listen on the same port."""

import ctypes
import multiprocessing
import os
import signal
import socket
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

import uvicorn

from anylipi.errors import AnylipiError
from anylipi.web.connections import RefusingWhenStopped, TimedProtocol

# In seconds: for requests to finish after a signal, for a worker to start, and between restarts.
# Docker kills a container 10 seconds after it asks it to stop.
_STOP_TIMEOUT, _START_TIMEOUT, _RESTART_INTERVAL = 8, 60, 2
# On Linux, SO_REUSEPORT balances connections between sockets. Elsewhere the processes share one
# socket, and the first to wake takes a whole burst.
_HAS_PORT_SHARING = sys.platform == "linux"
_M_ARENA_MAX = -8  # From glibc's malloc.h.

# Returns an ASGI app that is ready to answer. It must be picklable.
MakeApp = Callable[[], Any]


class Server(uvicorn.Server):
    """Serves an app in this process and in `workers` more, each with an app from `make_app`.

    A worker that dies is replaced, and all of them end with this process, even if it is killed.
    """

    def __init__(self, app: Any, listener: socket.socket, make_app: MakeApp, workers: int) -> None:
        _use_one_malloc_arena()
        super().__init__(_config(app))
        self._listener, self._make_app, self._count = listener, make_app, workers
        self._workers: list[BaseProcess] = []
        self._is_ending, self._lock = threading.Event(), threading.Lock()

    def start_workers(self) -> None:
        """Start the workers, and wait until they can answer."""
        if _HAS_PORT_SHARING and self._count:
            # Set only after listening, so that a port which another service uses is still refused.
            self._listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, 1)
        with ExitStack() as stack:
            if threading.current_thread() is threading.main_thread():
                # Workers inherit this, so that Ctrl-C cannot break into their imports.
                handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
                stack.callback(signal.signal, signal.SIGINT, handler)
            pipes = self._fill()
        for pipe in pipes:
            wait([pipe], _START_TIMEOUT)
        threading.Thread(target=self._replace_the_dead, daemon=True).start()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """Let all the processes finish their requests."""
        with self._lock:
            self._is_ending.set()
        for worker in self._workers:
            worker.terminate()
        await super().shutdown(sockets)
        for worker in self._workers:
            worker.join(_STOP_TIMEOUT + 1)
            worker.kill()

    def _fill(self) -> list[Connection]:
        """Return, for each new worker, a pipe that closes once it is ready."""
        context, pipes = multiprocessing.get_context("spawn"), []
        self._workers = [worker for worker in self._workers if worker.is_alive()]
        while len(self._workers) < self._count:
            ours, theirs = context.Pipe(duplex=False)
            given = self._make_app, self._listener, theirs
            worker = context.Process(target=_run_worker, args=given, daemon=True)
            with theirs:
                worker.start()
            self._workers.append(worker)
            pipes.append(ours)
        return pipes

    def _replace_the_dead(self) -> None:
        while not self._is_ending.wait(_RESTART_INTERVAL):
            with self._lock, suppress(OSError):
                if not self._is_ending.is_set():
                    self._fill()


def _use_one_malloc_arena() -> None:
    """Stop glibc from giving each thread an arena, whose free memory no other thread can reuse.

    That halves a busy service's memory. It costs no time, since the GIL already takes turns.
    """
    if sys.platform == "linux" and "MALLOC_ARENA_MAX" not in os.environ:
        with suppress(AttributeError):  # musl has no mallopt.
            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _config(app: Any) -> uvicorn.Config:
    # No access log: it would hold every query, and every key that was pressed on the way.
    return uvicorn.Config(
        RefusingWhenStopped(app),
        http=TimedProtocol,
        log_level="warning",
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=_STOP_TIMEOUT,
    )


def _socket_on_same_port(listener: socket.socket) -> socket.socket:
    """Return another socket on a listener's port, or the same one if the system allows none."""
    own = socket.socket(listener.family, listener.type, listener.proto)
    try:
        for option in (socket.SO_REUSEADDR, socket.SO_REUSEPORT):
            own.setsockopt(socket.SOL_SOCKET, option, 1)
        own.bind(listener.getsockname())
        own.listen()
    except OSError:
        own, listener = listener, own
    listener.close()
    return own


def _run_worker(make_app: MakeApp, listener: socket.socket, ready: Connection) -> None:
    _use_one_malloc_arena()
    try:
        server = uvicorn.Server(_config(make_app()))
    except AnylipiError:
        # The cluster is down. The main process answers 503, and restarts this worker later.
        sys.exit(1)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            server.should_exit = True

    threading.Thread(target=follow_parent, daemon=True).start()
    listener = _socket_on_same_port(listener) if _HAS_PORT_SHARING else listener
    ready.close()
    with suppress(KeyboardInterrupt):
        server.run([listener])
