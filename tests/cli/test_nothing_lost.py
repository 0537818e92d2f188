"""Kills, signals, full disks and other programs: finished replications and files survive."""
import json
import os
import random
import re
import resource
import signal
import subprocess
import time
from pathlib import Path

import h5py
import pytest

from runs import (attributes, contents, metric, outputs, size_of, start, stop_midway,
                  wait_for_size, write_study)
from tlsim import PROGRAM, SHUTTLE, Tlsim

RUN = ("run", "scenario.yaml", "--threads", 1, "-o")
LONG = {"run.replications": 100, "run.length": "20 weeks"}
ENDLESS = {"run.replications": 1000000}


def resumed_from(done):
    found = re.search(r"with (\d+) replications? done", done.stderr)
    return int(found[1]) if found else 0


def test_twenty_kills_at_random_moments_lose_nothing_and_change_nothing(tlsim):
    write_study(tlsim, {"run.replications": 25})
    words = ("--trace", "--force", "--threads", 2)
    tlsim(*RUN, "whole.h5", *words)
    whole = (tlsim.folder / "whole.h5").read_bytes()
    out, journal = tlsim.folder / "out.h5", tlsim.folder / "out.h5.journal"
    draft = tlsim.folder / "out.h5.part1"
    chance, kills, kept, ever_kept = random.Random(1), 0, 0, 0
    while kills < 20:
        process = start(tlsim, *RUN, "out.h5", "--resume", *words)
        if kills % 7 == 0:
            time.sleep(chance.uniform(0, 0.04))
        elif kills < 17:
            wait_for_size(process, journal, size_of(journal) + chance.randrange(len(whole) // 12))
        else:
            wait_for_size(process, draft, size_of(draft) + chance.randrange(len(whole) // 4))
        process.kill()
        done = subprocess.CompletedProcess([], 0, *process.communicate())
        assert process.returncode in (0, -signal.SIGKILL), done.stderr
        kills += process.returncode != 0
        if done.stderr:
            assert resumed_from(done) >= kept
            kept = resumed_from(done)
            ever_kept = max(ever_kept, kept)
        if out.exists():
            assert out.read_bytes() == whole
            out.unlink()
            kept = 0
    assert ever_kept > 0
    tlsim(*RUN, "out.h5", "--resume", *words)
    assert out.read_bytes() == whole
    assert outputs(tlsim) == ["out.h5", "whole.h5"]


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_the_results_so_far_readable_and_says_how_to_go_on(tlsim, how):
    write_study(tlsim, ENDLESS)
    done = stop_midway(tlsim, how, *RUN, "out.h5", "--json", size=60_000)
    assert done.returncode == 1 and "--resume" in done.stderr
    assert json.loads(done.stdout)["file"] == "out.h5"
    assert attributes(tlsim.folder / "out.h5")["unfinished"] == 1
    count = tlsim.json("summary", "out.h5")["cases"][0]["replications"]
    assert f"The first {count} of each case" in done.stderr

    enough = ("--replications", size_of(tlsim.folder / "out.h5.journal") // 1000)
    so_far = metric(tlsim.folder / "out.h5")
    tlsim(*RUN, "whole.h5", *enough)
    assert so_far == metric(tlsim.folder / "whole.h5")[:count]
    assert resumed_from(tlsim(*RUN, "out.h5", "--resume", *enough)) >= 2 * count
    assert contents(tlsim.folder / "out.h5") == contents(tlsim.folder / "whole.h5")


def test_a_signal_does_not_wait_for_the_replications_in_hand(tlsim):
    write_study(tlsim, {"demand.total_loads_per_week": 50000, "fleet.drivers": 30000,
                        "experiment": None, "run.length": "90 years"})
    process = start(tlsim, *RUN, "out.h5")
    wait_for_size(process, tlsim.folder / "out.h5.journal", 100)
    time.sleep(0.1)
    process.terminate()
    try:
        assert "0 finished replications" in process.communicate(timeout=20)[1]
    finally:
        process.kill()


def test_a_stopped_run_keeps_the_file_that_it_was_to_replace(tlsim):
    write_study(tlsim, LONG)
    tlsim(*RUN, "out.h5", "--seed", 99, "--replications", 2)
    before = (tlsim.folder / "out.h5").read_bytes()
    done = stop_midway(tlsim, signal.SIGTERM, *RUN, "out.h5", "--force", size=60_000)
    assert (tlsim.folder / "out.h5").read_bytes() == before
    assert "out.h5.unfinished.h5" in done.stderr
    assert attributes(tlsim.folder / "out.h5.unfinished.h5")["seed"] == 5
    tlsim(*RUN, "out.h5", "--force", "--resume")
    assert len(metric(tlsim.folder / "out.h5")) == 100
    assert outputs(tlsim) == ["out.h5"]


def test_a_file_that_h5py_holds_open_is_unharmed(tlsim):
    write_study(tlsim)
    tlsim(*RUN, "out.h5")
    before = metric(tlsim.folder / "out.h5")
    with h5py.File(tlsim.folder / "out.h5") as held:
        tlsim(*RUN, "out.h5", "--resume", "--replications", 9)
        tlsim(*RUN, "out.h5", "--force", "--seed", 6)
        assert list(held["cases/small/metrics/transit_hours"]) == before
    assert attributes(tlsim.folder / "out.h5")["seed"] == 6


def test_a_second_run_on_a_target_is_turned_away(tlsim):
    write_study(tlsim, ENDLESS)
    first = start(tlsim, *RUN, "out.h5")
    try:
        wait_for_size(first, tlsim.folder / "out.h5.journal", 20_000)
        first.send_signal(signal.SIGSTOP)
        for words in [(), ("--force",), ("--resume",)]:
            assert "another tlsim is writing out.h5" in tlsim(*RUN, "out.h5", *words,
                                                              status=2).stderr
    finally:
        first.kill()
        first.communicate()
    assert size_of(tlsim.folder / "out.h5.journal") >= 20_000


def test_a_fresh_run_discards_an_unfinished_one_only_by_force(tlsim):
    write_study(tlsim, ENDLESS)
    stop_midway(tlsim, signal.SIGKILL, *RUN, "out.h5")
    journal = (tlsim.folder / "out.h5.journal").read_bytes()
    refusal = tlsim(*RUN, "out.h5", "--replications", 2, status=2).stderr
    assert "unfinished run" in refusal and "--resume" in refusal
    assert (tlsim.folder / "out.h5.journal").read_bytes() == journal
    assert "discards" in tlsim(*RUN, "out.h5", "--replications", 2, "--force").stderr
    assert outputs(tlsim) == ["out.h5"]


def test_a_file_that_is_no_journal_is_left_alone(tlsim):
    write_study(tlsim)
    tlsim.write("Dear diary", "out.h5.journal")
    assert "in the way" in tlsim(*RUN, "out.h5", "--force", status=2).stderr
    assert (tlsim.folder / "out.h5.journal").read_text() == "Dear diary"


@pytest.fixture(scope="module")
def faulty_disk(tmp_path_factory):
    library = tmp_path_factory.mktemp("shim") / "faulty_disk.so"
    subprocess.run(["cc", "-std=c17", "-D_XOPEN_SOURCE=700", "-shared", "-fPIC", "-o", library,
                    Path(__file__).with_name("faulty_disk.c")], check=True)
    return library


def fail_for_space(tlsim, library, call, file, size, *words):
    faults = {"LD_PRELOAD": str(library), "FAULT_CALL": call, "FAULT_FILE": file,
              "FAULT_BYTES": str(size),
              "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}
    done = subprocess.run([PROGRAM, *map(str, words)], cwd=tlsim.folder, text=True,
                          capture_output=True, env={**os.environ, **faults})
    assert done.returncode == 1 and "No space left on device" in done.stderr, size


@pytest.fixture(scope="module")
def begun_and_whole(tmp_path_factory):
    """The bytes of a traced run of two replications, and the contents of one of six."""
    tlsim = Tlsim(tmp_path_factory.mktemp("runs"))
    write_study(tlsim)
    for count in (2, 6):
        tlsim(*RUN, f"{count}.h5", "--trace", "--replications", count)
    return (tlsim.folder / "2.h5").read_bytes(), contents(tlsim.folder / "6.h5")


@pytest.mark.parametrize("call, file, size, kept", [
    ("pwrite", ".journal", 0, 0), ("pwrite", ".journal", 100, 0),
    ("pwrite", ".journal", 150_000, 1), ("pwrite", ".part", 0, 8), ("pwrite", ".part", 3000, 8),
    ("pwrite", ".part", 200_000, 8), ("sync", ".part", 0, 8), ("rename", ".part", 0, 8)])
def test_a_failed_write_keeps_the_old_file_and_the_finished_replications(
        tlsim, faulty_disk, begun_and_whole, call, file, size, kept):
    write_study(tlsim)
    before, whole = begun_and_whole
    (tlsim.folder / "out.h5").write_bytes(before)
    words = (*RUN, "out.h5", "--trace", "--replications", 6, "--resume")
    fail_for_space(tlsim, faulty_disk, call, file, size, *words)
    assert (tlsim.folder / "out.h5").read_bytes() == before
    assert resumed_from(tlsim(*words)) >= 4 + kept
    assert contents(tlsim.folder / "out.h5") == whole
    assert outputs(tlsim) == ["out.h5"]


def test_a_disk_that_fills_anywhere_in_a_copy_is_an_error_and_not_a_crash(tlsim, faulty_disk):
    write_study(tlsim, {"run.replications": 2})
    for index in (1, 2):
        tlsim(*RUN, f"{index}.h5", "--trace", "--shard", f"{index}/2")
    tlsim("merge", "-o", "all.h5", "1.h5", "2.h5")
    whole = size_of(tlsim.folder / "all.h5")
    for size in range(whole // 30, whole, whole // 12):
        fail_for_space(tlsim, faulty_disk, "pwrite", ".part", size, "merge", "-o", "out.h5", "1.h5",
                       "2.h5")
    assert outputs(tlsim) == ["1.h5", "2.h5", "all.h5"]


def test_a_limit_on_file_size_is_an_error_and_not_a_crash(tlsim):
    write_study(tlsim, {"run.replications": 30})
    done = subprocess.run([PROGRAM, *map(str, RUN), "out.h5"], cwd=tlsim.folder, text=True,
                          capture_output=True, preexec_fn=lambda: resource.setrlimit(
                              resource.RLIMIT_FSIZE, (30_000, 30_000)))
    assert done.returncode == 1 and "File too large" in done.stderr and "--resume" in done.stderr
    assert 0 < resumed_from(tlsim(*RUN, "out.h5", "--resume")) < 60


def test_traces_are_compressed_and_agree_with_the_metrics(tlsim):
    write_study(tlsim, {"run.length": "80 weeks", "run.replications": 1})
    tlsim(*RUN, "out.h5", "--trace")
    with h5py.File(tlsim.folder / "out.h5") as file:
        case = file["cases/small"]
        loads = case["replications/1/loads"]
        assert loads.compression == "gzip" and loads.chunks[0] < len(loads)
        assert loads.id.get_storage_size() < loads.nbytes * 0.7
        assert list(loads["load"]) == list(range(int(case["metrics/loads_offered"][0])))
        transit = loads["delivered"] - loads["ready"]
        assert transit[transit == transit].mean() == pytest.approx(
            case["metrics/transit_hours"][0], rel=1e-12)


def peak_megabytes(tlsim, *words):
    """By the kernel's own record, read while the finished program waits to print."""
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    while True:
        try:
            os.write(writer, bytes(4096))
        except BlockingIOError:
            break
    os.set_blocking(writer, True)
    process = subprocess.Popen([PROGRAM, *map(str, words)], cwd=tlsim.folder, stdout=writer)
    wait_for_size(process, tlsim.folder / words[-1], 1)
    status = Path(f"/proc/{process.pid}/status").read_text()
    process.kill()
    process.wait()
    os.close(reader)
    os.close(writer)
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024


@pytest.mark.unsanitized("freed memory is held back")
def test_memory_does_not_grow_with_the_traces_of_more_replications(tlsim):
    words = ("run", tlsim.write(SHUTTLE), "--trace", "--threads", 1, "--replications")
    few = peak_megabytes(tlsim, *words, 200, "-o", "few.h5")
    many = peak_megabytes(tlsim, *words, 1200, "-o", "many.h5")
    assert size_of(tlsim.folder / "many.h5") > 20e6
    assert many - few < 4
