"""For tests of runs that are split up, stopped or resumed."""
import subprocess
import time

import h5py
import numpy as np

from tlsim import PROGRAM, changed

PLACES = "id,x,y\nA,0,0\nB,200,0\nC,400,0\nD,200,150\n"
LANES = "origin,destination,loads_per_week\nA,C,30\nC,A,25\nB,D,20\nD,A,10\n"
STUDY = {
    "name": "corridor",
    "geography": {"places": "places.csv"},
    "demand": {"lanes": "lanes.csv", "loading_time": {"dist": "exponential", "mean": 1}},
    "fleet": {"drivers": 40},
    "run": {"length": "6 weeks", "replications": 7, "seed": 5},
    "experiment": {"cases": {"small": {"fleet.drivers": 32}, "large/50%": {}}},
}


def write_study(tlsim, changes=None):
    tlsim.write(PLACES, "places.csv")
    tlsim.write(LANES, "lanes.csv")
    return tlsim.write(changed(STUDY, changes or {}))


def plain(value):
    """Comparable to the bit, NaN included."""
    value = np.asarray(value)
    return repr(value.tolist()) if value.dtype.hasobject else (value.dtype, value.tobytes())


def contents(path):
    """Every dataset and attribute of a file; for speed, the labels of one metric only."""
    found = {}

    def visit(name, item):
        found[name] = plain(item[()]) if isinstance(item, h5py.Dataset) else "group"
        if "/metrics/" in name and not name.endswith("/total_cost"):
            return
        found.update({f"{name}@{key}": plain(value) for key, value in item.attrs.items()})

    with h5py.File(path) as file:
        visit("", file)
        file.visititems(visit)
    return found


def metric(path, name="transit_hours", case="small"):
    with h5py.File(path) as file:
        return list(file["cases"][case]["metrics"][name][()])


def attributes(path):
    with h5py.File(path) as file:
        return dict(file.attrs)


def outputs(tlsim):
    return sorted(path.name for path in tlsim.folder.glob("*.h5*"))


def start(tlsim, *words, launcher=()):
    return subprocess.Popen([*launcher, PROGRAM, *map(str, words)], cwd=tlsim.folder, text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def size_of(path):
    try:
        return path.stat().st_size
    except FileNotFoundError:
        return 0


def wait_for_size(process, path, size):
    """Until the file has that many bytes or the process has ended."""
    deadline = time.monotonic() + 120
    while process.poll() is None and size_of(path) < size:
        if time.monotonic() > deadline:
            process.kill()
            raise TimeoutError(f"{path} did not grow")
        time.sleep(0.0005)


def stop_midway(tlsim, how, *words, target="out.h5", size=20_000):
    """Signals a run once its journal has grown by `size`. Returns its status and its output."""
    journal = tlsim.folder / f"{target}.journal"
    size += size_of(journal)
    process = start(tlsim, *words)
    wait_for_size(process, journal, size)
    process.send_signal(how)
    stdout, stderr = process.communicate(timeout=120)
    return subprocess.CompletedProcess(words, process.returncode, stdout, stderr)
