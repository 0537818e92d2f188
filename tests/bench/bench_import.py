"""Imports a made-up log of a million rows, beside Python's csv module merely reading it.

    /usr/bin/python3 tests/bench/bench_import.py [ROWS]
"""
import csv
import datetime
import gzip
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = ROOT / os.environ.get("TLSIM_BUILD", "build") / "tlsim"
TOWNS = 3000
DIFFERENT_ROWS = 100_000
HEADER = ("load_id,lane,book_date,pickup_date,delivery_date,delivery_appointment,revenue,mileage,"
          "equipment,carrier,shipper,status," + ",".join(f"flag_{n}" for n in range(18)))


def towns(draw):
    """Real ones, with rough positions in miles."""
    with gzip.open("/usr/share/weather-util/places.gz", "rt") as file:
        found = re.findall(r"\((\S+), (\S+)\)\ndescription = (.+) city, (?!AK|HI)(..)", file.read())
    return [(f"{name},{state}", complex(3959 * float(lat), 3100 * float(lon)))
            for lat, lon, name, state in draw.sample(found, TOWNS)]


def write_log(path, rows):
    """Thirty columns, of which two hold places and four hold times."""
    draw = random.Random(1)
    places = towns(draw)
    weights = [1 / (10 + rank) for rank in range(TOWNS)]
    ends = draw.choices(places, weights, k=2 * DIFFERENT_ROWS)
    start = datetime.datetime(2024, 1, 1)
    lines = []
    for (origin, here), (destination, there) in zip(ends[::2], ends[1::2]):
        miles = 10 + 1.2 * abs(here - there)
        pickup = draw.uniform(0, 365 * 24)
        times = ",".join(f"{start + datetime.timedelta(hours=pickup + hours):%m/%d/%Y %H:%M}"
                         for hours in (-30, 0, 4 + miles / 25, 12 + miles / 25))
        lines.append(f'"{origin} -> {destination}",{times},{200 + 2 * miles:.2f},{miles:.1f},DRV,'
                     f"Carrier 12345,Shipper 678,Delivered{',FALSE' * 18}\r\n")
    with open(path, "w", newline="") as file:
        file.write(HEADER + "\r\n")
        file.writelines(f"{n},{lines[n % DIFFERENT_ROWS]}" for n in range(rows))


def main():
    rows = int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "log.csv"
        write_log(log, rows)
        started = time.process_time()
        with open(log, newline="") as file:
            sum(1 for _ in csv.reader(file))
        reading = time.process_time() - started

        child = subprocess.Popen([PROGRAM, "import", log, "-o", Path(folder) / "out"],
                                 stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit("the import failed")
        seconds = usage.ru_utime + usage.ru_stime
        print(f"{rows:,} rows, {log.stat().st_size / 1e6:.0f} MB: {seconds:.1f} s of CPU and "
              f"{usage.ru_maxrss / 1024:.0f} MiB; {seconds / reading:.1f} times the "
              f"{reading:.1f} s that Python's csv module takes to read it")


if __name__ == "__main__":
    main()
