"""Index JSON Lines files on Spark. Each partition analyses and writes its own documents.

spark-submit ingest_pipeline/spark_job.py http://localhost:9200 news 'articles/*.jsonl' title text

The last arguments are the fields to search; give none for every text field. Each executor needs
anylipi, and takes credentials from its own environment.
"""

import json
import sys

from pyspark.sql import SparkSession

from anylipi import Index, connect

url, name, files, *fields = sys.argv[1:]


def parse(line):
    """Parse a line. One that is not JSON is returned as text, which the writer rejects."""
    try:
        return json.loads(line)
    except ValueError:
        return line


def identity(document):
    """Return the shuffle key, so that duplicate ids and identical rows land in one partition."""
    if isinstance(document, dict):
        for field in ("_id", "id"):
            if document.get(field) not in (None, ""):
                return str(document[field])
    return json.dumps(document, sort_keys=True)


def write(partition):
    """Index one partition, and yield its count and the reasons for its rejected documents."""
    with connect(url) as client:
        written = Index(client, name).add(document for _, document in partition)
    yield written.count, [f"{item.reason}: {item.raw!r:.200}" for item in written.rejected]


Index(connect(url), name).create(fields)
with SparkSession.builder.appName("anylipi").getOrCreate() as spark:
    lines = spark.sparkContext.textFile(files).filter(str.strip)
    # Enough to keep every core busy, even on one gzipped file.
    partitions = max(lines.getNumPartitions(), spark.sparkContext.defaultParallelism)
    documents = lines.map(parse).keyBy(identity).partitionBy(partitions)
    counts, rejected = zip(*documents.mapPartitions(write).collect(), strict=True)

for reasons in rejected:
    sys.stderr.writelines(f"{reason}\n" for reason in reasons)
print(f"Indexed {sum(counts):,} documents in {partitions} partitions.", file=sys.stderr)
sys.exit(any(rejected))
