/* Gives the program the same clock, process number and random numbers in every run, and keeps it from sleeping.
 * Libraries get the real ones: Xlib and both renderers wait by the clock. */
#include "shim.h"

#include <dlfcn.h>
#include <link.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/select.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

enum {
    START_SECONDS = 1700000000,
    FRAME_MICROSECONDS = 100000,
    /* No real process has it. With the clock, it is xscreensaver's seed. */
    PROCESS_NUMBER = 0x3ffff000,
    /* A program that reads the clock this often within a frame is waiting for it to move. */
    IMPATIENT_READS = 20000,
};

static uintptr_t program_start, program_end;
static long long microseconds = START_SECONDS * 1000000LL;
static int reads_in_frame;

/* The loader lists the program first. */
static int find_program(struct dl_phdr_info *program, size_t size, void *unused) {
    for (int index = 0; index < program->dlpi_phnum; index++) {
        const ElfW(Phdr) *segment = &program->dlpi_phdr[index];
        if (segment->p_type == PT_LOAD && (segment->p_flags & PF_X)) {
            program_start = program->dlpi_addr + segment->p_vaddr;
            program_end = program_start + segment->p_memsz;
        }
    }
    return 1;
}

static bool is_in_program(void *address) {
    if (!program_end) dl_iterate_phdr(find_program, NULL);
    return program_start <= (uintptr_t)address && (uintptr_t)address < program_end;
}

/* Starts a replacement of a libc function: any caller but the program gets the real one. */
#define ONLY_FOR_THE_PROGRAM(function, ...)                    \
    if (!is_in_program(__builtin_return_address(0))) {         \
        static __typeof__(function) *real;                     \
        if (!real) real = dlsym(RTLD_NEXT, #function);         \
        return real(__VA_ARGS__);                              \
    }

void advance_clock(void) {
    microseconds += FRAME_MICROSECONDS;
    reads_in_frame = 0;
}

static struct timeval read_clock(void) {
    if (++reads_in_frame > IMPATIENT_READS) microseconds += 1000;
    return (struct timeval){.tv_sec = microseconds / 1000000, .tv_usec = microseconds % 1000000};
}

int gettimeofday(struct timeval *now, void *zone) {
    ONLY_FOR_THE_PROGRAM(gettimeofday, now, zone)
    *now = read_clock();
    return 0;
}

time_t time(time_t *copy) {
    ONLY_FOR_THE_PROGRAM(time, copy)
    time_t seconds = read_clock().tv_sec;
    if (copy) *copy = seconds;
    return seconds;
}

pid_t getpid(void) {
    ONLY_FOR_THE_PROGRAM(getpid)
    return PROCESS_NUMBER;
}

/* libc's generator is shared with the libraries, so the program gets another. */
long random(void) {
    ONLY_FOR_THE_PROGRAM(random)
    static unsigned short state[3] = {1, 2, 3};
    return nrand48(state);
}

int rand(void) {
    ONLY_FOR_THE_PROGRAM(rand)
    static unsigned short state[3] = {4, 5, 6};
    return nrand48(state);
}

unsigned sleep(unsigned seconds) {
    ONLY_FOR_THE_PROGRAM(sleep, seconds)
    return 0;
}

int usleep(useconds_t duration) {
    ONLY_FOR_THE_PROGRAM(usleep, duration)
    return 0;
}

int nanosleep(const struct timespec *duration, struct timespec *remainder) {
    ONLY_FOR_THE_PROGRAM(nanosleep, duration, remainder)
    return 0;
}

/* xscreensaver sleeps by selecting among no files. */
int select(int count, fd_set *readable, fd_set *writable, fd_set *failed, struct timeval *timeout) {
    if (count == 0 && is_in_program(__builtin_return_address(0))) return 0;
    int (*real)(int, fd_set *, fd_set *, fd_set *, struct timeval *) = dlsym(RTLD_NEXT, "select");
    return real(count, readable, writable, failed, timeout);
}
