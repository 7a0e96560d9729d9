"""Archives opened and packed as docs/reference/archive.md says, without the product's code."""

import json
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from tests.clients import StudyClient


def zipped(members):
    with ZipFile(packed := BytesIO(), "w", ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return packed.getvalue()


class Opened:
    def __init__(self, content):
        file = ZipFile(BytesIO(content))
        self.manifest = json.loads(file.read("manifest.json"))
        self.files = {n: file.read(n) for n in file.namelist() if n.startswith("files/")}
        self.tables = {name: [] for name in self.manifest["rows"]}
        for name, rows in self.tables.items():
            if f"tables/{name}.jsonl" in file.namelist():
                rows += map(json.loads, file.read(f"tables/{name}.jsonl").splitlines())

    def __getitem__(self, model_name):
        [rows] = [rows for name, rows in self.tables.items() if name.endswith(f".{model_name}")]
        return rows

    def members(self):
        counts = {name: len(rows) for name, rows in self.tables.items()}
        tables = {
            f"tables/{name}.jsonl": "".join(f"{json.dumps(row)}\n" for row in rows)
            for name, rows in self.tables.items()
        }
        return {"manifest.json": json.dumps(self.manifest | {"rows": counts})} | tables | self.files

    def packed(self):
        return zipped(self.members())


def exported(study):
    response = study.client.get(f"{study.url}archive/")
    assert (response.status_code, response["Content-Type"]) == (200, "application/zip")
    return response.content


def send(client, content, **headers):
    return client.post(
        "/api/v1/studies/import/", content, content_type="application/zip", headers=headers
    )


def imported(client, content):
    response = send(client, content)
    assert response.status_code == 201, response.content
    return StudyClient(client, response.json()["id"])


def refusal(client, content):
    """Every place and cause, in one text."""
    response = send(client, content)
    assert response.status_code == 400, response.content
    return " | ".join(f"{place}: {' '.join(causes)}" for place, causes in response.json().items())
