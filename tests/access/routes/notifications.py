from tests.access.policies import SIGNED_IN

ROUTES = {
    "notifications": {"GET": SIGNED_IN},
    "api:notifications": {"GET": SIGNED_IN},
    "api:notifications-read": {"POST": SIGNED_IN},
    "api:notification-preferences": {"GET": SIGNED_IN, "PATCH": SIGNED_IN},
}
