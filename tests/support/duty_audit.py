"""Audits drivers' logs against the hours-of-service regulations.

It is written from the regulations and shares nothing with the simulator's duty clocks. A log is a
list of spells of work in order of time. All other time is off duty, and so is all time before and
after the log. Time is in hours from a Monday 00:00.

    assert audit_results("results.h5") == []      # a file written with --trace
"""
from collections import defaultdict, namedtuple
from math import floor, inf

import h5py
import yaml

Spell = namedtuple("Spell", "start end driving seat", defaults=[True, 0])
Violation = namedtuple("Violation", "rule time log", defaults=[None])

ROUNDING = 1e-6


def at_least(hours, limit):
    return hours >= limit - ROUNDING


def over(hours, limit):
    return hours > limit + ROUNDING


def with_time_off(spells):
    """Each spell, and the hours off before it."""
    ends = [-inf] + [spell.end for spell in spells]
    return [(spell, spell.start - end) for spell, end in zip(spells, ends)]


def stretches(spells, hours_off):
    """The log, cut wherever the driver was off for so long."""
    parts = []
    for spell, off in with_time_off(spells):
        if at_least(off, hours_off):
            parts.append([])
        parts[-1].append(spell)
    return parts


def cut_at(spells, period):
    """The spells, cut at each multiple of the period, each with its period's number."""
    for spell in spells:
        for number in range(floor(spell.start / period), floor(spell.end / period) + 1):
            start, end = max(spell.start, number * period), min(spell.end, (number + 1) * period)
            if over(end, start):
                yield number, spell._replace(start=start, end=end)


def overlaps(spells):
    return [Violation("overlap", spell.start) for spell, off in with_time_off(spells)
            if over(0, off) or spell.end < spell.start]


# 49 CFR 395

def us_shift(shift):
    """395.3(a)(1) to (3)(i), for the work between two rests of 10 hours."""
    driven = 0
    for spell in shift:
        if spell.driving:
            driven += spell.end - spell.start
            if over(driven, 11):
                yield Violation("11 hours", spell.end)
            if over(spell.end - shift[0].start, 14):
                yield Violation("14 hours", spell.end)


def us_break(shift):
    """395.3(a)(3)(ii). Any 30 minutes without driving count."""
    for run in stretches([spell for spell in shift if spell.driving], 0.5):
        if over(sum(spell.end - spell.start for spell in run), 8):
            yield Violation("30-minute break", run[-1].end)


def us_cycle(spells, cycle, restart):
    """395.3(b) and (c), with days that start at midnight."""
    limit, days = map(int, cycle.split("/"))
    for part in stretches(spells, 34 if restart else inf):
        on_duty = defaultdict(float)
        for day, spell in cut_at(part, 24):
            on_duty[day] += spell.end - spell.start
            if spell.driving and over(sum(on_duty[day - age] for age in range(days)), limit):
                yield Violation(cycle, spell.end)


def audit_us(spells, cycle="70/8", restart=True):
    """One person's log."""
    found = overlaps(spells) + list(us_cycle(spells, cycle, restart))
    for shift in stretches(spells, 10):
        found += [*us_shift(shift), *us_break(shift)]
    return found


# Results files

def read_logs(replication):
    """The log of each row of the drivers table."""
    duty = replication["duty"][:]
    columns = (duty[name].tolist() for name in ("driver", "start", "end", "status", "seat"))
    logs = defaultdict(list)
    for driver, start, end, status, seat in sorted(zip(*columns)):
        logs[driver].append(Spell(start, end, status == b"driving", seat))
    return logs


def audit_replication(replication, fleet):
    for driver, spells in read_logs(replication).items():
        if fleet["hours_of_service"] == "us":
            found = audit_us(spells, fleet["duty_cycle"], fleet["restart"])
        else:
            found = overlaps(spells)
        for violation in found:
            yield violation._replace(log=f"{replication.name}, driver {driver}")


def audit_results(path, **fleet_keys):
    """Every violation in a results file, under the rules of each case's stored scenario.

    `fleet_keys`, such as duty_cycle="60/7", replace the scenario's. A file without a duty trace is
    an error, so that an audit of nothing cannot pass.
    """
    found = []
    with h5py.File(path) as results:
        for case in results["cases"].values():
            fleet = yaml.safe_load(case["scenario"][()])["fleet"] | fleet_keys
            traced = [run for run in case["replications"].values() if "duty" in run]
            if not traced:
                raise ValueError(f"{path}: {case.name} has no duty table; run with --trace")
            for replication in traced:
                found += audit_replication(replication, fleet)
    return found
