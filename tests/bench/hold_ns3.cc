/* The peer's half of bench_speed.py: bench_hold.c on ns-3, with the same draws.
 *
 *     hold_ns3 PENDING WARMUP_EVENTS TIMED_EVENTS SCHEDULER */
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include <ns3/object-factory.h>
#include <ns3/simulator.h>

extern "C" {
#include "sim/stream.h"
}

namespace
{

const double TICKS_PER_MEAN = 1e12;
tl_stream draws;
long events_left;

void hold()
{
    /* Whole ticks, which spare ns-3 its 128-bit arithmetic on times. */
    auto ticks = static_cast<uint64_t>(-TICKS_PER_MEAN * std::log(tl_stream_uniform(&draws)));
    ns3::Simulator::Schedule(ns3::TimeStep(ticks), &hold);
    if (--events_left == 0)
        ns3::Simulator::Stop();
}

void handle(long events)
{
    events_left = events;
    ns3::Simulator::Run();
}

} // namespace

int main(int argc, char **argv)
{
    if (argc != 5)
        return 2;
    ns3::Simulator::SetScheduler(ns3::ObjectFactory(argv[4]));
    /* Until its first run ns-3 keeps a register of every time that is made. */
    ns3::Simulator::Run();
    draws = tl_stream_open({1, 0}, 0, 0, 0);
    for (long pending = std::atol(argv[1]); pending > 0; pending--)
        hold();
    handle(std::atol(argv[2]));
    long events = std::atol(argv[3]);
    std::clock_t start = std::clock();
    handle(events);
    std::printf("%g %.9g\n", 1e9 * double(std::clock() - start) / CLOCKS_PER_SEC / double(events),
                double(ns3::Simulator::Now().GetTimeStep()) / TICKS_PER_MEAN);
}
