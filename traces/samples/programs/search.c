/* Binary search in a table of 64-byte records. The table's size is a power of
   two, so the records that every search visits fall into one set: most miss. */
#include "bare.h"

enum { RECORDS = 8192, SEARCHES = 4000 };

struct record {
    unsigned long key, found, rest[6];
} table[RECORDS] __attribute__((aligned(64)));

int run(void) {
    for (unsigned i = 0; i < RECORDS; i++)
        table[i].key = 3 * i;

    unsigned seed = 2016;
    for (int i = 0; i < SEARCHES; i++) {
        unsigned long key = next_random(&seed) % (3 * RECORDS);
        unsigned first = 0;
        for (unsigned half = RECORDS / 2; half > 0; half /= 2)
            if (table[first + half].key <= key)
                first += half;
        if (table[first].key == key)
            table[first].found++;
    }
    return 0;
}
