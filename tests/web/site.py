"""The documents that the service's tests search, and a way to run an app on a port."""

import socket
import threading
from contextlib import contextmanager

import uvicorn

# A real tag, followed by escaped text that becomes a tag if it is unescaped once too often.
MARKUP = '<img src=x onerror="document.title=1">&lt;img src=x&gt; <mark>x</mark> &amp;amp; <b>'


def _document(key, title, text, topic, **more):
    return {"id": key, "title": title, "text": text, "topic": topic, **more}


DOCUMENTS = [
    _document("hin", "लक्ष्मी", "लक्ष्मी धन की देवी हैं।", "faith", year=1990, url="https://x.test/a"),
    _document("ben", "লক্ষ্মী পূজা", "আজ লক্ষ্মী পূজা।", "faith", year=2001, url="javascript:void(0)"),
    _document("eng", "Lakshmi Mittal", "A maker of steel.", "trade", year=2010, **{"dc:by": "a:b"}),
    _document("urd", "لاہور", "PIA کی پرواز لاہور پہنچ گئی۔", "travel", seen={"on": "2020-05-17"}),
    _document("hill", "हिमालय", "हिमालय ऊँचा पर्वत है। " + "क" * 90, "travel", open=True),
    _document("<i>id</i>", f"कमल {MARKUP}", f"कमल {MARKUP}", "<u>markup</u>"),
    *(_document(f"river-{n}", f"गंगा {n}", "गंगा नदी का घाट", "travel") for n in range(23)),
]


@contextmanager
def running(app):
    """Yield the URL of an app that runs in a thread."""
    server = uvicorn.Server(uvicorn.Config(app, log_level="error", timeout_graceful_shutdown=1))
    with socket.socket(proto=socket.IPPROTO_TCP) as listener:
        listener.bind(("127.0.0.1", 0))
        listener.listen()
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join()
