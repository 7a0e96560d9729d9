"""What an app needs to check its own rows in an archive. `apps.archives` has the rest."""
