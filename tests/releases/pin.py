"""Record what a release offers and stores, in a folder named after its version or commit.

    PYTHONPATH=CHECKOUT/src python -m tests.releases.pin NAME URL

Run it once for each release. Its files stand for users' programs and data, so they are never made
again.
"""

import base64
import csv
import hashlib
import json
import subprocess
import sys
import tempfile
from itertools import islice
from pathlib import Path

import regex
from fastapi.testclient import TestClient

import anylipi
from anylipi import analyzer, similarity
from anylipi.relevance import convert_judgments
from tests.formats.make import dump, restore
from tests.releases.surface import surface

NAME = "anylipi-pinned"
# Stands for the base64 of model.npz, so that the model is kept once.
MODEL_MARK = "MODEL.NPZ"
KEYS = ("modified_iso", "indic_soundex", "fine", "coarse")
COLUMNS = ("text", "word", "iso", *KEYS, "silpa_soundex")
QUERIES = [
    *("lakshmi", "madurai", "mahatma gandhi", '"mahatma gandhi"', "gandhi -porbandar", "biryani"),
    *("कोलकाता", "லட்சுமி", "لاہور", "bombay", "geoff", "school"),
    *("turmeric", "red chilli", "ujjain", "तिरंगा", "150000"),
]
# Searches of the typed columns, each with no query.
LISTINGS = [
    {"sort": ["price:desc", "id"], "filters": ["price>=₹ 200"], "facets": ["brand", "price"]},
    {"sort": ["added", "id"], "filters": ["added<=2025-03"], "facets": ["added", "rating"]},
    {"sort": ["id"], "filters": ["price:on request", "price:1,50,000"], "facets": ["in_stock"]},
]
# The searches of the log. Each has options that decide its first hit, which is clicked.
LOGGED = [{"q": "madu", "prefix": "true"}, {"q": "gandhi", "filter": "language:tam"}]
MISSED = "zebra"
_MARKUP = {"id": "markup", "title": "<b>उज्जैन</b> में ₹1,50,000 #HarGharTiranga"}
_WORDS_OF_A_SCRIPT = 300
_EXAMPLES = Path(__file__).parents[2] / "examples"


def keys_of(text):
    """Return the row of keys.tsv for a word as it is written."""
    word = analyzer.repair(text)
    keys = [found for (found,) in analyzer.keys_of([word], *KEYS)]
    return [text, word, analyzer.iso(word), *keys, similarity.silpa_soundex(word)]


def hits_of(index, query, **options):
    return [hit.id for hit in index.search(query, size=100, **options).hits]


def listing_of(index, options):
    found = index.search("", size=100, **options)
    return {"hits": [hit.id for hit in found.hits], "facets": found.facets}


