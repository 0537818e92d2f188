import re

import pytest

from tlsim import PROGRAM, Tlsim


def pytest_collection_modifyitems(items):
    if not re.search(rb"__[at]san_init", PROGRAM.read_bytes()):
        return
    for item in items:
        for mark in item.iter_markers("unsanitized"):
            item.add_marker(pytest.mark.skip(reason=f"under a sanitizer: {mark.args[0]}"))


@pytest.fixture
def tlsim(tmp_path):
    return Tlsim(tmp_path)
