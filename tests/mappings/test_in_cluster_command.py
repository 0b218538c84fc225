import json
from pathlib import Path

import pytest

from anylipi.mappings.in_cluster import index_template
from anylipi.mappings.in_cluster.templates import MOST_FIELDS

ROOT = Path(__file__).parents[2]
GENERATED = {
    "analysis": "analyzer/analysis.json",
    "index-template": "mappings/index-template.json",
    "search-template": "mappings/search-template.json",
}


@pytest.mark.parametrize(("part", "file"), GENERATED.items())
def test_the_generated_files_are_fresh(run, part, file):
    # Not compared in the assertion, where pytest would take minutes over the difference.
    fresh = run("mappings", part).stdout == (ROOT / file).read_text(encoding="utf-8")
    assert fresh, f"{file} is stale; run `make generated`"


def test_own_fields_and_indices(run):
    template = json.loads(
        run("mappings", "--field", "नाम", "--index", "a-*", "--index", "b").stdout
    )
    assert template["index_patterns"] == ["a-*", "b"]
    ((name, field),) = template["template"]["mappings"]["properties"].items()
    assert name == "नाम"
    assert set(field["fields"]) == {"iso", "fine", "soundex", "coarse", "starts"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--field", ""], "not a field name"),
        (["--field", "ti*"], "not a field name"),
        (["--field", "_id"], "reserved"),
        (["search-template", "--field", "title^2"], "'title^2'"),
        (["search-template", "--field", "{{q}}"], "'{{q}}'"),
        (["--field", "author", "--field", "author.name"], "'author.name' is inside"),
        ([f"--field=f{number}" for number in range(MOST_FIELDS + 1)], f"1 to {MOST_FIELDS}"),
        (["--index", "News-*"], "'News-*' cannot name an index: it must be in lower case"),
        (["--index", "a,b"], "contains ','"),
    ],
)
def test_bad_names_are_refused(run, arguments, cause):
    outcome = run("mappings", *arguments)
    assert (outcome.exit_code, outcome.stdout) == (1, "")
    assert cause in outcome.stderr


def test_the_library_takes_one_name_as_well_as_a_list():
    assert index_template("body", "news-*") == index_template(["body"], ["news-*"])
