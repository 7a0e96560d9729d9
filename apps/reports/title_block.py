"""What a document of the company's carries at its head: a logo, a number and who signs it."""

from base64 import b64decode

from django.utils.translation import gettext as _

from apps.common.masks import shown
from apps.projects.models import Study
from apps.reports import figures
from apps.reports.anonymity.names import without_addresses
from apps.reports.draft import Draft
from apps.reports.models import HouseFile, Logo
from hra_core.reports.model import Signature, TitleBlock

_LOGO_ROOM = 220, 80


def title_block(draft: Draft) -> TitleBlock:
    written, own = draft.written, Logo.objects.filter(study=draft.study).first()
    logo = own.content if own else _of_the_team(draft.study, HouseFile.Kind.LOGO)
    roles = {
        "prepared_by": _("Prepared by"),
        "checked_by": _("Checked by"),
        "approved_by": _("Approved by"),
    }
    return TitleBlock(
        document_number=shown(written.document_number),
        logo=figures.photograph(logo, "", _("Logo"), _LOGO_ROOM) if logo else None,
        signatures=tuple(
            Signature(
                key=key, role=role, name=without_addresses(name) if draft.veil.hidden else name
            )
            for key, role in roles.items()
            if (name := getattr(written, key))
        ),
    )


def word_template(study: Study) -> bytes:
    return b64decode(_of_the_team(study, HouseFile.Kind.WORD_TEMPLATE))


def _of_the_team(study: Study, kind: str) -> str:
    files = HouseFile.objects.filter(team=study.team_id or 0, kind=kind)
    return files.values_list("content", flat=True).first() or ""
