/* Draws three of GLU's quadrics to quadrics.ppm.
 *
 *     cc quadrics.c $(pkg-config --cflags --libs osmesa) -lGLU -o quadrics
 *
 * libOSMesa comes before libGLU, so that GLU's own GL calls reach it too. */
#include <GL/osmesa.h>
#include <GL/glu.h>
#include <stdio.h>

enum { WIDTH = 640, HEIGHT = 360 };
static GLubyte pixels[HEIGHT][WIDTH][3];

static void place(float x, float tilt, float red, float green, float blue) {
    glLoadIdentity();
    gluLookAt(0, 2, 7, 0, 0, 0, 0, 1, 0);
    glTranslatef(x, 0, 0);
    glRotatef(tilt, 1, 0, 0);
    glColor3f(red, green, blue);
}

static void draw(void) {
    glMatrixMode(GL_PROJECTION);
    gluPerspective(35, (double)WIDTH / HEIGHT, 1, 20);
    glMatrixMode(GL_MODELVIEW);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat[]){1, 2, 3, 0});
    glClearColor(0.1f, 0.12f, 0.16f, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);

    GLUquadric *quadric = gluNewQuadric();
    place(-2.4f, 0, 0.9f, 0.4f, 0.3f);
    gluSphere(quadric, 1, 48, 24);
    place(0, -90, 0.4f, 0.8f, 0.5f);
    glTranslatef(0, 0, -1);
    gluCylinder(quadric, 1, 0, 2, 48, 16);
    place(2.4f, -30, 0.4f, 0.6f, 0.9f);
    gluDisk(quadric, 0.4, 1, 48, 2);
    gluDeleteQuadric(quadric);
    glFinish();
}

int main(void) {
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGB, NULL);
    if (!context || !OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, WIDTH, HEIGHT)) {
        fputs("no OSMesa context\n", stderr);
        return 1;
    }
    OSMesaPixelStore(OSMESA_Y_UP, 0); /* A PPM file starts with its top row. */
    draw();

    FILE *file = fopen("quadrics.ppm", "wb");
    if (!file || fprintf(file, "P6 %d %d 255\n", WIDTH, HEIGHT) < 0 || !fwrite(pixels, sizeof pixels, 1, file) || fclose(file)) {
        perror("quadrics.ppm");
        return 1;
    }
    printf("%s drew quadrics.ppm\n", glGetString(GL_RENDERER));
    OSMesaDestroyContext(context);
    return 0;
}
