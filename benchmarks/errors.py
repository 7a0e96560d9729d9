"""Opening an error worksheet of 2,000 rows, and saving one cell of it.

python -m benchmarks.errors
"""

from itertools import count

from benchmarks.harness import compare, signed_in_client, site, succeeded

_TASKS, _STEPS, _ERRORS = 40, 10, 5


def made_up_worksheet(rows: int = _TASKS * _STEPS * _ERRORS) -> str:
    """Every row differs, so that the most is offered again. Every fourth has an action."""
    lines = ["Step|Task|Guideword|Error|Consequence|Severity|Recovery|PIFs|Controls|Action"]
    for row in range(rows):
        task, step = divmod(row // _ERRORS, _STEPS)
        number = f"{task + 1}.{step + 1}"
        lines.append(
            f"{number}|Open valve {number} and wait|A{row % 11 + 1}|The valve is left shut, {row}|"
            f"The pump runs dry and its seal fails, {row}|High|The low flow alarm, {row}|"
            f"Fatigue; Glare {row}|A checklist, {row}|{f'Fit an interlock, {row}' * (row % 4 == 0)}"
        )
    return "\n".join(lines)


def main() -> None:
    with site():
        _user, client = signed_in_client()
        made = client.post("/api/v1/studies/", {"name": "Made up", "purpose": "task_analysis"})
        pages = f"/studies/{succeeded(made).json()['id']}/errors/"
        api = f"/api/v1{pages}"
        order = {"kind": "errors", "text": made_up_worksheet()}
        succeeded(client.post(api.replace("errors/", "imports/"), order))
        listed, turns = client.get(api).json(), count(1)

        def save() -> None:
            body = {"version": (turn := next(turns)), "recovery": f"Seen at step {turn}"}
            succeeded(
                client.patch(f"{api}{listed['results'][0]['id']}/", body, HTTP_ASK_FIRST="yes")
            )

        actions = {
            f"Open a worksheet of {listed['count']:,} rows": lambda: succeeded(client.get(pages)),
            "Open it at its last row": lambda: succeeded(client.get(f"{pages}?page=999")),
            "Save a cell": save,
            "Count the steps still to do": lambda: succeeded(client.get(f"{pages}progress/")),
        }
        print("| Action | Time |\n|---|--:|")
        for name, timing in zip(actions, compare(*actions.values()), strict=True):
            print(f"| {name} | {timing.milliseconds:,.0f} ms |")


if __name__ == "__main__":
    main()
