/* The textbook matrix product. Every row of A walks down all the columns of B,
   which is a little larger than a 32 KiB cache: the case that LRU is worst at. */
#include "bare.h"

enum { ROWS = 20, N = 72 };

double a[ROWS][N], b[N][N], c[ROWS][N];

int run(void) {
    for (int i = 0; i < ROWS; i++)
        for (int k = 0; k < N; k++)
            a[i][k] = i + k;
    for (int k = 0; k < N; k++)
        for (int j = 0; j < N; j++)
            b[k][j] = k - j;

    for (int i = 0; i < ROWS; i++)
        for (int j = 0; j < N; j++) {
            double sum = 0;
            for (int k = 0; k < N; k++)
                sum += a[i][k] * b[k][j];
            c[i][j] = sum;
        }
    return c[0][0] > 0 ? 0 : 1;
}
