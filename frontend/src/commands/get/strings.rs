//! The strings that name the implementation.

use std::ffi::CStr;

use crate::Context;
use crate::base::Result;

gl_enum! {
    /// What [`Context::get_string`] reads.
    pub enum StringName {
        Vendor: GL_VENDOR = 0x1F00,
        Renderer: GL_RENDERER = 0x1F01,
        /// OpenGL's version, then this crate's.
        Version: GL_VERSION = 0x1F02,
        /// The names of the extensions, with spaces between them.
        Extensions: GL_EXTENSIONS = 0x1F03,
    }
}

const VERSION: &str = concat!("1.5 Cullet ", env!("CARGO_PKG_VERSION"), "\0");

const EXTENSIONS: &str = "\
    GL_ARB_clip_control GL_ARB_depth_buffer_float GL_ARB_depth_texture GL_ARB_framebuffer_object GL_ARB_multisample \
    GL_ARB_multitexture GL_ARB_occlusion_query GL_ARB_point_parameters GL_ARB_point_sprite GL_ARB_seamless_cube_map \
    GL_ARB_shadow GL_ARB_texture_border_clamp GL_ARB_texture_compression GL_ARB_texture_cube_map \
    GL_ARB_texture_env_add GL_ARB_texture_env_combine GL_ARB_texture_env_crossbar GL_ARB_texture_env_dot3 \
    GL_ARB_texture_mirrored_repeat GL_ARB_texture_non_power_of_two GL_ARB_transpose_matrix GL_ARB_vertex_buffer_object \
    GL_ARB_window_pos GL_EXT_bgra GL_EXT_blend_color GL_EXT_blend_equation_separate GL_EXT_blend_func_separate \
    GL_EXT_blend_minmax GL_EXT_blend_subtract GL_EXT_copy_texture GL_EXT_draw_range_elements GL_EXT_fog_coord \
    GL_EXT_framebuffer_blit GL_EXT_framebuffer_multisample GL_EXT_framebuffer_object GL_EXT_multi_draw_arrays \
    GL_EXT_packed_depth_stencil GL_EXT_packed_pixels GL_EXT_point_parameters GL_EXT_rescale_normal \
    GL_EXT_secondary_color GL_EXT_separate_specular_color GL_EXT_shadow_funcs GL_EXT_stencil_wrap GL_EXT_subtexture \
    GL_EXT_texture3D GL_EXT_texture_cube_map GL_EXT_texture_edge_clamp GL_EXT_texture_env_add \
    GL_EXT_texture_env_combine GL_EXT_texture_lod_bias GL_EXT_texture_object GL_EXT_texture_sRGB GL_EXT_vertex_array \
    GL_NV_blend_square GL_NV_texgen_reflection GL_SGIS_generate_mipmap GL_SGIS_texture_border_clamp \
    GL_SGIS_texture_edge_clamp GL_SGIS_texture_lod\0";

/// # Strings
impl Context {
    /// One of the strings that name the implementation.
    #[doc(alias = "glGetString")]
    pub fn get_string(&mut self, name: StringName) -> Result<&'static str> {
        self.get_c_string(name).map(|string| string.to_str().unwrap_or_default())
    }

    /// [`get_string`](Self::get_string), for C.
    pub fn get_c_string(&mut self, name: StringName) -> Result<&'static CStr> {
        let text = match name {
            StringName::Vendor | StringName::Renderer => "Cullet\0",
            StringName::Version => VERSION,
            StringName::Extensions => EXTENSIONS,
        };
        self.immediate(|_| Ok(CStr::from_bytes_until_nul(text.as_bytes()).unwrap_or_default()))
    }
}
