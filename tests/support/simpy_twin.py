"""The point-to-point model under `nearest`, in SimPy, and written to be quick.

It has a process for each driver and each lane, the US duty rules with the restart, and the way of
searching that tlsim has: by place, not by driver. It reads the same files, and shares no code and
no random numbers with tlsim. Where tlsim keeps some hundred totals, it keeps only METRICS.
"""
import csv
import math
import random
from collections import deque

import simpy

from tlsim import ROOT, SHARED_DATA

METRICS = ["wait_hours", "transit_hours", "empty_share", "utilization", "loaded_distance",
           "driving_hours_per_day"]
WEEK, MPH, ROAD_FACTOR, EARTH_MILES = 168, 50, 1.2, 3958.7613
DRIVING, WINDOW, UNTIL_BREAK, CYCLE = 11, 14, 8, 70
BREAK, REST, RESTART = 0.5, 10, 34
TINY = 1e-8


def rows_of(path):
    with open(path, encoding="utf-8") as file:
        return list(csv.DictReader(file))


def road_miles(a, b):
    lat_a, lat_b, east = map(math.radians, (a[0], b[0], b[1] - a[1]))
    haversine = (math.sin((lat_b - lat_a) / 2) ** 2
                 + math.cos(lat_a) * math.cos(lat_b) * math.sin(east / 2) ** 2)
    return ROAD_FACTOR * EARTH_MILES * 2 * math.asin(math.sqrt(haversine))


def read_freight(scenario):
    """The miles between places, and the lanes as (origin, destination, loads an hour)."""
    geography, demand = scenario["geography"], scenario["demand"]
    points = {row["id"]: (float(row["lat"]), float(row["lon"]))
              for row in rows_of(geography["places"])
              if row["id"] not in geography.get("exclude", ())}
    number = {name: i for i, name in enumerate(points)}
    lanes = [(number[row["origin"]], number[row["destination"]], volume)
             for row in rows_of(demand["lanes"])
             if (volume := float(row[demand["volume_column"]])) > 0
             and row["origin"] in number and row["destination"] in number]
    scale = demand["total_loads_per_week"] / WEEK / sum(volume for *_, volume in lanes)
    return ([[road_miles(a, b) for b in points.values()] for a in points.values()],
            [(origin, destination, scale * volume) for origin, destination, volume in lanes])


def spares_a_stop(saved, left, to_go):
    """Whether finishing a rest first saves more than it gives up, and costs no further shift."""
    return (saved >= left and to_go > left + TINY
            and math.ceil(to_go / DRIVING) == math.ceil((to_go - left) / DRIVING))


