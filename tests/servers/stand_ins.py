"""Small HTTP servers that record what they are sent and answer as a test tells them to."""

import json
import threading
from collections import deque
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

import urllib3

# Answers that are none: close the connection, or keep it open in silence.
DROP, HANG = object(), object()


class Received(NamedTuple):
    method: str
    path: str
    headers: Message
    body: bytes


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    # One write for each answer, or Nagle's algorithm would delay every body.
    wbufsize = -1

    def respond(self):
        stand_in = self.server.stand_in
        body = self.rfile.read(int(self.headers.get("content-length", 0)))
        stand_in.requests.append(request := Received(self.command, self.path, self.headers, body))
        answer = stand_in.answer(request)
        if answer is HANG:
            stand_in.closing.wait()
        if answer in (DROP, HANG):
            self.close_connection = True
            return
        status, content = answer
        is_text = isinstance(content, str)
        data = (content if is_text else json.dumps(content)).encode()
        self.send_response(status)
        self.send_header("content-type", "text/html" if is_text else "application/json")
        self.send_header("content-length", str(len(data)))
        for name, value in stand_in.headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(data)

    do_GET = do_POST = do_PUT = do_DELETE = respond  # noqa: N815

    def log_message(self, *_):
        pass


class StandIn:
    """Gives the answers in `script`, each (status, body), DROP or HANG, and then `usual`."""

    def __init__(self, *script, usual=(200, {}), elasticsearch=False, tls=None):
        self.script = deque(script)
        self.usual = usual
        self.headers = {"X-Elastic-Product": "Elasticsearch"} if elasticsearch else {}
        self.requests = []
        self.closing = threading.Event()
        self._tls = tls

    def answer(self, request):
        return self.script.popleft() if self.script else self.usual

    def listen(self, handler):
        server = ThreadingHTTPServer(("127.0.0.1", 0), handler)
        if self._tls:
            server.socket = self._tls.wrap_socket(server.socket, server_side=True)
        self.port = server.server_port
        self.url = f"{'https' if self._tls else 'http'}://127.0.0.1:{self.port}"
        return server

    def __enter__(self):
        self._server = self.listen(_Handler)
        self._server.stand_in = self
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self._server.shutdown()
        self._server.server_close()


class Proxy(StandIn):
    """Forwards each request to a real server, unless `refuse(route, params, body)` answers it."""

    def __init__(self, url, refuse):
        super().__init__()
        self._url, self._refuse, self._http = url, refuse, urllib3.PoolManager()

    def answer(self, request):
        parts = urlsplit(request.path)
        if refused := self._refuse(parts.path, parse_qs(parts.query), request.body):
            return refused
        headers = {"content-type": request.headers["content-type"] or "application/json"}
        place = self._url + request.path
        reply = self._http.request(request.method, place, request.body or None, headers=headers)
        return reply.status, json.loads(reply.data or "{}")
