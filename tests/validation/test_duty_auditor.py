"""The auditor passes logs that touch each limit, and fails logs that pass it by minutes."""
import pytest

from duty_audit import Spell, audit_us


def log(text, start=0):
    """'d8 r0.5 w2' drives 8 hours, rests half an hour and works 2 hours without driving."""
    spells = []
    for word in text.split():
        end = start + float(word[1:])
        if word[0] != "r":
            spells.append(Spell(start, end, word[0] == "d"))
        start = end
    return spells


def rules(violations):
    return {violation.rule for violation in violations}


TEN_HOUR_DAY = "w5 d5 r14 "


@pytest.mark.parametrize("legal, illegal, rule, options", [
    ("d8 r0.5 d3", "d8 r0.5 d3.1", "11 hours", {}),
    ("d6 r10 d6", "d6 r9.9 d0.1", "14 hours", {}),
    ("w9 d5 w9", "w9.1 d5", "14 hours", {}),
    ("d2 r7 d5", "d2 r7.1 d5", "14 hours", {}),
    ("d8", "d8.1", "30-minute break", {}),
    ("d5 r0.25 w0.25 d5", "d5 r0.25 d1 w0.25 d4", "30-minute break", {}),
    (TEN_HOUR_DAY * 7 + "w5", TEN_HOUR_DAY * 7 + "d0.1", "70/8", {}),
    (TEN_HOUR_DAY * 7 + "r20 d1", TEN_HOUR_DAY * 7 + "r19.9 d1", "70/8", {}),
    (TEN_HOUR_DAY * 7 + "r24 d1", TEN_HOUR_DAY * 7 + "r23.9 d1", "70/8", {"restart": False}),
    (TEN_HOUR_DAY * 6, TEN_HOUR_DAY * 6 + "d0.1", "60/7", {"cycle": "60/7"}),
    ("d2 d2", "d2 r-1 d2", "overlap", {}),
])
def test_a_planted_us_violation_is_found(legal, illegal, rule, options):
    assert audit_us(log(legal), **options) == []
    assert rules(audit_us(log(illegal), **options)) == {rule}
