"""The manual's examples run, and its links lead somewhere.

The `sh` and `python` blocks of a page run in order, in a folder with a copy of `examples/`. What
cannot run here, such as an installation, is fenced as `bash` or `py`. A `text` block right after
an `sh` block is its output, in which a line of `...` stands for lines that are left out.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from subprocess import PIPE, STDOUT

import pytest

from tests.embeddings import MiniLM

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("[a-z]*/README.md")])
BLOCK = re.compile(
    r"^```(sh|python)\n(.*?)^```(?:\n\n```text\n(.*?)^```)?", re.MULTILINE | re.DOTALL
)
# A block that uses `${API}` gets the service that its page starts in the background, but on a free
# port.
IN_BACKGROUND = re.compile(r"^(anylipi serve .*) &\nAPI=", re.MULTILINE)
SERVE = """
export ANYLIPI_WRITE_TOKEN=a-token-for-the-guide
mkfifo url
{command} --port 0 > url &
trap "kill $!" EXIT
read API < url
"""
DECIMAL = re.compile(r"\d+\.\d+")
LINK = re.compile(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)")
RUNNABLE = [page for page in PAGES if BLOCK.search(page.read_text(encoding="utf-8"))]


def name_of(page):
    return str(page.relative_to(ROOT))


@pytest.fixture
def clean_engine(client):
    """Pages name their indices as a person would, so each page's are deleted after it."""
    before = set(client.indices.get_alias())
    yield
    for name in set(client.indices.get_alias()) - before:
        if not name.startswith("."):
            client.indices.delete(index=name)


@pytest.mark.parametrize("page", RUNNABLE, ids=name_of)
def test_examples_run(page, opensearch_url, clean_engine, tmp_path, monkeypatch):
    for folder in ("examples", "analyzer", "mappings", "ingest_pipeline"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ANYLIPI_URL", opensearch_url)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names, text = {"__name__": "__main__"}, page.read_text(encoding="utf-8")
    for kind, code, shown in BLOCK.findall(text):
        if kind == "python":
            # In place of the guide's larger model, which needs PyTorch.
            if "(embeddings)" in code:
                names["embeddings"] = MiniLM()
            exec(compile(code, name_of(page), "exec"), names)
        else:
            start = SERVE.format(command=IN_BACKGROUND.search(text)[1]) if "${API}" in code else ""
            script = start + code
            done = subprocess.run(["bash", "-ec", script], stdout=PIPE, stderr=STDOUT, text=True)
            assert done.returncode == 0, f"{code}\n{done.stdout}"
            assert not shown or is_shown(done.stdout, shown), f"{code}\n{done.stdout}"


def is_shown(output, shown):
    """Spacing may differ, and so may a score's last digit on another processor."""
    parts = [re.escape(" ".join(part.split())) for part in re.split(r"(?m)^\.\.\.$", shown)]
    pattern = re.sub(r"\d+\\\.\d+", lambda _: f"({DECIMAL.pattern})", ".*?".join(parts))
    found = re.fullmatch(pattern, " ".join(output.split()))
    numbers = list(map(float, DECIMAL.findall(shown)))
    return found and list(map(float, found.groups())) == pytest.approx(numbers, abs=0.011)


def test_output_that_differs_is_noticed():
    assert is_shown("a 0.501\nb\nc\n", "a  0.50\n...\nc\n")
    assert not any(is_shown(output, "a 0.5\n") for output in ("a 0.6", "b 0.5", "a 0.5 b"))


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for target, anchor in LINK.findall(page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings]


def test_the_readme_lists_every_page():
    listed = {target for target, _ in LINK.findall((ROOT / "README.md").read_text("utf-8"))}
    assert {name_of(page) for page in ROOT.glob("docs/*.md")} <= listed
