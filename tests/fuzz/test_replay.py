"""The fuzzer's targets, without the fuzzer: they run in every build."""
from pathlib import Path

import pytest

import samples

FOUND = Path(__file__).parent / "found"


def test_every_target_has_a_sample_that_it_reads(tmp_path):
    sown = samples.sow(tmp_path)
    assert len(sown) > 10 and [target for target, names in sown.items() if not names] == []


@pytest.mark.parametrize("path", sorted(FOUND.glob("*/*")), ids=lambda path: path.name)
def test_what_once_broke_a_parser_is_read_or_refused(path):
    """A file is kept as found/TARGET/read-WHAT or found/TARGET/refused-WHAT."""
    verdict, = samples.verdicts(path.parent.name, [path])
    assert (verdict == "read") == path.name.startswith("read-"), verdict
