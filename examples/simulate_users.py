"""Sends simulated searches and clicks to a running `anylipi serve --log FILE` of the sample.

    python examples/simulate_users.py http://127.0.0.1:8000/

No person made them. A simulated user asks a query of judgments.csv, looks less at each lower hit,
and clicks by its rating there. A few who are not satisfied try another word.
"""

import csv
import json
import random
import sys
from pathlib import Path
from urllib.parse import urlencode, urljoin
from urllib.request import urlopen

VISITS = 3000
# The chance of a click on a hit that was looked at, by its rating.
CLICKS = (0.02, 0.05, 0.15, 0.9)
SECOND_TRIES = {"bapu": "gandhi", "soccer": "football", "kashi": "varanasi", "gurudev": "tagore"}


def main(url: str) -> None:
    ratings: dict[str, dict[str, int]] = {}
    with Path(__file__).with_name("judgments.csv").open(encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            ratings.setdefault(row["query"], {})[row["docid"]] = int(row["rating"])

    def search(text: str, wanted: dict[str, int], visit: int) -> bool:
        """Search, click some hits, and return whether any was clicked."""
        chance = random.Random(f"{visit} {text}")
        with urlopen(
            urljoin(url, f"search?{urlencode({'q': text, 'session': visit})}")
        ) as response:
            found = json.load(response)
        clicks = [
            {"query_id": found["query_id"], "id": hit["id"], "position": position}
            for position, hit in enumerate(found["hits"], 1)
            if chance.random() < CLICKS[wanted.get(hit["id"], 0)] / position
        ]
        for click in clicks:
            urlopen(urljoin(url, f"click?{urlencode(click)}"), data=b"").close()
        return bool(clicks)

    for visit, text in enumerate(random.Random(0).choices(list(ratings), k=VISITS)):
        if not search(text, ratings[text], visit) and text in SECOND_TRIES:
            search(SECOND_TRIES[text], ratings[text], visit)


if __name__ == "__main__":
    main(sys.argv[1])
