/* Times the frames. The first runs from the start of the process, and each includes the program's own work. */
#include "shim.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static int frames_wanted, frames_done;
static double *frame_ms;
static double frame_start_ms;
static FILE *picture;

static double now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static void give_up(const char *reason) {
    fprintf(stderr, "%s\n", reason);
    _exit(2);
}

__attribute__((constructor)) static void start_timing(void) {
    const char *frames = getenv("SHIM_FRAMES");
    const char *path = getenv("SHIM_PICTURE");
    frames_wanted = frames ? atoi(frames) : 0;
    frame_ms = frames_wanted >= 2 ? calloc(frames_wanted, sizeof *frame_ms) : NULL;
    if (!frame_ms) give_up("the number of frames must be at least 2");
    picture = path ? fopen(path, "wb") : NULL;
    if (!picture) give_up("the picture cannot be written");
    frame_start_ms = now_ms();
}

static long peak_kib(void) {
    FILE *status = fopen("/proc/self/status", "r");
    char line[256];
    long kib = 0;
    while (status && fgets(line, sizeof line, status) && sscanf(line, "VmHWM: %ld", &kib) != 1) continue;
    if (status) fclose(status);
    return kib;
}

static void save(const Canvas *canvas) {
    fprintf(picture, "P6 %u %u 255\n", canvas->width, canvas->height);
    for (unsigned rows_left = canvas->height; rows_left > 0; rows_left--) {
        const GLubyte *bgra = canvas->pixels + 4 * canvas->width * (rows_left - 1);
        for (unsigned x = 0; x < canvas->width; x++, bgra += 4) {
            GLubyte rgb[3] = {bgra[2], bgra[1], bgra[0]};
            fwrite(rgb, sizeof rgb, 1, picture);
        }
    }
    if (fclose(picture)) give_up("the picture cannot be written");
}

static int ascending(const void *left, const void *right) {
    double difference = *(const double *)left - *(const double *)right;
    return (difference > 0) - (difference < 0);
}

void end_frame(const Canvas *canvas) {
    glFinish();
    double end_ms = now_ms();
    frame_ms[frames_done++] = end_ms - frame_start_ms;
    frame_start_ms = end_ms;
    advance_clock();
    if (frames_done < frames_wanted) return;

    long peak = peak_kib();
    save(canvas);
    double *later_ms = frame_ms + 1;
    int later_frames = frames_done - 1;
    qsort(later_ms, later_frames, sizeof *later_ms, ascending);
    /* The program may have left a line unfinished. */
    printf("\n%.3f %.4f %ld %s\n", frame_ms[0], later_ms[later_frames / 2], peak, glGetString(GL_RENDERER));
    fflush(stdout);
    _exit(0);
}