def _products():
    """The example shop, whose prices and dates are written as people write them."""
    with (_EXAMPLES / "shop" / "products.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return [{"title": row.pop("name"), "text": row.pop("description"), **row} for row in rows]


def _words(documents):
    """Each script's words of the sample, then the others' written in it, and all of its letters."""
    tokens = [token for each in documents for token in analyzer.tokenize(each["text"])]
    indic = [token.word for token in tokens if token.script in analyzer.INDIC_SCRIPTS]
    characters = "".join(map(chr, range(0x10000)))
    for script in [*sorted(analyzer.INDIC_SCRIPTS), analyzer.LATIN]:
        language = analyzer.Language("", "", script, {})
        words = [token.text for token in tokens if token.script == script]
        if script == "Arabic":
            words += [anylipi.transliterate(word, "urd") for word in indic[::5]]
        elif script != analyzer.LATIN:
            # A script that cannot write a word's own sounds may write its plainer ones.
            forms = [*indic[::3], *map(analyzer.modified_iso, indic)]
            words += [analyzer.write(analyzer.sounds_of(form), language) for form in forms]
        else:
            words += map(analyzer.iso, indic[::3])
        words = list(islice(dict.fromkeys(filter(None, words)), _WORDS_OF_A_SCRIPT))
        yield from words
        if script not in ("Arabic", analyzer.LATIN):
            signs = regex.findall(rf"(?=\p{{{script}}})[\p{{L}}\p{{M}}]", characters)
            yield from (words[0][0] + sign for sign in signs)


def _stored_index(folder, url, documents):
    """Make an index with all that one can hold, by the commands that a user would run."""
    scratch = Path(tempfile.mkdtemp())
    (scratch / "names.tsv").write_text("जेफ़\tgeoff\nशॉन\tsean\n", encoding="utf-8")
    lines = "".join(json.dumps(each) + "\n" for each in documents)

    def run(*arguments, given=None):
        command = [sys.executable, "-m", "anylipi", *map(str, arguments)]
        done = subprocess.run(command, input=given, text=True, check=True, stdout=subprocess.PIPE)
        return done.stdout

    there, model = ("--index", NAME, "--url", url), folder / "model.npz"
    run("train", scratch / "names.tsv", "--language", "hin", "--output", model)
    run("index", "-", "--field", "title", "--field", "text", "--model", model, *there, given=lines)
    client = anylipi.connect(url)
    index = anylipi.Index(client, NAME)
    run("known-pairs", "store", _EXAMPLES / "known-pairs.csv", *there)
    pairs, synonyms = index.known_pairs.get(), _EXAMPLES / "shop" / "synonyms.txt"
    index.known_pairs.store(
        always=pairs.always, never=pairs.never, synonyms=synonyms.read_text(encoding="utf-8")
    )
    for weights in ('{"iso": 0.3}', '{"fields": {"title": 2.5}, "adjacency": 0.75}'):
        run("weights", "store", "-", *there, given=weights)
    client.indices.refresh(index=f"{NAME}-vocabulary")
    stored = {
        "indices": {name: dump(client, name) for name in (NAME, f"{NAME}-vocabulary")},
        "weights": json.loads(run("weights", "show", "--json", *there)),
        "known_pairs": run("known-pairs", "show", *there),
        "strict_hits": {query: hits_of(index, query, strict=True) for query in QUERIES},
        "listings": [[options, listing_of(index, options)] for options in LISTINGS],
    }
    _record_usage(folder, client)
    index.drop()
    text = json.dumps(stored, ensure_ascii=False, separators=(",", ":"))
    return text.replace(base64.b64encode(model.read_bytes()).decode(), MODEL_MARK)


def _record_usage(folder, client):
    """Write a log of the service, and the saved queries that its clicks give."""
    log = folder / "searches.jsonl"
    with TestClient(anylipi.create_app(client, NAME, log=log), "http://localhost") as service:
        for search in LOGGED * 10:
            found = service.get("/search", params={**search, "size": 3}).json()
            click = {"query_id": found["query_id"], "id": found["hits"][0]["id"], "position": 1}
            service.post("/click", params=click).raise_for_status()
        service.get("/search", params={"q": MISSED}).raise_for_status()
    convert_judgments(log, folder / "judgments.csv", clicks=True)


def _attached_index(url, documents):
    """Attach an ordinary index with an analyzer that stems, and store weights and synonyms."""
    client = anylipi.connect(url)
    mappings = {"properties": {"text": {"type": "text", "analyzer": "hindi"}}}
    sources = {each["id"]: each for each in documents}
    restore(client, {NAME: {"body": {"mappings": mappings}, "documents": sources}})
    index = anylipi.Index(client, NAME)
    index.attach(["title", "text"])
    index.weights.store({"fields": {"title": 2.5}})
    index.known_pairs.store(_EXAMPLES / "shop" / "synonyms.txt")
    client.indices.refresh(index=f"{NAME}-vocabulary")
    stored = {
        "indices": {name: dump(client, name) for name in (NAME, f"{NAME}-vocabulary")},
        "synonyms": index.known_pairs.get().synonyms,
        "strict_hits": {query: hits_of(index, query, strict=True) for query in QUERIES},
    }
    index.detach()
    client.indices.delete(index=NAME)
    return json.dumps(stored, ensure_ascii=False, separators=(",", ":"))


def main(release, url):
    folder = Path(__file__).with_name(release)
    folder.mkdir()
    sample = (_EXAMPLES / "sample.jsonl").read_text(encoding="utf-8").splitlines()
    documents = list(map(json.loads, sample))
    subjects = ("lakshmi", "madurai", "gandhi", "kolkata", "lahore", "mumbai", "biryani", "school")
    kept = [each for each in documents if each["id"].endswith(subjects)] + documents[::40]
    kept = [*{each["id"]: each for each in kept}.values(), {"id": "taught", "title": "जेफ़"}]
    kept += [_MARKUP, *_products()]
    files = {
        "surface.tsv": sorted(surface()),
        "keys.tsv": [COLUMNS, *map(keys_of, dict.fromkeys(_words(documents)))],
        "index.json": [[_stored_index(folder, url, kept)]],
        "attached.json": [[_attached_index(url, kept)]],
    }
    for name, rows in files.items():
        (folder / name).write_text("".join("\t".join(row) + "\n" for row in rows), encoding="utf-8")
    print(f"{release}: {digest(folder)}")


def digest(folder):
    return hashlib.sha256(b"".join(p.read_bytes() for p in sorted(folder.iterdir()))).hexdigest()


if __name__ == "__main__":
    main(*sys.argv[1:])
