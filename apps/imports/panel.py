"""Finding experts by name, and writing their answers into the open round."""

from collections import Counter
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.experts.models import MOST_EXPERTS, Expert, current_round
from apps.experts.replies import hold_open
from apps.imports.orders import Plan
from apps.projects.models import Study
from hra_core.errors import InputError
from hra_core.formats.tables.wording import name_key, one_line, quoted, some


class Panel:
    def __init__(self, study: Study) -> None:
        self.study, self.round = study, current_round(study)
        self.experts = list(Expert.objects.filter(study=study))
        self.namesakes = Counter(name_key(expert.name) for expert in self.experts)
        self.names: dict[int, str] = {}
        """As an export gives them: namesakes are numbered."""
        seen: Counter[str] = Counter()
        for expert in self.experts:
            seen[key := name_key(expert.name)] += 1
            number = f" ({seen[key]})" if self.namesakes[key] > 1 else ""
            self.names[expert.pk] = one_line(expert.name) + number
        self.by_name = {name_key(e.email): e for e in self.experts if e.email}
        self.by_name |= {name_key(self.names[e.pk]): e for e in self.experts}
        self.new: list[Expert] = []
        self.marks: dict[str, Any] = {"keyed_in": True, "given_at": timezone.now()}

    def named(self, name: str) -> Expert:
        """One who is not on the panel yet is made, and not saved."""
        if (key := name_key(name)) not in self.by_name:
            if self.namesakes[key]:
                cause = _("Several experts are called %(name)s. Write %(first)s for the first.")
                raise InputError.at("", cause % {"name": quoted(name), "first": f"“{name} (1)”"})
            if len(self.experts) + len(self.new) >= MOST_EXPERTS:
                raise InputError.at("", _("A panel has at most %d experts.") % MOST_EXPERTS)
            if len(name) > 150:
                raise InputError.at("", _("The name %s has over 150 characters.") % quoted(name))
            self.by_name[key] = Expert(study=self.study, name=name)
            self.new.append(self.by_name[key])
        return self.by_name[key]

    def add_to(self, plan: Plan, has_answers: bool) -> None:
        """Must come before the steps that write the answers."""
        if self.new:
            plan.effects.append(
                _("Adds to the panel: %s.") % some(quoted(e.name) for e in self.new)
            )
            plan.steps.append(lambda edit: edit.create_many(self.new))
        if has_answers:
            if self.round.closed:
                cause = _("%s is closed, and takes no answers. Reopen it, or start the next.")
                raise InputError.at("", cause % self.round)
            plan.steps.append(lambda edit: hold_open(edit, self.round))
