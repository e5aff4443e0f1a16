/* The calls of EGL and GLX that the screen savers make, answered through OSMesa. Their one window stays empty. */
#include "shim.h"

#include <EGL/egl.h>
#include <GL/glx.h>
#include <dlfcn.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { COLOR_BITS = 8, DEPTH_BITS = 24, STENCIL_BITS = 8 };

static Display *display;
static Canvas canvas;

static OSMesaContext new_context(void *sharer) {
    return OSMesaCreateContextExt(OSMESA_BGRA, DEPTH_BITS, STENCIL_BITS, 0, sharer);
}

/* xscreensaver asks for this in every frame, which then must cost neither side anything. */
static bool attach(void *context, Window window) {
    if (context == OSMesaGetCurrentContext()) return true;
    if (!context) return OSMesaMakeCurrent(NULL, NULL, GL_UNSIGNED_BYTE, 0, 0);
    if (!canvas.pixels) {
        XWindowAttributes attributes;
        if (!XGetWindowAttributes(display, window, &attributes)) return false;
        canvas.width = attributes.width;
        canvas.height = attributes.height;
        canvas.pixels = calloc(canvas.width * canvas.height, 4);
    }
    return OSMesaMakeCurrent(context, canvas.pixels, GL_UNSIGNED_BYTE, canvas.width, canvas.height);
}

static VisualID default_visual(void) {
    return XVisualIDFromVisual(DefaultVisual(display, DefaultScreen(display)));
}

/* Mesa's OSMesa refuses the name of the back buffer. */
static void select_buffer(const char *function, GLenum buffer) {
    void (*select)(GLenum) = (void (*)(GLenum))OSMesaGetProcAddress(function);
    select(buffer == GL_BACK ? GL_FRONT : buffer);
}

void glDrawBuffer(GLenum buffer) { select_buffer("glDrawBuffer", buffer); }
void glReadBuffer(GLenum buffer) { select_buffer("glReadBuffer", buffer); }

/* EGL, for xscreensaver. A display is Xlib's, a surface is a window's number, and there is one config. */

EGLDisplay eglGetDisplay(EGLNativeDisplayType native) {
    display = native ? (Display *)native : XOpenDisplay(NULL);
    return display;
}

EGLDisplay eglGetPlatformDisplay(EGLenum platform, void *native, const EGLAttrib *attributes) {
    return eglGetDisplay(native);
}

EGLBoolean eglInitialize(EGLDisplay unused, EGLint *major, EGLint *minor) {
    if (major) *major = 1;
    if (minor) *minor = 5;
    return EGL_TRUE;
}

EGLBoolean eglBindAPI(EGLenum api) { return api == EGL_OPENGL_API; }

EGLBoolean eglChooseConfig(EGLDisplay unused, const EGLint *wishes, EGLConfig *configs, EGLint size, EGLint *found) {
    if (configs && size > 0) configs[0] = &canvas;
    *found = 1;
    return EGL_TRUE;
}

EGLBoolean eglGetConfigAttrib(EGLDisplay unused, EGLConfig config, EGLint attribute, EGLint *value) {
    const EGLint known[][2] = {
        {EGL_RED_SIZE, COLOR_BITS},        {EGL_GREEN_SIZE, COLOR_BITS}, {EGL_BLUE_SIZE, COLOR_BITS},
        {EGL_ALPHA_SIZE, COLOR_BITS},      {EGL_DEPTH_SIZE, DEPTH_BITS}, {EGL_STENCIL_SIZE, STENCIL_BITS},
        {EGL_BUFFER_SIZE, 4 * COLOR_BITS}, {EGL_NATIVE_VISUAL_ID, default_visual()},
    };
    *value = 0;
    for (size_t row = 0; row < sizeof known / sizeof *known; row++)
        if (known[row][0] == attribute) *value = known[row][1];
    return EGL_TRUE;
}

EGLContext eglCreateContext(EGLDisplay unused, EGLConfig config, EGLContext sharer, const EGLint *attributes) {
    return new_context(sharer);
}

EGLSurface eglCreatePlatformWindowSurface(EGLDisplay unused, EGLConfig config, void *window, const EGLAttrib *list) {
    Window number = *(Window *)window;
    return (EGLSurface)number;
}

EGLBoolean eglMakeCurrent(EGLDisplay unused, EGLSurface draw, EGLSurface read, EGLContext context) {
    return attach(context, (Window)draw);
}

EGLBoolean eglSwapBuffers(EGLDisplay unused, EGLSurface surface) {
    end_frame(&canvas);
    return EGL_TRUE;
}

/* GLX, for rss-glx and the GLEW that it uses. */

XVisualInfo *glXChooseVisual(Display *native, int screen, int *wishes) {
    display = native;
    XVisualInfo wanted = {.visualid = default_visual()};
    int found;
    return XGetVisualInfo(display, VisualIDMask, &wanted, &found);
}

GLXContext glXCreateContext(Display *unused, XVisualInfo *visual, GLXContext sharer, Bool is_direct) {
    return (GLXContext)new_context(sharer);
}

Bool glXMakeCurrent(Display *native, GLXDrawable window, GLXContext context) {
    display = native;
    return attach(context, window);
}

void glXSwapBuffers(Display *unused, GLXDrawable window) { end_frame(&canvas); }

/* GLEW takes GLX's own functions from libGL. They say that there is no display, and it then leaves GLX alone. */
__GLXextFuncPtr glXGetProcAddressARB(const GLubyte *name) {
    const char *text = (const char *)name;
    return strncmp(text, "glX", 3) == 0 ? (__GLXextFuncPtr)dlsym(RTLD_NEXT, text) : OSMesaGetProcAddress(text);
}
