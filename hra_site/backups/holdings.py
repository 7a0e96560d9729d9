"""What a database holds, at whichever release it is, and even before its first migration."""

from typing import NamedTuple

from hra_site.backups.row_transfer import Database


class Holdings(NamedTuple):
    accounts: int
    studies: int

    def __str__(self) -> str:
        accounts = "account" if self.accounts == 1 else "accounts"
        studies = "study" if self.studies == 1 else "studies"
        return f"{self.accounts} {accounts} and {self.studies} {studies}"


def holdings(database: Database) -> Holdings:
    def count(table: str) -> int:
        if table not in database.introspection.table_names():
            return 0
        with database.cursor() as cursor:
            cursor.execute(f"SELECT count(*) FROM {table}")
            return int(cursor.fetchone()[0])

    return Holdings(count("accounts_user"), count("projects_study"))
