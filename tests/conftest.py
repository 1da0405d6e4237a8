"""For every suite: the reference data, and the rule that a test may not be skipped."""

import os
from pathlib import Path

import pytest

# Installing something would mend neither of these.
ACCEPTED_CAUSES = ("SPARSOP_REFERENCE_DIR", "AddressSanitizer")


def refuse_skip(report):
    if report.skipped and not any(cause in str(report.longrepr) for cause in ACCEPTED_CAUSES):
        report.outcome = "failed"
        report.longrepr = f"This must run, and was skipped: {report.longrepr}"


@pytest.hookimpl(hookwrapper=True)
def pytest_make_collect_report():
    refuse_skip((yield).get_result())


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport():
    refuse_skip((yield).get_result())


@pytest.fixture
def reference():
    folder = os.environ.get("SPARSOP_REFERENCE_DIR")
    if not folder:
        pytest.skip("SPARSOP_REFERENCE_DIR is not set")
    return Path(folder)
