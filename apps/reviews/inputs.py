"""A revision's inputs and the study's present ones, in one form in which they can be compared."""

from typing import Any

from apps.archives.container import Document, unpack
from apps.archives.contents import Contents
from apps.archives.exports import document_of
from apps.archives.tables import Part, input_tables
from apps.common.stored_names import stored_name
from apps.projects.models import Study
from apps.reviews import frozen
from apps.reviews.models import Revision

Inputs = dict[str, dict[int, dict[str, Any]]]
"""By table and present id, a row's values under the names that history uses."""


def present_inputs(study: Study) -> Inputs:
    return _by_id(document_of(study, [Part.INPUTS]), None)


def frozen_inputs(revision: Revision) -> Inputs:
    """Raises InputError if they came in an archive and cannot be read."""
    document = unpack(frozen.file_of(revision, frozen.INPUTS))
    if revision.renumbering is None:
        return _by_id(document, None)
    Contents(document)  # The import checked only that these bytes are the ones that were sealed.
    return _by_id(document, {t: dict(pairs) for t, pairs in revision.renumbering.pairs.items()})


def _by_id(document: Document, new_ids: dict[str, dict[int, int]] | None) -> Inputs:
    def present(table: str, old: int | None) -> Any:
        # A row that the import never heard of must not pass for one on this server.
        return old if new_ids is None or old is None else new_ids.get(table, {}).get(old, -old)

    inputs: Inputs = {}
    for table in input_tables():
        targets = {name: stored_name(to) for name, to in table.references.items()}
        names = {name: c.attname for name, c in table.columns.items() if name not in table.people}
        inputs[table.name] = {
            present(table.name, row["id"]): {
                stored: present(targets[name], row[name]) if name in targets else row[name]
                for name, stored in names.items()
            }
            for row in document.tables.get(table.name, ())
        }
    return inputs
