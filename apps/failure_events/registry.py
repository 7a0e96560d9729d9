"""The methods that have a worksheet, by key."""

from django.utils.translation import gettext as _

from apps.failure_events.method_folders import modules_named
from apps.failure_events.sheets import Method

METHODS: dict[str, Method] = {
    module.METHOD.description.key: module.METHOD for module in modules_named("worksheet")
}
LINKS = {name: key for key, method in METHODS.items() for name in method.links}
"""Which method each of a quantification's links belongs to."""


def only_for(key: str) -> str:
    return _("This belongs to %s only.") % METHODS[key].title
