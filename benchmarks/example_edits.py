"""Times an edit of the made-up example and the refresh of a page, once for each line of input.

`benchmarks.dependence` runs it in this checkout and in an earlier one, by turns.
"""

import re
import sys
import time
from html import unescape
from itertools import count

from benchmarks.harness import signed_in_client, site, succeeded

_FRAGMENT = re.compile(r'hx-get="([^"]+)"\s+hx-trigger="load"')


def main() -> None:
    with site():
        from apps.onboarding.examples import add_example

        user, client = signed_in_client()
        study = add_example(user, "tanker").pk
        api = f"/api/v1/studies/{study}/"
        nodes = {
            row["name"]: row["id"] for row in client.get(f"{api}tree-nodes/").json()["results"]
        }
        event_tree = client.get(f"{api}event-trees/").json()["results"][0]["id"]
        valve, values = f"{api}tree-nodes/{nodes['VALVE']}/", count(10_000)
        for line in sys.stdin:
            path = line.strip().format(event_tree=event_tree, **nodes)
            body = {"version": client.get(valve).json()["version"], "value": next(values) * 1e-6}
            start = time.perf_counter()
            succeeded(client.patch(valve, body))
            page = succeeded(client.get(f"/studies/{study}/{path}")).content.decode()
            shown = time.perf_counter()
            for url in _FRAGMENT.findall(page):
                succeeded(client.get(unescape(url)))
            print(shown - start, time.perf_counter() - start, flush=True)


if __name__ == "__main__":
    main()
