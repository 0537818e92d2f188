"""--shard and merge."""
import os
import signal
import subprocess

import pytest

from runs import contents, metric, outputs, stop_midway, write_study
from tlsim import PROGRAM, ROOT, SHUTTLE, changed

RUN = ("run", "scenario.yaml", "-o")


def run_shards(tlsim, indices, count, *words):
    for index in indices:
        tlsim(*RUN, f"{index}.h5", "--shard", f"{index}/{count}", *words)
    return [f"{index}.h5" for index in indices]


@pytest.mark.parametrize("order", [[1], [3, 1, 2], [5, 2, 4, 1, 3]])
def test_shards_in_any_order_merge_into_the_unbroken_run(tlsim, order):
    write_study(tlsim, {"run.replications": 4})
    whole = tlsim.json(*RUN, "whole.h5", "--trace")
    shards = run_shards(tlsim, order, len(order), "--trace", "--json")
    assert tlsim.json("merge", "-o", "all.h5", *shards)["cases"] == whole["cases"]
    assert contents(tlsim.folder / "all.h5") == contents(tlsim.folder / "whole.h5")


def test_the_shards_of_a_sweep_with_an_automatic_warm_up_merge_into_the_unbroken_run(tlsim):
    tlsim.write(changed(SHUTTLE, {"run.warmup": "auto",
                                  "experiment.sweep": {"geography.speed": [45, 55]}}))
    tlsim(*RUN, "whole.h5")
    tlsim("merge", "-o", "all.h5", *run_shards(tlsim, [2, 1], 2))
    assert contents(tlsim.folder / "all.h5") == contents(tlsim.folder / "whole.h5")

    subprocess.run(["h5repack", "--latest", "1.h5", "repacked.h5"], cwd=tlsim.folder, check=True)
    tlsim("merge", "-o", "other.h5", "repacked.h5", "2.h5")
    assert contents(tlsim.folder / "other.h5") == contents(tlsim.folder / "whole.h5")


def test_a_merged_file_says_how_many_drivers_a_swamped_fleet_needs(tlsim):
    write_study(tlsim, {"fleet.drivers": 5})
    whole = tlsim.json(*RUN, "whole.h5")["cases"][1]
    merged = tlsim.json("merge", "-o", "all.h5", *run_shards(tlsim, [1, 2], 2))["cases"][1]
    assert merged["drivers_needed"] == whole["drivers_needed"] > 5


def test_a_merged_file_can_be_extended(tlsim):
    write_study(tlsim)
    tlsim("merge", "-o", "all.h5", *run_shards(tlsim, [1, 2], 2, "--replications", 3))
    tlsim(*RUN, "all.h5", "--resume")
    tlsim(*RUN, "whole.h5")
    assert contents(tlsim.folder / "all.h5") == contents(tlsim.folder / "whole.h5")


def test_a_shard_has_every_nth_replication_also_when_resumed(tlsim):
    write_study(tlsim)
    tlsim(*RUN, "whole.h5", "--replications", 12)
    run_shards(tlsim, [2], 3)
    run_shards(tlsim, [2], 3, "--resume", "--replications", 12)
    assert metric(tlsim.folder / "2.h5") == metric(tlsim.folder / "whole.h5")[1::3]


def test_missing_repeated_and_foreign_shards_are_named(tlsim):
    write_study(tlsim)
    shards = run_shards(tlsim, [1, 3, 7], 7)

    def refusal(*files):
        return tlsim("merge", "-o", "all.h5", *files, status=2).stderr

    def beside(*words):
        tlsim(*RUN, "odd.h5", "--force", *words)
        return refusal(*shards, "odd.h5")

    assert "missing: 2,4-6." in refusal(*shards)
    assert "odd.h5: shard 3/7 is repeated: 3.h5" in beside("--shard", "3/7")
    assert "odd.h5: this shard is from another run than 1.h5: run.seed was 5 and is now 6" in (
        beside("--shard", "2/7", "--seed", 6))
    assert "one of 8 shards, not of 7" in beside("--shard", "2/8")
    assert "run.replications was 7 and is now 8" in beside("--shard", "2/7", "--replications", 8)
    assert "odd.h5: this is a whole run" in beside()
    assert "not an HDF5 file" in refusal("lanes.csv")
    assert not [name for name in outputs(tlsim) if name.startswith("all")]


def test_an_unfinished_shard_is_not_merged(tlsim):
    write_study(tlsim, {"run.replications": 1000000})
    stop_midway(tlsim, signal.SIGTERM, *RUN, "out.h5", "--shard", "1/1", "--threads", 1)
    assert "unfinished" in tlsim("merge", "-o", "all.h5", "out.h5", status=2).stderr


def test_merge_overwrites_only_by_force_and_never_a_shard(tlsim):
    write_study(tlsim)
    shards = run_shards(tlsim, [1, 2], 2)
    tlsim.write("old", "all.h5")
    assert "--force" in tlsim("merge", "-o", "all.h5", *shards, status=2).stderr
    assert "is an input" in tlsim("merge", "-o", "1.h5", "--force", *shards, status=2).stderr
    tlsim("merge", "-o", "all.h5", "--force", *shards)
    assert outputs(tlsim) == ["1.h5", "2.h5", "all.h5"]


@pytest.mark.parametrize("shard", ["0/3", "4/3", "3", "1/", "/3", "a/b", "1/2/3", "1/9999999", ""])
def test_a_shard_that_cannot_be_is_refused(tlsim, shard):
    assert "I/N" in tlsim("run", write_study(tlsim), "--shard", shard, status=2).stderr


def test_the_slurm_scripts_give_the_unbroken_run(tlsim):
    write_study(tlsim)

    def job(script, *words, **variables):
        path = f"{PROGRAM.parent}:{os.environ['PATH']}"
        subprocess.run(["bash", ROOT / "scenarios/slurm" / script, *words],
                       cwd=tlsim.folder, env={**os.environ, "PATH": path, **variables}, check=True)

    for task in "3122":
        job("shard.sh", "scenario.yaml", "parts", "3", SLURM_ARRAY_TASK_ID=task)
    job("merge.sh", "parts")
    tlsim(*RUN, "whole.h5")
    assert contents(tlsim.folder / "parts.h5") == contents(tlsim.folder / "whole.h5")
