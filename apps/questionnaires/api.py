"""The routes that an expert's link opens. They take nothing else, and it opens nothing else."""

from contextlib import AbstractContextManager
from datetime import timedelta
from typing import Any, cast

from django.core.signing import BadSignature
from django.db import IntegrityError, transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.exceptions import ValidationError
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.assessments.panel.new_questions import new_questions
from apps.common.api import Conflict
from apps.common.serializers import (
    ChoiceField,
    NumberField,
    StrictSerializer,
    TextField,
    WholeField,
)
from apps.common.tokens import digest
from apps.comparisons.models import Comparison
from apps.comparisons.results import calculate, matrices
from apps.experts.languages import ENGLISH, LANGUAGES
from apps.experts.links import ExpertLink
from apps.experts.models import Expert, Finish, Link, Round, current_round
from apps.experts.replies import require_open
from apps.projects.edits import Edit, editing
from apps.projects.query_strings import read_query
from apps.projects.schema import conflict
from apps.projects.viewsets import request_key
from apps.questionnaires.content import questionnaire
from apps.questionnaires.replies import GivenReply
from apps.questionnaires.seen_wordings import keep_wording
from apps.questionnaires.shapes import Consistency, Questionnaire, Receipt
from apps.questionnaires.wordings import Wordings
from hra_core.errors import InputError

_MOST_AT_ONCE, _LONGEST_TOKEN = 100, 2_000_000
_YEAR = 365 * 86_400
_CLOSED = conflict("That round is closed.")


class HasLink(BasePermission):
    def has_permission(self, request: Request, view: APIView) -> bool:
        return isinstance(request.auth, Expert)


class RoundNamedSerializer(StrictSerializer):
    round = WholeField(help_text="The id of the round that the questionnaire was loaded in.")


class LanguageSerializer(StrictSerializer):
    language = ChoiceField([*LANGUAGES])


class LanguageQuery(StrictSerializer):
    language = ChoiceField([*LANGUAGES], default=ENGLISH, help_text="If the expert has none set.")


class ExpertAnswersSerializer(RoundNamedSerializer):
    wording = TextField(required=False, max_length=_LONGEST_TOKEN, help_text="The questionnaire's.")
    answers = serializers.ListField(
        child=serializers.DictField(),
        max_length=_MOST_AT_ONCE,
        help_text="As in the questionnaire. Each may have `age`, the seconds since it was given, "
        "and `seen`, a list of the answers and comments that it is meant to replace.",
    )


def _age(given: Any) -> float:
    try:
        return float(NumberField(min_value=0, max_value=_YEAR).run_validation(given))
    except ValidationError as error:
        raise ValidationError({"age": error.detail}) from None


class ExpertView(APIView):
    authentication_classes = [ExpertLink]
    permission_classes = [HasLink]

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        self.received = timezone.now()  # Before anything that may wait for the database.
        super().initial(request, *args, **kwargs)
        self.expert = cast(Expert, request.auth)
        self.study = self.expert.study

    def valid(self, kind: type[StrictSerializer]) -> dict[str, Any]:
        sent = kind(data=self.request.data)
        sent.is_valid(raise_exception=True)
        return dict(sent.validated_data)

    def language(self) -> str:
        asked_for: str = read_query(LanguageQuery, self.request.query_params)["language"]
        return self.expert.language or asked_for

    def writing(self) -> AbstractContextManager[Edit]:
        """An expert changes only their own rows, so need not wait for the others."""
        return editing(self.study, None, _("%s (expert)") % self.expert, lane=self.expert.pk)

    def open_round(self, round_id: int) -> Round:
        asked_in = current_round(self.study)
        if asked_in.pk != round_id:
            raise Conflict(_("That round is closed, and takes no more changes."))
        require_open(asked_in)
        return asked_in


class QuestionnaireView(ExpertView):
    @extend_schema(parameters=[LanguageQuery], responses=Questionnaire)
    def get(self, request: Request) -> Response:
        """The questions of the present round, and the expert's own answers so far."""
        Link.objects.filter(pk=self.expert.link_id).update(opened_at=timezone.now())
        return Response(questionnaire(self.expert, current_round(self.study), self.language()))


