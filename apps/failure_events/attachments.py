"""Storing and serving the files of a record."""

from hashlib import sha256

from django.db.models import QuerySet
from django.db.models.functions import Length
from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from apps.common.downloads import download
from apps.common.text import printable
from apps.failure_events.models import AttachedContent, Attachment
from apps.projects.models import Study

MEGABYTE = 2**20
LARGEST_FILE, ROOM_IN_A_STUDY = 10 * MEGABYTE, 50 * MEGABYTE
_PICTURES = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}


def in_use(contents: QuerySet[AttachedContent], study: Study) -> QuerySet[AttachedContent]:
    return contents.filter(digest__in=Attachment.objects.filter(study=study).values("digest"))


def store_content(study: Study, content: bytes) -> str:
    """Gives its digest. Raises ValueError if there is no room."""
    if not content:
        raise ValueError(_("This file is empty."))
    if len(content) > LARGEST_FILE:
        raise ValueError(_("A file may hold %d MB.") % (LARGEST_FILE // MEGABYTE))
    digest, every = sha256(content).hexdigest(), AttachedContent.objects.filter(study=study)
    sizes = dict(every.order_by("-pk").values_list("digest", Length("content")))
    used = {digest, *in_use(every, study).values_list("digest", flat=True)}
    if sum(sizes.get(each, len(content)) for each in used) > ROOM_IN_A_STUDY:
        text = _("A study has room for %d MB of files. Delete one first.")
        raise ValueError(text % (ROOM_IN_A_STUDY // MEGABYTE))
    # Deleted files stay for an undo, the latest first, in as much room again.
    room = ROOM_IN_A_STUDY
    for deleted in (each for each in sizes if each not in used):
        if (room := room - sizes[deleted]) < 0:
            every.filter(digest=deleted).delete()
    if digest not in sizes:
        AttachedContent.objects.create(study=study, digest=digest, content=content)
    return digest


def serve(row: Attachment, *, as_picture: bool) -> HttpResponse:
    """Only a PNG or a JPEG is shown. Anything else could run as a page of this site."""
    stored = AttachedContent.objects.filter(study=row.study_id, digest=row.digest).first()
    if stored is None:
        raise Http404(_("This copy of the study does not hold the file."))
    content, name = bytes(stored.content), " ".join(printable(row.name).split())
    kind = next((kind for start, kind in _PICTURES.items() if content.startswith(start)), "")
    response = download(content, (as_picture and kind) or "application/octet-stream", name)
    if as_picture and kind:
        response["Content-Disposition"] = content_disposition_header(False, name) or "inline"
    return response
