"""Every command that reads results refuses a damaged, foreign or newer file, and no other."""
import random
import shutil
import subprocess

import h5py
import numpy as np
import pytest

from tlsim import PROGRAM, SHUTTLE, Tlsim, changed

SEAL_BYTES = 20
may_crash_hdf5 = pytest.mark.unsanitized("the child that reads first is there to crash in HDF5")
STUDY = changed(SHUTTLE, {"run.length": "2 weeks", "experiment.sweep": {"fleet.drivers": [1, 2]}})
CASE = "cases/drivers=1"
RUN = ("run", "scenario.yaml", "-o", "file.h5", "--shard", "1/1", "--threads", 1)
READERS = {
    "summary": ("summary", "file.h5", "--all"),
    "compare": ("compare", "file.h5"),
    "export": ("export", "file.h5", "--table", "weekly"),
    "report": ("report", "file.h5", "-o", "new.html", "--force"),
    "merge": ("merge", "file.h5", "-o", "new.h5", "--force"),
    "rerun": ("rerun", "file.h5", "-o", "new.h5", "--force", "--threads", 1),
    "resume": (*RUN, "--resume", "--replications", 4),
}


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    tlsim = Tlsim(tmp_path_factory.mktemp("whole"))
    tlsim.write(STUDY)
    tlsim(*RUN)
    return (tlsim.folder / "file.h5").read_bytes()


@pytest.fixture
def file(tlsim, whole):
    tlsim.write(STUDY)
    path = tlsim.folder / "file.h5"
    path.write_bytes(whole)
    return path


def flipped(content, at):
    return content[:at] + bytes([content[at] ^ 0x10]) + content[at + 1:]


def flip_a_value(path):
    with h5py.File(path) as results:
        stored = results[f"{CASE}/metrics/total_cost"][:].tobytes()
    path.write_bytes(flipped(path.read_bytes(), path.read_bytes().index(stored)))


def break_the_heap_of_texts(path):
    """The size of the first text, which HDF5 1.10 trusts. An older file has no seal."""
    content = bytearray(path.read_bytes()[:-SEAL_BYTES])
    size_at = content.index(b"GCOL") + 24
    content[size_at:size_at + 4] = b"\xf0\xff\xff\x7f"
    path.write_bytes(content)


def write_foreign(path):
    with h5py.File(path, "w") as other:
        other["cases"] = [1, 2, 3]


def make_newer(path):
    with h5py.File(path, "r+") as results:
        results.attrs["format_version"] = 2


@pytest.mark.parametrize("spoil, cause", [
    (flip_a_value, "checksum does not fit"),
    pytest.param(break_the_heap_of_texts, "damaged", marks=may_crash_hdf5),
    (lambda path: path.write_bytes(path.read_bytes()[:30_000]), "damaged"),
    (lambda path: path.write_text("case,cost\n"), "not an HDF5 file"),
    (write_foreign, "not written by `tlsim run`"),
    (make_newer, "newer tlsim"),
])
def test_every_reader_refuses_a_bad_file_and_leaves_it_alone(tlsim, file, spoil, cause):
    spoil(file)
    before = file.read_bytes()
    for words in READERS.values():
        done = tlsim(*words, status=2)
        assert "file.h5: " in done.stderr and cause in done.stderr and not done.stdout
    assert file.read_bytes() == before
    assert sorted(path.name for path in tlsim.folder.iterdir()) == ["file.h5", "scenario.yaml"]


def test_a_flipped_bit_anywhere_is_noticed(tlsim, file, whole):
    for at in [0, *random.Random(1).sample(range(len(whole) - SEAL_BYTES), 20), len(whole) - 1]:
        file.write_bytes(flipped(whole, at))
        assert "damaged" in tlsim("summary", file, status=2).stderr


@may_crash_hdf5
def test_without_a_seal_damage_neither_crashes_nor_changes_a_value(tlsim, file, whole):
    def values(output):
        return [line.split(b",")[-2] for line in output.splitlines()[1:]]

    due = values(tlsim("export", file).stdout.encode())
    statuses = set()
    for at in random.Random(2).sample(range(len(whole) - SEAL_BYTES), 16):
        file.write_bytes(flipped(whole[:-SEAL_BYTES], at))
        done = subprocess.run([PROGRAM, "export", file], capture_output=True, timeout=600)
        statuses.add(done.returncode)
        assert done.returncode == 2 or values(done.stdout) == due
    assert statuses == {0, 2}


def only_open(results):
    assert "cases" in results


def annotate(results):
    for path in ("/", "cases", "inputs", "overrides", CASE, f"{CASE}/metrics", f"{CASE}/factors",
                 f"{CASE}/replications/1"):
        group = results[path]
        group.attrs["note"] = "checked by Zoë"
        group.attrs["tags"] = ["a", "b"]
        group["grid"] = np.ones((3, 2))
        group["words"] = ["first", "second"]
        group["nested"] = np.zeros(2, [("at", "f8", 2), ("inner", [("n", "i4")])])
        group["shortcut"] = h5py.SoftLink("/source")
        group.create_dataset("to_fill_in", (5,), "f8")
        group.create_group("a/b/c/d/e/f/g/h/i")
    results[f"{CASE}/metrics/total_cost"].attrs["note"] = np.bytes_("high")


@pytest.mark.parametrize("edit", [only_open, annotate])
def test_a_file_that_its_owner_has_edited_reads_as_before(tlsim, file, edit):
    printers = [READERS[name] for name in ("summary", "compare", "export")]
    before = [tlsim(*words).stdout for words in printers]
    with h5py.File(file, "r+") as results:
        edit(results)
    shutil.move(shutil.copy(file, tlsim.folder / "copy"), file)
    assert [tlsim(*words).stdout for words in printers] == before
    for name in ("report", "merge", "rerun", "resume"):
        tlsim(*READERS[name])
