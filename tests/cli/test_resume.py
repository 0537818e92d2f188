"""--resume finishes or extends a run, and refuses to mix two."""
import signal

import pytest

from runs import LANES, contents, metric, outputs, stop_midway, write_study

RUN = ("run", "scenario.yaml", "-o")


def test_any_number_of_threads_writes_the_same_bytes(tlsim):
    write_study(tlsim)
    for threads in (1, 2, 5):
        tlsim(*RUN, f"{threads}.h5", "--threads", threads, "--trace")
    assert len({(tlsim.folder / name).read_bytes() for name in outputs(tlsim)}) == 1


@pytest.mark.parametrize("journal", [None, "", "tlsim jour", "tlsim journal 1\n\x01\x02"])
def test_a_run_that_had_written_nothing_is_resumed_from_the_start(tlsim, journal):
    write_study(tlsim)
    if journal is not None:
        tlsim.write(journal, "out.h5.journal")
    tlsim(*RUN, "out.h5", "--resume")
    tlsim(*RUN, "whole.h5")
    assert contents(tlsim.folder / "out.h5") == contents(tlsim.folder / "whole.h5")
    assert outputs(tlsim) == ["out.h5", "whole.h5"]


def test_replications_are_added_to_a_finished_file(tlsim):
    write_study(tlsim)
    tlsim(*RUN, "out.h5", "--trace", "--replications", 3)
    assert "6 replications done" in tlsim(*RUN, "out.h5", "--trace", "--resume").stderr
    assert "14 replications done" in tlsim(*RUN, "out.h5", "--trace", "--resume").stderr
    tlsim(*RUN, "whole.h5", "--trace")
    assert contents(tlsim.folder / "out.h5") == contents(tlsim.folder / "whole.h5")


def test_a_replication_that_is_spoilt_in_the_journal_is_run_again(tlsim):
    write_study(tlsim, {"run.replications": 1000000})
    stop_midway(tlsim, signal.SIGKILL, *RUN, "out.h5")
    journal = tlsim.folder / "out.h5.journal"
    spoilt = bytearray(journal.read_bytes())
    spoilt[15_000] ^= 1
    journal.write_bytes(spoilt)
    tlsim(*RUN, "out.h5", "--resume", "--replications", 30)
    tlsim(*RUN, "whole.h5", "--replications", 30)
    assert contents(tlsim.folder / "out.h5") == contents(tlsim.folder / "whole.h5")


@pytest.mark.parametrize("killed", [False, True])
def test_a_changed_run_is_refused_and_the_change_is_named(tlsim, killed):
    write_study(tlsim, {"run.replications": 1000000 if killed else 3})
    if killed:
        stop_midway(tlsim, signal.SIGKILL, *RUN, "out.h5")
    else:
        tlsim(*RUN, "out.h5")
    before = {name: (tlsim.folder / name).read_bytes() for name in outputs(tlsim)}

    def refusal(*words):
        return tlsim(*RUN, "out.h5", "--resume", *words, status=2).stderr

    assert "run.seed was 5 and is now 6" in refusal("--seed", 6, "--force")
    assert 'fleet.drivers of case "large/50%" was 40 and is now 41' in refusal(
        "--set", "fleet.drivers=41")
    assert "demand.loading_time has changed" in refusal("--set", "demand.loading_time=2")
    assert "--trace was off and is now on" in refusal("--trace")
    assert "--shard was not set and is now 1/2" in refusal("--shard", "1/2")
    assert "would stop before that" in refusal("--replications", 2)
    tlsim.write(LANES.replace("30", "31"), "lanes.csv")
    assert "the table lanes.csv has changed" in refusal()
    assert before == {name: (tlsim.folder / name).read_bytes() for name in outputs(tlsim)}


def test_comments_and_a_spelt_out_default_are_no_change(tlsim):
    write_study(tlsim, {"run.seed": None})
    tlsim(*RUN, "out.h5")
    tlsim.write("# A note\n" + (tlsim.folder / "scenario.yaml").read_text())
    assert "14 replications done" in tlsim(*RUN, "out.h5", "--resume", "--seed", 1).stderr


def test_resume_leaves_a_file_that_is_not_results_alone(tlsim):
    write_study(tlsim)
    tlsim.write("notes", "out.h5")
    tlsim(*RUN, "out.h5", "--resume", status=2)
    assert (tlsim.folder / "out.h5").read_text() == "notes" and outputs(tlsim) == ["out.h5"]


def test_without_a_name_a_fresh_run_steps_aside_and_resume_finds_the_unfinished_one(tlsim):
    write_study(tlsim)
    stop_midway(tlsim, signal.SIGKILL, "run", "scenario.yaml", "--replications", 1000000,
                target="corridor.h5")
    count = (tlsim.folder / "corridor.h5.journal").stat().st_size // 1000
    assert tlsim.json("run", "scenario.yaml")["file"] == "corridor-2.h5"
    tlsim("run", "scenario.yaml", "--resume", "--replications", count)
    assert len(metric(tlsim.folder / "corridor.h5")) == count
    assert outputs(tlsim) == ["corridor-2.h5", "corridor.h5"]
