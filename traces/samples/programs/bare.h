/* What a program needs to run without the C library, whose start-up would
   otherwise be much of the trace. For x86-64 Linux. */

int run(void);

/* Linux places its stack differently from run to run. This one stays put. */
char stack[16384] __attribute__((aligned(64)));

__asm__(".globl _start\n"
        "_start: lea stack+16384(%rip), %rsp\n"
        "        call run\n"
        "        mov %eax, %edi\n"
        "        mov $60, %eax\n" /* exit */
        "        syscall\n");

/* Xorshift: the same numbers every time. */
static inline unsigned next_random(unsigned *state) {
    *state ^= *state << 13;
    *state ^= *state >> 17;
    *state ^= *state << 5;
    return *state;
}
