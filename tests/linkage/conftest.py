import uuid

import pytest

from anylipi import Index

VOTERS = [
    ("रमेश कुमार", "सुरेश प्रसाद", "रामपुर"),
    ("रमेश कुमार", "महेश चन्द्र", "सीतापुर"),
    ("रमेश कुमार", "दिनेश सिंह", "रामपुर"),
    ("गीता देवी", "सुरेश प्रसाद", "रामपुर"),
    ("अनिल वाजपेयी", "गोपाल वाजपेयी", "सीतापुर"),
    ("गोपाल वाजपेयी", "हरि वाजपेयी", "सीतापुर"),
    ("அபிநயா பாலன்", "பாலன்", "மதுரை"),
    ("মোঃ রফিকুল ইসলাম", "আব্দুল করিম", "মালদা"),
    ("عبدالستار خان", "محمد یوسف", "لاہور"),
    ("राजनारायण मिश्र", "", "रामपुर"),
    ("=SUM(A1) Mehra", "@home", "Pune"),
]


@pytest.fixture(scope="module")
def voters(client):
    """An index of three shards. Ids count from v0, and `ward` is 1 for the first two."""
    index = Index(client, f"test-{uuid.uuid4().hex[:12]}")
    index.create(["name", "father", "village"], settings={"number_of_shards": 3})
    index.add(
        {"id": f"v{n}", "name": name, "father": father, "village": village, "ward": 1 + (n > 1)}
        for n, (name, father, village) in enumerate(VOTERS)
    )
    yield index
    index.drop()
