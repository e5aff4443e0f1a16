/* Fill rate. It has a file of its own, so that the means of the other files' scenes stay what they are. */
#include "harness.h"

/* Eight screen-filling, tilted, Gouraud-shaded layers, far to near. Each is blended over the last, so none is hidden:
 * a frame tests, shades, blends and stores 16.6 M pixels. */
static void overdraw_setup(void) {
    Mesh layer = sheet(2, 0, 4);
    for (int i = 0; i < layer.vertex_count; i++) layer.vertices[i].color[3] = 40 + 10 * i;
    bind_mesh(layer), glEnableClientState(GL_COLOR_ARRAY);
    glEnable(GL_BLEND), glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}
static void overdraw(int n) {
    for (int i = 0; i < 8; i++) place(0, 0, -12 + i, 10 + n, 20), draw_mesh();
}

int main(int argc, char **argv) {
    static const Scene scenes[] = {{"overdraw", 1920, 1080, overdraw_setup, overdraw}};
    return run_scenes(scenes, sizeof scenes / sizeof *scenes, argc, argv);
}
