/* The baseline: a plain, untimed simulator of a write-back LRU cache of 64 sets,
   8 ways and 64-byte lines, for a trace in Dinero's format. */
#include <stdio.h>
#include <stdlib.h>

enum { SETS = 64, WAYS = 8, LINE = 64 };

static struct line {
    unsigned long long block, used; /* used is 0 while it is empty */
    int dirty;
} cache[SETS][WAYS];

int main(int argc, char **argv) {
    FILE *trace = argc == 2 ? fopen(argv[1], "r") : NULL;
    if (!trace)
        return 2;
    unsigned long long now = 0, hits = 0, writebacks = 0;
    char text[256];
    while (fgets(text, sizeof text, trace)) {
        unsigned long long block = strtoull(text + 2, NULL, 16) / LINE;
        struct line *set = cache[block % SETS], *line = NULL;
        for (int way = 0; way < WAYS && !line; way++)
            if (set[way].used && set[way].block == block)
                line = &set[way];
        if (line) {
            hits++;
        } else {
            line = set;
            for (int way = 1; way < WAYS; way++)
                if (set[way].used < line->used)
                    line = &set[way];
            writebacks += line->dirty;
            *line = (struct line){.block = block};
        }
        line->used = ++now;
        line->dirty |= text[0] == '1';
    }
    printf("{\"accesses\": %llu, \"hits\": %llu, \"writebacks\": %llu}\n", now, hits, writebacks);
    return 0;
}
