/* Quicksort of 32-byte records. The first passes scan far more than a cache
   holds; the later ones work on ever smaller parts. */
#include "bare.h"

enum { COUNT = 4096 };

struct record {
    unsigned long key, payload[3];
} records[COUNT];

static void quicksort(struct record *low, struct record *high) {
    while (low < high) {
        unsigned long pivot = low[(high - low) / 2].key;
        struct record *left = low, *right = high;
        while (left <= right) {
            while (left->key < pivot)
                left++;
            while (right->key > pivot)
                right--;
            if (left <= right) {
                struct record swapped = *left;
                *left++ = *right;
                *right-- = swapped;
            }
        }
        quicksort(low, right);
        low = left;
    }
}

int run(void) {
    unsigned seed = 2016;
    for (int i = 0; i < COUNT; i++) {
        records[i].key = next_random(&seed);
        records[i].payload[0] = i;
    }
    quicksort(records, records + COUNT - 1);
    for (int i = 1; i < COUNT; i++)
        if (records[i - 1].key > records[i].key)
            return 1;
    return 0;
}
