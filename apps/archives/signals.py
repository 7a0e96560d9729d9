"""How later apps take part in an import. A receiver may refuse the archive with an InputError."""

from django.dispatch import Signal

renumbering = Signal()
"""Sent with `contents` and `ids` before rows get their new ids, for rows that hold ids other than
in a foreign key."""

study_imported = Signal()
"""Sent with the stored `study`, inside the import's transaction."""

copied_as_template = Signal()
"""Sent with the `tables` of a copy without answers, to empty what held only for the original."""
