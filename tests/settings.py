"""The real settings, on a throwaway data folder. DATABASE_URL moves the tests to PostgreSQL."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="hra-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in [name for name in os.environ if name.startswith("HRA_") and name != "HRA_CHROMIUM"]:
    del os.environ[_name]
os.environ["HRA_DATA_DIR"] = _folder
os.environ["HRA_DISK_WARNING_MB"] = "0"
# Playwright keeps an event loop in the main thread, which Django would take for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"

from hra_site.settings import *  # noqa: E402, F403
from hra_site.settings import DATABASES  # noqa: E402

_database = DATABASES["default"]
_database["CONN_MAX_AGE"] = 0
# SQLite in a file, since one in memory cannot show what happens when two writes meet.
_database["TEST"] = {
    "NAME": f"{_folder}/test.sqlite3"
    if "sqlite" in _database["ENGINE"]
    else f"test_hra_{os.getpid()}"
}
# No test here cuts the power, so none waits for the disk.
if "sqlite" in _database["ENGINE"]:
    _database["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    _database["OPTIONS"]["options"] = "-c synchronous_commit=off"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
