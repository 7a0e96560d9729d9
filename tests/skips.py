"""CI installs everything, so there a skip means that something went untested, and fails.

The exceptions are the public tree models, which are other people's and no part of a clone, and
the right to mount a disk, which nothing can install.
"""

import os

import pytest

from tests.core.fault_trees.public_models import MODELS


def _lacks_models(item):
    return item.get_closest_marker("public_models") and not MODELS.is_dir()


def _failed_in_ci(report):
    if report.skipped and os.environ.get("CI") and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"A skip fails in CI: {report.longrepr[-1]}"
    return report


def pytest_collection_modifyitems(items):
    for item in filter(_lacks_models, items):
        item.add_marker(pytest.mark.skip(reason="the public models are absent"), append=False)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    may_skip = _lacks_models(item) or item.get_closest_marker("mounts")
    return report if may_skip else _failed_in_ci(report)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _failed_in_ci((yield))


def pytest_terminal_summary(terminalreporter):
    skipped = terminalreporter.stats.get("skipped", ())
    if not MODELS.is_dir() and any("public_models" in report.keywords for report in skipped):
        message = f"The tests of the public tree models were skipped: there is no {MODELS}."
        terminalreporter.write_line(message, yellow=True)
