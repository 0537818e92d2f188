"""The reference pages are what the program says of itself."""
import pytest

from tlsim import ROOT

TOPICS = ["scenario", "metrics", "columns"]
REGENERATE = (f"for topic in {' '.join(TOPICS)}; "
              "do build/tlsim help $topic > docs/reference/$topic.md; done")


@pytest.mark.parametrize("topic", TOPICS)
def test_a_reference_page_is_the_programs_help(tlsim, topic):
    page = (ROOT / "docs" / "reference" / f"{topic}.md").read_text(encoding="utf-8")
    assert page == tlsim("help", topic).stdout, f"Out of date. From the root, run: {REGENERATE}"
