/* Kinds of work that scenes.c leaves out. Each starts with depth test and back-face culling on. */
#include "harness.h"

/* A wheel of 4,000 spokes, each across the screen and a pixel or two wide: large bounds with little inside. */
static void slivers_setup(void) {
    enum { SPOKES = 4000 };
    Mesh m = new_mesh(3 * SPOKES, 3 * SPOKES);
    for (int i = 0; i < SPOKES; i++) {
        float angle = 6.2831853f * i / SPOKES, c = cosf(angle), s = sinf(angle), z = .5f * i / SPOKES;
        float corners[3][2] = {{-3, .6f}, {3, .6f}, {3, .61f}};
        for (int k = 0; k < 3; k++) {
            float x = corners[k][0], y = corners[k][1];
            m.indices[m.index_count++] = m.vertex_count;
            m.vertices[m.vertex_count++] =
                (Vertex){{c * x - s * y, s * x + c * y, z}, {0}, {0}, {150 + 100 * c, 150 + 100 * s, 100 + 50 * k, 255}};
        }
    }
    bind_mesh(m), glEnableClientState(GL_COLOR_ARRAY);
}
static void slivers(int n) { glLoadIdentity(), glTranslatef(0, 0, -4), glRotatef(n, 0, 0, 1), draw_mesh(); }

static void textured_sheet(int cells, float repeats, int texture_size, GLenum min_filter) {
    bind_mesh(sheet(cells, 0, repeats)), pattern_texture(texture_size, min_filter, GL_LINEAR);
    glEnableClientState(GL_COLOR_ARRAY), glEnableClientState(GL_TEXTURE_COORD_ARRAY);
}

/* 1,500 cut-out leaves in no order: depth is written only after the texture is sampled. */
static void foliage_setup(void) {
    textured_sheet(1, 1, 128, GL_LINEAR_MIPMAP_NEAREST), glEnable(GL_ALPHA_TEST), glAlphaFunc(GL_GREATER, .3f);
}
static void foliage(int n) {
    random_state = 11;
    for (int i = 0; i < 1500; i++) {
        float x = 10 * uniform() - 5, y = 6 * uniform() - 3, z = -4 - 4 * uniform();
        place(x, y, z, 80 * uniform() - 40 + n, .25f), draw_mesh();
    }
}

/* A backdrop darkened by six shadow volumes, counted in the stencil buffer: front faces up, back faces down. */
static void volumes_setup(void) { bind_mesh(model), glBlendFunc(GL_ZERO, GL_SRC_COLOR); }
static void backdrop(float z, float red, float green, float blue) {
    glLoadIdentity(), glTranslatef(0, 0, z), glColor3f(red, green, blue), glRectf(-3.2f, -1.8f, 3.2f, 1.8f);
}
static void volumes(int n) {
    backdrop(-4, .9f, .8f, .6f);
    glEnable(GL_STENCIL_TEST), glStencilFunc(GL_ALWAYS, 0, 255), glColorMask(0, 0, 0, 0), glDepthMask(0);
    for (int pass = 0; pass < 2; pass++) {
        glCullFace(pass ? GL_FRONT : GL_BACK), glStencilOp(GL_KEEP, GL_KEEP, pass ? GL_DECR_WRAP : GL_INCR_WRAP);
        for (int i = 0; i < 6; i++) place((i % 3 - 1) * 2.1f, (i / 3 - .5f) * 1.8f, -4, 60 * i + n, 1), draw_mesh();
    }
    glCullFace(GL_BACK), glColorMask(1, 1, 1, 1), glStencilFunc(GL_NOTEQUAL, 0, 255), glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    glEnable(GL_BLEND), backdrop(-3.9f, .4f, .4f, .6f);
    glDisable(GL_BLEND), glDisable(GL_STENCIL_TEST), glDepthMask(1);
}

/* 6,000 display lists, each one lit box with its own material: the cost of a call. */
enum { LISTS = 6000 };
static GLuint first_list;
static void box(const float half[3]) {
    glBegin(GL_QUADS);
    for (int face = 0; face < 6; face++) {
        int axis = face % 3, u = (axis + 1) % 3, v = (axis + 2) % 3, side = face < 3 ? 1 : -1;
        float normal[3] = {0}, corner[3];
        normal[axis] = side, glNormal3fv(normal);
        for (int k = 0; k < 4; k++) {
            corner[axis] = side * half[axis];
            corner[u] = side * (k == 1 || k == 2 ? half[u] : -half[u]), corner[v] = k > 1 ? half[v] : -half[v];
            glVertex3fv(corner);
        }
    }
    glEnd();
}
static void lists_setup(void) {
    two_lights(), first_list = glGenLists(LISTS);
    for (int i = 0; i < LISTS; i++) {
        float color[4] = {0, 0, 0, 1}, half[3];
        for (int k = 0; k < 3; k++) color[k] = .3f + .7f * uniform(), half[k] = .5f + .5f * uniform();
        glNewList(first_list + i, GL_COMPILE), glMaterialfv(GL_FRONT, GL_DIFFUSE, color), box(half), glEndList();
    }
}
static void lists(int n) {
    for (int i = 0; i < LISTS; i++)
        place((i % 100 - 49.5f) * .085f, (i / 100 - 29.5f) * .08f, -5, 7 * i + n, .03f), glCallList(first_list + i);
}

/* Four layers of a 4096² texture, turned and shrunk, with and without its mipmaps: sampling that misses the cache. */
static void minified_setup(void) { textured_sheet(2, 1, 4096, GL_LINEAR); }
static void minified(int n) {
    for (int i = 0; i < 4; i++) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, i % 2 ? GL_LINEAR : GL_LINEAR_MIPMAP_LINEAR);
        place((i - 1.5f) * 1.6f, 0, -8 + i, 10, 3), glRotatef(35 * i + n, 0, 0, 1), draw_mesh();
    }
}

/* Six lit bunnies and 2,000 of their patches, all from the caller's memory: what a deferred draw must copy. */
static void arrays_setup(void) {
    two_lights(), glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(3, GL_FLOAT, sizeof(Vertex), model.vertices->pos);
    glNormalPointer(GL_FLOAT, sizeof(Vertex), model.vertices->normal);
}
static void arrays(int n) {
    for (int i = 0; i < 6; i++) {
        place((i % 3 - 1) * 3, (i / 3 - .5f) * 2.2f, -6, 60 * i + n, 1);
        glDrawElements(GL_TRIANGLES, model.index_count, GL_UNSIGNED_INT, model.indices);
    }
    place(0, 0, -4, n, 1);
    int patch = model.index_count / 3 / 2000 * 3;
    for (int i = 0; i < 2000; i++) glDrawElements(GL_TRIANGLES, patch, GL_UNSIGNED_INT, model.indices + i * patch);
}

int main(int argc, char **argv) {
    static const Scene scenes[] = {
        {"slivers", 1920, 1080, slivers_setup, slivers}, {"foliage", 1920, 1080, foliage_setup, foliage},
        {"volumes", 1920, 1080, volumes_setup, volumes}, {"lists", 1280, 720, lists_setup, lists},
        {"minified", 1920, 1080, minified_setup, minified}, {"arrays", 1280, 720, arrays_setup, arrays},
    };
    return run_scenes(scenes, sizeof scenes / sizeof *scenes, argc, argv);
}
