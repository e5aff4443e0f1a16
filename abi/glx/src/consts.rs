//! The numbers of `GL/glx.h` and `GL/glxext.h`.

#![allow(missing_docs)]

// Attributes of visuals and configs.
pub const GLX_USE_GL: i32 = 1;
pub const GLX_BUFFER_SIZE: i32 = 2;
pub const GLX_LEVEL: i32 = 3;
pub const GLX_RGBA: i32 = 4;
pub const GLX_DOUBLEBUFFER: i32 = 5;
pub const GLX_STEREO: i32 = 6;
pub const GLX_AUX_BUFFERS: i32 = 7;
pub const GLX_RED_SIZE: i32 = 8;
pub const GLX_GREEN_SIZE: i32 = 9;
pub const GLX_BLUE_SIZE: i32 = 10;
pub const GLX_ALPHA_SIZE: i32 = 11;
pub const GLX_DEPTH_SIZE: i32 = 12;
pub const GLX_STENCIL_SIZE: i32 = 13;
pub const GLX_ACCUM_RED_SIZE: i32 = 14;
pub const GLX_ACCUM_GREEN_SIZE: i32 = 15;
pub const GLX_ACCUM_BLUE_SIZE: i32 = 16;
pub const GLX_ACCUM_ALPHA_SIZE: i32 = 17;
pub const GLX_CONFIG_CAVEAT: i32 = 0x20;
pub const GLX_X_VISUAL_TYPE: i32 = 0x22;
pub const GLX_TRANSPARENT_TYPE: i32 = 0x23;
pub const GLX_TRANSPARENT_INDEX_VALUE: i32 = 0x24;
pub const GLX_TRANSPARENT_RED_VALUE: i32 = 0x25;
pub const GLX_TRANSPARENT_GREEN_VALUE: i32 = 0x26;
pub const GLX_TRANSPARENT_BLUE_VALUE: i32 = 0x27;
pub const GLX_TRANSPARENT_ALPHA_VALUE: i32 = 0x28;
pub const GLX_FLOAT_COMPONENTS_NV: i32 = 0x20B0;
pub const GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB: i32 = 0x20B2;
pub const GLX_VISUAL_ID: i32 = 0x800B;
pub const GLX_SCREEN: i32 = 0x800C;
pub const GLX_DRAWABLE_TYPE: i32 = 0x8010;
pub const GLX_RENDER_TYPE: i32 = 0x8011;
pub const GLX_X_RENDERABLE: i32 = 0x8012;
pub const GLX_FBCONFIG_ID: i32 = 0x8013;
pub const GLX_MAX_PBUFFER_WIDTH: i32 = 0x8016;
pub const GLX_MAX_PBUFFER_HEIGHT: i32 = 0x8017;
pub const GLX_MAX_PBUFFER_PIXELS: i32 = 0x8018;
pub const GLX_SAMPLE_BUFFERS: i32 = 0x186a0;
pub const GLX_SAMPLES: i32 = 0x186a1;

// Their values.
pub const GLX_NONE: i32 = 0x8000;
pub const GLX_TRUE_COLOR: i32 = 0x8002;
pub const GLX_WINDOW_BIT: i32 = 0x1;
pub const GLX_PIXMAP_BIT: i32 = 0x2;
pub const GLX_PBUFFER_BIT: i32 = 0x4;
pub const GLX_RGBA_BIT: i32 = 0x1;

// Drawables.
pub const GLX_PRESERVED_CONTENTS: i32 = 0x801B;
pub const GLX_LARGEST_PBUFFER: i32 = 0x801C;
pub const GLX_WIDTH: i32 = 0x801D;
pub const GLX_HEIGHT: i32 = 0x801E;
pub const GLX_EVENT_MASK: i32 = 0x801F;
pub const GLX_PBUFFER_HEIGHT: i32 = 0x8040;
pub const GLX_PBUFFER_WIDTH: i32 = 0x8041;
pub const GLX_PBUFFER_CLOBBER_MASK: i32 = 0x0800_0000;
pub const GLX_SWAP_INTERVAL_EXT: i32 = 0x20F1;
pub const GLX_MAX_SWAP_INTERVAL_EXT: i32 = 0x20F2;

// Contexts.
pub const GLX_RGBA_TYPE: i32 = 0x8014;
pub const GLX_COLOR_INDEX_TYPE: i32 = 0x8015;
pub const GLX_CONTEXT_MAJOR_VERSION_ARB: i32 = 0x2091;
pub const GLX_CONTEXT_MINOR_VERSION_ARB: i32 = 0x2092;
pub const GLX_CONTEXT_FLAGS_ARB: i32 = 0x2094;
pub const GLX_CONTEXT_PROFILE_MASK_ARB: i32 = 0x9126;
pub const GLX_CONTEXT_DEBUG_BIT_ARB: i32 = 0x1;
pub const GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB: i32 = 0x2;
pub const GLX_CONTEXT_CORE_PROFILE_BIT_ARB: i32 = 0x1;
pub const GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB: i32 = 0x2;

// Strings.
pub const GLX_VENDOR: i32 = 1;
pub const GLX_VERSION: i32 = 2;
pub const GLX_EXTENSIONS: i32 = 3;

// What the calls that send no X error return.
pub const GLX_BAD_SCREEN: i32 = 1;
pub const GLX_BAD_ATTRIBUTE: i32 = 2;
pub const GLX_NO_EXTENSION: i32 = 3;
pub const GLX_BAD_VISUAL: i32 = 4;
pub const GLX_BAD_CONTEXT: i32 = 5;
pub const GLX_BAD_VALUE: i32 = 6;
