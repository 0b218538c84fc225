"""Measures what one request costs the service when documents are long.

    python -m benchmarks.long_texts DATA --url URL

Each request goes to a new service of one process, after one search for a word that is absent. Its
time and its growth in peak memory are compared with those of fetching the same page of documents.
"""

import json
import random
import re
import time
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

from anylipi import Index
from benchmarks import icu
from benchmarks.serving import Caller, serving
from benchmarks.sets import parser_for
from benchmarks.tables import print_header, print_row

_NAME, _LAST_WORD = "bench-long", "झुमरीतिलैया"
# The language, the number of documents, and the bytes of each.
_CORPORA = [
    ("hin", 100, 100_000),
    ("eng", 100, 100_000),
    ("hin", 1, 9_000_000),
    ("eng", 1, 9_000_000),
]
_REQUESTS = {
    "`search?q=k&prefix=true&size=100`": ("search", {"q": "k", "prefix": "true", "size": 100}),
    "a search for each text's last word": ("search", {"q": "jhumritilaiya", "size": 100}),
    "`suggest?q=w`": ("suggest", {"q": "w"}),
    "`suggest?q=police+k`": ("suggest", {"q": "police k"}),
    "`page/config`": ("page/config", {}),
}


def _documents(data: Path, language: str, count: int, size: int) -> list[dict[str, str]]:
    files = [f"news-{language}", *["lines-hin"] * (language == "hin")]
    lines = [x["text"] for name in files for x in icu.read_lines(data / f"corpora/{name}.jsonl.gz")]
    rng, usual = random.Random(0), len(" ".join(lines).encode()) // len(lines)
    texts = (" ".join(rng.choices(lines, k=size // usual)) for _ in range(count))
    return [{"id": str(n), "text": f"{text} {_LAST_WORD}"} for n, text in enumerate(texts)]


def _peak_megabytes(pid: int) -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) / 1000


def _cost(url: str, send) -> tuple[float, float, object]:
    """Return the seconds of CPU and the megabytes that a request costs a new service."""
    with serving(_NAME, "--workers", "1", "--url", url) as (address, process):
        Caller(address).get("search", q="zzyzx")
        Path(f"/proc/{process.pid}/clear_refs").write_text("5")
        seconds, memory = sum(process.cpu_times()[:2]), _peak_megabytes(process.pid)
        answer = send(address)
        return sum(process.cpu_times()[:2]) - seconds, _peak_megabytes(process.pid) - memory, answer


def _abandon(address: str) -> None:
    connection = HTTPConnection(urlsplit(address).netloc)
    connection.request("GET", "/search?q=jhumritilaiya&size=100")
    time.sleep(0.05)
    connection.close()
    time.sleep(3)


def main() -> None:
    """Print a row for each corpus and request."""
    options = parser_for(__doc__).parse_args()
    client = icu.connect(options.url)
    print_header("documents", "request", "CPU seconds", "MB", "seconds over a plain fetch's")
    for language, count, size in _CORPORA:
        index = Index(client, _NAME).create(["text"])
        try:
            index.add(_documents(options.data, language, count, size))
            start = time.process_time()
            json.dumps(client.search(index=_NAME, size=100))
            plain = time.process_time() - start
            requests = {
                label: lambda address, x=route, y=asked: Caller(address).get(x, **y)
                for label, (route, asked) in _REQUESTS.items()
            }
            for label, send in {**requests, "that last word, abandoned": _abandon}.items():
                seconds, memory, answer = _cost(options.url, send)
                assert all(hit["highlights"] for hit in (answer or {}).get("hits", ()))
                corpus = f"{count} of {size / 1e6:g} MB, {language}"
                print_row(
                    corpus, label, f"{seconds:.2f}", f"{memory:.0f}", f"{seconds / plain:.1f}"
                )
        finally:
            index.drop()


if __name__ == "__main__":
    main()