class LanguageView(ExpertView):
    @extend_schema(request=LanguageSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """The expert's own choice, which then holds on every device."""
        sent = self.valid(LanguageSerializer)
        with self.writing() as edit:
            edit.entry.undoable = False
            edit.update(get_object_or_404(Expert, pk=self.expert.pk), **sent)
        return Response(status=status.HTTP_204_NO_CONTENT)


class AnswersView(ExpertView):
    @extend_schema(request=ExpertAnswersSerializer, responses={200: Receipt, 409: _CLOSED})
    def post(self, request: Request) -> Response:
        """Store answers. Of two to one question the later given wins, whichever arrives first.

        One with `seen` replaces nothing else: `clashes` then gives what is stored. `refused` lists
        the answers that could not be stored, by their `index`. The others are.
        """
        sent = self.valid(ExpertAnswersSerializer)
        try:
            return self._receive(sent)
        except IntegrityError:  # A question was deleted after its check, and is now refused.
            return self._receive(sent)

    def _receive(self, sent: dict[str, Any]) -> Response:
        """Answers are checked before the study is locked, since analysts wait for that."""
        accepted, refused, clashes, count = {}, [], [], len(sent["answers"])
        for index, given in enumerate(map(dict, sent["answers"])):
            try:
                given_at = self.received - timedelta(seconds=_age(given.pop("age", 0)))
                accepted[index] = GivenReply(given, given_at, self)
            except ValidationError as error:
                refused.append({"index": index, "causes": error.detail})
        with self.writing() as edit:
            asked_in = self.open_round(sent["round"])
            edit.summarise(ngettext("Answered %d question", "Answered %d questions", count) % count)
            edit.entry.undoable = False
            for index, reply in accepted.items():
                if current := reply.store(edit, self.expert, asked_in):
                    clashes.append({"index": index, "current": current})
            if "wording" in sent and accepted:
                self._keep_wording(edit, asked_in, sent["wording"])
            if key := request_key(self.request):
                edit.entry.request_key = key = digest(f"{self.expert.pk} {key}")
                # A repeat can only change answers that exist, so most requests need not ask.
                changes_any = any(change.before for change in edit.changes.values())
                if changes_any and self.study.history.filter(request_key=key).exists():
                    edit.changes.clear()
                    transaction.set_rollback(True)
        return Response({"refused": refused} | ({"clashes": clashes} if clashes else {}))

    def _keep_wording(self, edit: Edit, asked_in: Round, token: str) -> None:
        try:
            keep_wording(edit, self.expert, asked_in, token)
        except BadSignature:
            # The server's key has changed. That must not cost the expert any answers.
            shown = questionnaire(self.expert, asked_in, self.expert.language or ENGLISH)
            keep_wording(edit, self.expert, asked_in, shown["wording"])


class ConsistencyView(ExpertView):
    @extend_schema(parameters=[LanguageQuery], responses=Consistency)
    def get(self, request: Request, comparison: int) -> Response:
        """How well the expert's own judgments agree, and the three that conflict most."""
        asked = get_object_or_404(Comparison, study=self.study, asked=True, pk=comparison)
        items, words = list(asked.items.all()), Wordings(self.study, self.language())
        matrix = matrices(asked, expert=self.expert)[self.expert.pk]
        asked.method = "eigenvector"  # Chang's zeros would only puzzle an expert.
        try:
            result = calculate(asked, items, [(self.expert.name, 1, matrix)])
        except InputError:
            return Response({"connected": False})
        ids = {item.label: item.pk for item in items}
        return Response(
            {
                "connected": True,
                "checkable": result.checkable,
                "consistency_ratio": result.consistency_ratio,
                "consistent": result.consistent,
                "ranking": [
                    words.label(item)
                    for item in sorted(items, key=lambda item: -result.weights[item.label])
                ],
                "conflicts": [
                    {
                        "first": ids[c.first],
                        "second": ids[c.second],
                        "given": c.given,
                        "suggested": c.suggested,
                    }
                    for c in result.conflicts
                ],
            }
        )


class FinishView(ExpertView):
    @extend_schema(request=RoundNamedSerializer, responses={204: None, 409: _CLOSED})
    def post(self, request: Request) -> Response:
        """Tell the analyst that the expert is done. Answers can change until the round closes."""
        sent = self.valid(RoundNamedSerializer)
        with self.writing() as edit:
            asked_in = self.open_round(sent["round"])
            earlier = Finish.objects.filter(expert=self.expert, round=asked_in).first()
            if not earlier or new_questions(asked_in, self.expert).get(self.expert.pk):
                edit.log(_("Finished the questionnaire"))
                if earlier:
                    edit.delete(earlier)
                edit.create(Finish(study=self.study, expert=self.expert, round=asked_in))
        return Response(status=status.HTTP_204_NO_CONTENT)
