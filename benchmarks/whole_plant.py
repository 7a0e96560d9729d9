"""A whole plant in one study: its upload, its overview, and a changed HEP.

python -m benchmarks.whole_plant [--pattern XHE]
"""

import argparse
import base64
import time
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any

from benchmarks.harness import signed_in_client, site, succeeded


def timed(title: str, action: Callable[[], Any], repeats: int = 1) -> None:
    taken = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        taken.append(time.perf_counter() - start)
    print(f"| {title} | {sorted(taken)[repeats // 2]:.2f} |", flush=True)


class Plant:
    def __init__(self, client: Any) -> None:
        self.client, self._values = client, count(1)
        self.id = succeeded(client.post("/api/v1/studies/", {"name": "Plant"})).json()["id"]
        self.api = f"/api/v1/studies/{self.id}/"

    def post(self, path: str, **body: Any) -> Any:
        return succeeded(self.client.post(self.api + path, body)).json()

    def figure(self) -> float | None:
        found: float | None = self.client.get(f"{self.api}headlines/").json()["results"][0]["value"]
        return found

    def overview(self) -> None:
        page = succeeded(self.client.get(f"/studies/{self.id}/"))
        assert b"Needs a run" not in page.content

    def change_a_hep(self) -> None:
        rows = self.client.get(f"{self.api}worksheet-answers/?page_size=1000").json()["results"]
        row = next(each for each in rows if each["question"] == "probability")
        body = {"version": row["version"], "value": f"0.0{next(self._values)}1"}
        succeeded(self.client.patch(f"{self.api}worksheet-answers/{row['id']}/", body))
        self.overview()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = Path(__file__).resolve().parents[2] / "shared" / "models" / "pwr-plant.zip"
    parser.add_argument("--model", type=Path, default=default)
    parser.add_argument("--pattern", default="MFW-XHE-XM-ERROR", help="the human errors to pick")
    given = parser.parse_args()
    files = [{"name": "plant.zip", "content": base64.b64encode(given.model.read_bytes()).decode()}]
    with site():
        from hra_core.risk.questions import warm_up

        warm_up()
        plant = Plant(signed_in_client()[1])
        print("| | Seconds |\n|---|--:|")
        timed("Store the plant", lambda: plant.post("trees/upload/", files=files))
        picked = plant.post("trees/make-failure-events/", pattern=given.pattern)["failure_events"]
        timed(f"The first overview, which solves it, with {len(picked)} HEPs", plant.overview)
        before = plant.figure()
        timed("Open the overview", plant.overview, 5)
        timed("Change a HEP, and open the overview", plant.change_a_hep, 5)
        assert plant.figure() != before


if __name__ == "__main__":
    main()
