/* Counting keys in a chained hash table. A few keys are far more popular than
   the rest, and now and then a scan visits every entry: frequency beats recency. */
#include "bare.h"

enum { KEYS = 4096, BUCKETS = 2048, ROUNDS = 4, LOOKUPS = 7000 };

struct entry {
    struct entry *next;
    unsigned long key, count, value;
} entries[KEYS], *buckets[BUCKETS];

static struct entry **bucket_of(unsigned key) {
    return &buckets[(key * 2654435761u >> 16) % BUCKETS];
}

/* Each power of two is as likely as any other, which is close to Zipf's law. */
static unsigned popular_key(unsigned *seed) {
    unsigned random = next_random(seed);
    unsigned rank = (random % KEYS) >> ((random >> 16) % 12);
    return rank * 1237 % KEYS;
}

int run(void) {
    for (unsigned key = 0; key < KEYS; key++) {
        entries[key].key = key;
        entries[key].next = *bucket_of(key);
        *bucket_of(key) = &entries[key];
    }

    unsigned seed = 2016;
    unsigned long total = 0;
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < LOOKUPS; i++) {
            unsigned key = popular_key(&seed);
            struct entry *found = *bucket_of(key);
            while (found->key != key)
                found = found->next;
            found->count++;
        }
        for (int i = 0; i < KEYS; i++)
            total += entries[i].count;
    }
    return total > 0 ? 0 : 1;
}
