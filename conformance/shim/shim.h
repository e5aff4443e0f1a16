/* Preloaded into a screen saver, these files make it draw the same frames on any libOSMesa, and time them.
 * SHIM_FRAMES says how many frames it draws, and SHIM_PICTURE where the last one goes. */
#define _GNU_SOURCE
#include <GL/osmesa.h>

/* What OSMesa draws into: rows of BGRA pixels, the bottom one first. */
typedef struct {
    unsigned width, height;
    GLubyte *pixels;
} Canvas;

#pragma GCC visibility push(hidden)

/* frames.c: takes the place of a swap. After the last frame it prints the line of scenes/harness.h, and exits. */
void end_frame(const Canvas *canvas);

/* world.c: moves the program's clock on by one frame. */
void advance_clock(void);

#pragma GCC visibility pop
