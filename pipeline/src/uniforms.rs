//! The values that kernels read. Matrices are in GL's order, column by column.

use crate::numeric::{Color, GUARD_BAND};
use crate::{Attribute, CLIP_PLANES, Kind, LIGHTS, Rect, TEXTURE_UNITS};

/// What changes from one object to the next.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transform {
    /// Projection times model-view.
    pub clip_from_object: [f32; 16],
    /// The model-view matrix. Read only by lighting, texgen, fog and point attenuation.
    pub eye_from_object: [f32; 16],
    /// Takes normals to eye space, rescaling included. Read only by lighting and texgen.
    pub normal: [f32; 9],
    /// The enabled user clip planes, in object space.
    pub clip_planes: [[f32; 4]; CLIP_PLANES],
}

/// The value of each attribute that has no array, by [`Attribute::index`].
pub type Constants = [[f32; 4]; Attribute::COUNT];

/// The lights, in eye space.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Lighting {
    /// The light that comes from everywhere.
    pub scene_ambient: [f32; 3],
    /// The light sources.
    pub lights: [Light; LIGHTS],
}

/// One light source.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[allow(missing_docs)]
pub struct Light {
    pub ambient: [f32; 3],
    pub diffuse: [f32; 3],
    pub specular: [f32; 3],
    /// Its position, or the unit vector toward it if it has none.
    pub position: [f32; 3],
    /// Constant, linear and quadratic.
    pub attenuation: [f32; 3],
    /// A unit vector.
    pub spot_direction: [f32; 3],
    pub spot_exponent: f32,
    /// The cosine of the cone's half angle.
    pub spot_cutoff: f32,
}

/// What makes one unit's texture coordinates.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TexCoordUniforms {
    /// For s, t, r and q: the object plane or the eye plane, whichever the key's mode reads.
    pub planes: [[f32; 4]; 4],
    /// The texture matrix.
    pub matrix: [f32; 16],
}

/// Where clip space is in the window, and which pixels may be drawn.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Viewport {
    /// Window x, y and depth are normalised device coordinates times this, plus `offset`.
    pub scale: [f32; 3],
    /// See `scale`.
    pub offset: [f32; 3],
    /// The near plane is `z = near * w`.
    pub near: f32,
    /// For filled facets. They are clipped only far outside the viewport, and the pixel bounds cut off the rest.
    pub guard_band: Region,
    /// For points and lines, which are clipped to the view volume and may then spill out of the viewport.
    pub view_volume: Region,
}

/// The sides of the volume that primitives are clipped to, and the pixels that they may then touch.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Region {
    /// The least x and y, in normalised device coordinates.
    pub min: [f32; 2],
    /// The greatest x and y, in normalised device coordinates.
    pub max: [f32; 2],
    /// They are inside the target.
    pub pixels: Rect,
}

/// GL's conventions for clip space, as `glClipControl` sets them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ClipConventions {
    /// Clip-space y points down. The caller must also reverse [`Facing::clockwise`](crate::Facing::clockwise).
    pub flip_y: bool,
    /// Clip-space z runs from 0 to w, not from -w.
    pub zero_to_one: bool,
}

impl Viewport {
    /// Maps clip space onto `rect` and `depth_range`. `scissor` is the target, cut by any scissor box.
    pub fn new(rect: Rect, [near, far]: [f32; 2], conventions: ClipConventions, scissor: Rect) -> Self {
        let half = [rect.width() as f32 / 2.0, rect.height() as f32 / 2.0];
        let center = [rect.x0 as f32 + half[0], rect.y0 as f32 + half[1]];
        let scale = [half[0], if conventions.flip_y { -half[1] } else { half[1] }];
        // A viewport without extent maps everything to its corner, where half a pixel stands in for its size.
        let to_device = |axis: usize, window: f32| (window - center[axis]) / half[axis].max(0.5).copysign(scale[axis]);
        let limits = [0, 1].map(|axis| GUARD_BAND.map(|limit| to_device(axis, limit)));
        // A flipped axis swaps its limits.
        let guard_band = Region {
            min: limits.map(|[a, b]| a.min(b)),
            max: limits.map(|[a, b]| a.max(b)),
            pixels: scissor.intersect(rect),
        };
        // Even a huge viewport's view volume must stay inside the guard band.
        let view_volume = Region {
            min: guard_band.min.map(|min| min.max(-1.0)),
            max: guard_band.max.map(|max| max.min(1.0)),
            pixels: scissor,
        };
        let depth_scale = if conventions.zero_to_one { far - near } else { (far - near) / 2.0 };
        let depth_offset = if conventions.zero_to_one { near } else { (far + near) / 2.0 };
        Self {
            scale: [scale[0], scale[1], depth_scale],
            offset: [center[0], center[1], depth_offset],
            near: if conventions.zero_to_one { 0.0 } else { -1.0 },
            guard_band,
            view_volume,
        }
    }

    /// The pixels that what is rasterized as this kind may touch.
    #[inline]
    pub fn pixels(&self, kind: Kind) -> Rect {
        self.region(kind != Kind::Triangle).pixels
    }

    /// One of the two regions.
    #[inline]
    pub fn region(&self, is_view_volume: bool) -> &Region {
        if is_view_volume { &self.view_volume } else { &self.guard_band }
    }
}

/// The values of setup.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RasterUniforms {
    /// [`DepthFormat::max`](crate::numeric::DepthFormat::max) of the target.
    pub depth_max: f32,
    /// Polygon offset's factor.
    pub offset_factor: f32,
    /// Polygon offset's units.
    pub offset_units: f32,
    /// In pixels, as the user gave it.
    pub line_width: f32,
    /// Bit `n` draws the line's `n`th stretch.
    pub line_pattern: u32,
    /// The length of a stretch, from 1 to 256.
    pub line_repeat: f32,
    /// In pixels, as the user gave it.
    pub point_size: f32,
    /// The least and the greatest size of a point.
    pub point_size_range: [f32; 2],
    /// Constant, linear and quadratic.
    pub point_attenuation: [f32; 3],
    /// Under this size a multisampled point fades and does not shrink.
    pub point_fade_size: f32,
    /// Bit `x % 32` of row `y % 32` draws pixel `(x, y)`.
    pub polygon_pattern: [u32; 32],
}

/// The values of the fragment stage.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[allow(missing_docs)]
pub struct FragmentUniforms {
    pub environment_colors: [Color; TEXTURE_UNITS],
    pub fog_color: Color,
    /// For distance `c`, linear fog is `c * fog_scale + fog_bias`, exponential fog is `2^-(c * fog_scale)`, and
    /// squared exponential fog is `2^-(c * fog_scale)²`.
    pub fog_scale: f32,
    pub fog_bias: f32,
    /// From 0 to 255.
    pub alpha_reference: u32,
    /// From 0 to 255, as are the two masks.
    pub stencil_reference: u32,
    pub stencil_value_mask: u32,
    pub stencil_write_mask: u32,
    pub blend_color: Color,
    /// The bits of a pixel that may change.
    pub color_mask: u32,
}

/// All the values of one draw.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Uniforms<'a> {
    pub transform: &'a Transform,
    pub constants: &'a Constants,
    pub lighting: &'a Lighting,
    pub tex_coords: &'a [TexCoordUniforms; TEXTURE_UNITS],
    pub viewport: &'a Viewport,
    pub raster: &'a RasterUniforms,
    pub fragment: &'a FragmentUniforms,
}