class Clocks:
    """One driver's hours under 49 CFR 395.3, as of the end of the last work."""

    def __init__(self):
        self.stopped = self.parked = self.window_end = -2 * WEEK
        self.driven = self.since_break = 0
        self.by_day = {}

    def cycle_left(self, day):
        return CYCLE - sum(hours for past, hours in self.by_day.items() if past > day - 8)

    def left(self, now):
        """The driving that the cycle, the shift and the break allow."""
        off = now - self.stopped + TINY
        return (CYCLE if off >= RESTART else self.cycle_left((now + TINY) // 24),
                DRIVING if off >= REST else min(DRIVING - self.driven, self.window_end - now),
                UNTIL_BREAK - (0 if now - self.parked + TINY >= BREAK else self.since_break))

    def work(self, now, hours):
        off = now - self.stopped + TINY
        if off >= RESTART:
            self.by_day.clear()
        if off >= REST:
            self.driven, self.window_end = 0, now + WINDOW
        self.stopped = now + hours
        while now < self.stopped:
            day = now // 24
            until = min(self.stopped, 24 * day + 24)
            self.by_day[day] = self.by_day.get(day, 0) + until - now
            self.by_day.pop(day - 8, None)
            now = until

    def drive(self, now, hours):
        self.work(now, hours)
        self.driven += hours
        self.since_break = hours + (0 if now - self.parked + TINY >= BREAK else self.since_break)
        self.parked = now + hours

    def cycle_reopens(self, now, to_go):
        day = (now + TINY) // 24 + 1
        while self.cycle_left(day) < min(to_go, DRIVING) - TINY:
            day += 1
        return min(24 * day, self.stopped + RESTART)

    def restart_pays(self, now, cycle, to_go):
        day = (now + cycle + BREAK) // 24
        if self.cycle_left(day) > cycle + TINY:
            return False
        after_restart = self.cycle_left((now + cycle + BREAK + RESTART) // 24)
        later_stop = (RESTART if after_restart + TINY < min(to_go, cycle + DRIVING)
                      else min(24 * day + 24 - now - cycle, REST))
        return spares_a_stop(later_stop - (self.stopped + RESTART - now) - BREAK, cycle, to_go)

    def next_spell(self, now, to_go):
        """When the driver next takes the wheel, and for how long."""
        while True:
            cycle, shift, until_break = self.left(now)
            legal, off = min(cycle, shift, until_break), now - self.stopped
            if legal + TINY >= to_go:
                return now, to_go
            if cycle <= TINY:
                now = self.cycle_reopens(now, to_go)
            elif shift <= TINY:
                now = self.stopped + REST
            elif until_break <= TINY:
                now = self.parked + BREAK
            elif off + TINY < REST and cycle >= to_go and spares_a_stop(off - BREAK, shift, to_go):
                now = self.stopped + REST
            elif (off + TINY >= REST and cycle + TINY < min(to_go, DRIVING)
                  and self.restart_pays(now, cycle, to_go)):
                now = self.stopped + RESTART
            else:
                return now, legal


class Carrier:
    """`scenario` is tlsim's, with its durations in hours and lognormal handling times."""

    def __init__(self, scenario, freight, seed):
        self.env, self.random = simpy.Environment(), random.Random(seed)
        self.miles, lanes = freight
        self.loading, self.unloading = (self.lognormal(scenario["demand"][key])
                                        for key in ("loading_time", "unloading_time"))
        self.start = scenario["run"].get("warmup", 0)
        self.end = self.start + scenario["run"]["length"]
        self.drivers = scenario["fleet"]["drivers"]
        self.free, self.waiting = {}, deque()
        self.delivered = self.wait = self.transit = self.idle = self.empty = self.loaded = 0
        origins, _, rates = zip(*lanes)
        for home in self.homes(origins, rates):
            self.env.process(self.driver(home))
        for lane in lanes:
            self.env.process(self.lane(*lane))

    def lognormal(self, time):
        variance = math.log1p((time["sd"] / time["mean"]) ** 2)
        return math.log(time["mean"]) - variance / 2, math.sqrt(variance)

    def homes(self, origins, rates):
        """Where the freight starts, in proportion."""
        owed, per_load = 0.5, self.drivers / sum(rates)
        for origin, rate in sorted(zip(origins, rates)):
            owed += rate * per_load
            yield from [origin] * int(owed)
            owed %= 1

    def measured(self, start, end):
        return max(0, min(end, self.end) - max(start, self.start))

    def lane(self, origin, destination, rate):
        distance = [row[origin] for row in self.miles].__getitem__
        while True:
            yield self.env.timeout(self.random.expovariate(rate))
            load = (origin, destination, self.env.now)
            if not self.free:
                self.waiting.append(load)
                continue
            place = origin if origin in self.free else min(self.free, key=distance)
            call, _ = self.free[place].popleft()
            if not self.free[place]:
                del self.free[place]
            call.succeed(load)

    def drive(self, clocks, now, miles):
        """A move is planned to its end, as in tlsim. Returns that time, and the measured miles."""
        to_go, measured = miles / MPH, 0
        while to_go > 0:
            now, spell = clocks.next_spell(now, to_go)
            clocks.drive(now, spell)
            measured += self.measured(now, now + spell)
            now, to_go = now + spell, to_go - spell
        return now, measured * MPH

    def serve(self, clocks, now, time):
        hours = self.random.lognormvariate(*time)
        clocks.work(now, hours)
        return now + hours

    def driver(self, place):
        env, clocks = self.env, Clocks()
        while True:
            if self.waiting:
                origin, destination, ready = self.waiting.popleft()
            else:
                call, since = env.event(), env.now
                self.free.setdefault(place, deque()).append((call, since))
                origin, destination, ready = yield call
                self.idle += self.measured(since, env.now)
            if origin != place:
                arrival, miles = self.drive(clocks, env.now, self.miles[place][origin])
                self.empty += miles
                yield env.timeout(arrival - env.now)
            picked_up, place = env.now, destination
            arrival, miles = self.drive(clocks, self.serve(clocks, env.now, self.loading),
                                        self.miles[origin][destination])
            self.loaded += miles
            yield env.timeout(self.serve(clocks, arrival, self.unloading) - env.now)
            if env.now >= self.start:
                self.delivered += 1
                self.wait += picked_up - ready
                self.transit += env.now - ready

    def run(self):
        self.env.run(until=self.end)
        idle = self.idle + sum(self.measured(since, self.end)
                               for line in self.free.values() for _, since in line)
        hours, miles = self.drivers * (self.end - self.start), self.empty + self.loaded
        return dict(zip(METRICS, (
            self.wait / self.delivered, self.transit / self.delivered, self.empty / miles,
            1 - idle / hours, self.loaded, 24 * miles / MPH / hours)))


def us_scenario(drivers, weeks, warmup_weeks=0):
    """For both models: the flows of ../shared/data/us, or without them the flagship's lanes."""
    flows, flagship = SHARED_DATA / "us", ROOT / "scenarios" / "us-dry-van"
    geography, lanes, column = (
        ({"places": str(flows / "zones.csv"), "exclude": ["20", "151", "159"]},
         flows / "flows.csv", "ktons_per_year") if flows.is_dir()
        else ({"places": str(flagship / "places.csv")}, flagship / "lanes.csv", "synthetic_weight"))
    handling = {"dist": "lognormal", "mean": 1.5, "sd": 1}
    return {
        "geography": geography,
        "demand": {"lanes": str(lanes), "volume_column": column,
                   "total_loads_per_week": 2.5 * drivers,
                   "loading_time": handling, "unloading_time": dict(handling)},
        "fleet": {"drivers": drivers},
        "run": {"warmup": warmup_weeks * WEEK, "length": weeks * WEEK, "replications": 1},
    }
