from apps.request_runs.models import Payload, RequestRun
from tests.access.policies import SIGNED_IN, policy

SENDER = policy({"viewer"})
ROUTES = {
    "background-work": {"GET": SIGNED_IN},
    "api:request-runs-list": {"GET": SIGNED_IN},
    "api:request-runs-detail": {"GET": SENDER, "DELETE": SENDER},
    "api:request-runs-result": {"GET": SENDER},
    "api:request-runs-cancel": {"POST": SENDER},
}


def furnish(world):
    run = RequestRun.objects.create(
        user=world.users["viewer"],
        kind="api:report-html",
        is_kept=True,
        status="done",
        answer_status=200,
    )
    Payload.objects.create(run=run, headers={"Content-Type": "text/plain"}, body=b"A file")
    return {name: {"pk": run.pk} for name in ROUTES if "runs-" in name and "list" not in name}
