// Drives the exported cache under Verilator, with a memory latency of 1.
//
//     Vcache TRACE ROUNDS
//
// TRACE holds two 64-bit words an access: its address, and 1 for a write. It
// is played ROUNDS times. Only the loop is timed.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <vector>

#include "Vcache.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

struct Access {
    uint64_t address, write;
};

int main(int, char **argv) {
    std::vector<Access> trace;
    FILE *file = fopen(argv[1], "rb");
    for (Access access; fread(&access, sizeof access, 1, file) == 1;)
        trace.push_back(access);
    const uint64_t total = trace.size() * atoll(argv[2]);

    Vcache cache;
#if VM_TRACE
    Verilated::traceEverOn(true);
    VerilatedVcdC vcd;
    cache.trace(&vcd, 99);
    vcd.open("/dev/null");
    uint64_t time = 0;
#endif
    auto edge = [&](int level) {
        cache.clk = level;
        cache.eval();
#if VM_TRACE
        vcd.dump(time += 5);
#endif
    };
    for (cache.rst = 1; cache.rst || !cache.req_ready; cache.rst = 0) {
        edge(0);
        edge(1);
    }

    uint64_t answered = 0, hits = 0, evictions = 0, writebacks = 0, cycles = 0;
    size_t next = 0;
    bool waited = false;
    const clock_t start = clock();
    cache.req_valid = 1;
    while (answered < total) {
        cache.req_addr = trace[next].address;
        cache.req_write = trace[next].write;
        cache.mem_ready = waited;
        edge(0);
        waited = cache.mem_valid && !waited;
        next += cache.req_ready;
        if (next == trace.size())
            next = 0;
        answered += cache.resp_valid;
        hits += cache.resp_hit;
        evictions += cache.resp_evict;
        writebacks += cache.resp_evict_dirty;
        cycles++;
        edge(1);
    }
#if VM_TRACE
    vcd.close();
#endif
    printf("%lu %lu %lu %lu %f\n", hits, evictions, writebacks, cycles, double(clock() - start) / CLOCKS_PER_SEC);
}
