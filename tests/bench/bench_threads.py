"""Two threads against one, side by side, over the whole of `tlsim run`.

    /usr/bin/python3 tests/bench/bench_threads.py build/tlsim [SCENARIO [OPTIONS OF tlsim run]]

By default the starter with 200 replications. The speed-up needs two idle cores. The efficiency,
one thread's CPU time over two threads', does not. Fails unless the files are the same and the
speed-up is at least 1.8.
"""
import filecmp
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

STARTER = Path(__file__).resolve().parents[2] / "scenarios/starter/scenario.yaml"
ROUNDS = 3
TARGET = 1.8


def cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command):
    wall, cpu = time.monotonic(), cpu_seconds()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.monotonic() - wall, cpu_seconds() - cpu


def main(program, *words):
    words = words or (STARTER, "--replications", "200")
    walls, cpus = {1: [], 2: []}, {1: [], 2: []}
    with tempfile.TemporaryDirectory() as folder:
        for threads in (1, 2) * ROUNDS:
            wall, cpu = measure([program, "run", *words, "--threads", str(threads), "--force",
                                 "-o", f"{folder}/{threads}.h5"])
            walls[threads].append(wall)
            cpus[threads].append(cpu)
            print(f"{threads} thread(s): {wall:6.2f} s, {cpu:6.2f} s of CPU", flush=True)
        same = filecmp.cmp(f"{folder}/1.h5", f"{folder}/2.h5", shallow=False)
    speed_up = min(walls[1]) / min(walls[2])
    print(f"best of {ROUNDS}: speed-up {speed_up:.2f} (target {TARGET}), "
          f"CPU efficiency {min(cpus[1]) / min(cpus[2]):.2f}, same bytes: {same}")
    if min(walls[1]) > 1.1 * min(cpus[1]):
        print("One thread did not get a whole core, so the speed-up says little.")
    return 0 if same and speed_up >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
