"""The files of probes, and the sample's sentences, which are their decoys."""

import json
from pathlib import Path


def lines_of(path):
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def read_probes(name):
    return lines_of(Path(__file__).with_name(f"{name}.jsonl"))


SAMPLE = lines_of(Path(__file__).parents[2] / "examples" / "sample.jsonl")
