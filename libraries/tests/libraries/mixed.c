/* Draws through EGL and OSMesa in turn. It declares what it calls, so that it needs no GL headers. */
#include <dlfcn.h>
#include <stdio.h>

#ifdef OPENS
#define FROM(library, function) ((__typeof__(&function))dlsym(dlopen(library, RTLD_NOW), #function))
#else
#define FROM(library, function) function
#endif
#define EGL(function) FROM("libEGL.so", function)
#define GL(function) FROM("libGL.so.1", function)
#define OPENGL(function) FROM("libOpenGL.so", function)
#define OSMESA(function) FROM("libOSMesa.so.8", function)

void *eglGetDisplay(void *), *eglCreateContext(void *, void *, void *, int *);
void *eglCreatePbufferSurface(void *, void *, int *), *eglGetProcAddress(const char *);
int eglInitialize(void *, int *, int *), eglBindAPI(int), eglGetConfigs(void *, void **, int, int *);
int eglMakeCurrent(void *, void *, void *, void *);
void *OSMesaCreateContext(int, void *);
char OSMesaMakeCurrent(void *, void *, int, int, int);
void glClear(int), glClearColor(float, float, float, float), glReadPixels(int, int, int, int, int, int, void *);

enum { RGBA = 0x1908, UNSIGNED_BYTE = 0x1401, COLOR_BUFFER_BIT = 0x4000 };
enum { OPENGL_API = 0x30A2, WIDTH = 0x3057, HEIGHT = 0x3056, NONE = 0x3038 };

static void print_pixel(const char *api) {
    unsigned char pixel[4] = {0};
    GL(glReadPixels)(0, 0, 1, 1, RGBA, UNSIGNED_BYTE, pixel);
    printf("%s %d %d %d\n", api, pixel[0], pixel[1], pixel[2]);
}

int main(void) {
    void *display = EGL(eglGetDisplay)(NULL), *config;
    int count, size[] = {WIDTH, 1, HEIGHT, 1, NONE};
    EGL(eglInitialize)(display, NULL, NULL);
    EGL(eglBindAPI)(OPENGL_API);
    EGL(eglGetConfigs)(display, &config, 1, &count);
    void *surface = EGL(eglCreatePbufferSurface)(display, config, size);
    void *context = EGL(eglCreateContext)(display, config, NULL, NULL);
    EGL(eglMakeCurrent)(display, surface, surface, context);
    OPENGL(glClearColor)(0, 1, 0.2f, 1);
    OSMESA(glClear)(COLOR_BUFFER_BIT);
    print_pixel("EGL");

    static char buffer[4];
    __typeof__(&glClearColor) clear_color = EGL(eglGetProcAddress)("glClearColor");
    OSMESA(OSMesaMakeCurrent)(OSMESA(OSMesaCreateContext)(RGBA, NULL), buffer, UNSIGNED_BYTE, 1, 1);
    clear_color(1, 0, 0.4f, 1);
    GL(glClear)(COLOR_BUFFER_BIT);
    print_pixel("OSMesa");

    EGL(eglMakeCurrent)(display, surface, surface, context);
    print_pixel("EGL");
}
