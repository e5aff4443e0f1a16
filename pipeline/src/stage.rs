//! The key of each stage, and how they follow from a draw's state.

use crate::demand::without_unseen_color;
use crate::{
    Attribute, Demand, Facing, Format, Formats, FragmentKey, Kind, RecordLayout, Samples, SpriteSetup, StateKey,
    TEXTURE_UNITS, TexCoordKey, Varyings, VertexKey, VertexLayout,
};

/// The position stage takes vertices to clip space and to the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PositionKey {
    /// The position array's format.
    pub format: Format,
    /// How many user clip planes there are.
    pub clip_planes: u8,
    /// The clip volume has the sides of the view volume, not of the guard band: see [`Viewport`](crate::Viewport).
    pub clips_to_view_volume: bool,
}

/// The cull stage drops triangles that face the wrong way, are out of sight or have no sample near them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CullKey {
    /// Which faces stay.
    pub facing: Facing,
    /// [`Samples::max_offset`].
    pub max_sample_offset: u8,
}

/// The varying stage lights vertices and makes their texture coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VaryingKey {
    /// The arrays' formats.
    pub formats: Formats,
    /// The state, less what no output needs.
    pub vertex: VertexKey,
    /// The outputs.
    pub varyings: Varyings,
}

impl VaryingKey {
    /// Where the outputs go.
    pub fn layout(&self) -> VertexLayout {
        VertexLayout {
            color_words: 2 * self.varyings.colors,
            two_sided: self.vertex.lighting.is_some_and(|lighting| lighting.two_sided),
            floats: self.varyings.floats() as u8,
            point_size: self.vertex.point_attenuation,
        }
    }
}

/// What a point or line looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    /// All of its shape, with no antialiasing of its own. Triangles and sprites always have this style.
    Aliased,
    /// A disc or rectangle whose share of a pixel scales alpha.
    Smooth,
    /// A disc or rectangle that covers the samples inside it.
    Multisampled,
}

/// The setup stage turns primitives into records.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct SetupKey {
    pub kind: Kind,
    pub style: Style,
    pub vertex: VertexLayout,
    pub record: RecordLayout,
    /// Polygon offset applies.
    pub offset: Option<OffsetKey>,
    /// Points are sprites.
    pub sprite: Option<SpriteSetup>,
    /// [`Samples::max_offset`].
    pub max_sample_offset: u8,
}

/// Polygon offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OffsetKey {
    /// The depth plane holds floats, so the size of one unit follows the facet's depth.
    pub float: bool,
}

/// The cover stage finds the samples inside each record's shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct CoverKey {
    pub parallelogram: bool,
    pub samples: Samples,
}

/// The shade stage colours, tests and stores covered samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct ShadeKey {
    pub kind: Kind,
    pub style: Style,
    /// The line's or the polygon's stipple applies.
    pub stipple: bool,
    pub varyings: Varyings,
    pub record: RecordLayout,
    pub fragment: FragmentKey,
}

impl ShadeKey {
    /// The key of the stage before it.
    #[inline]
    pub fn cover(&self) -> CoverKey {
        CoverKey { parallelogram: self.kind != Kind::Triangle, samples: self.fragment.samples }
    }

    /// Whether every sample inside the shape gets to the stencil and depth tests.
    #[inline]
    pub fn is_solid(&self) -> bool {
        let dropped = self.fragment.discards_by_alpha() || self.fragment.dropped_samples != 0;
        !dropped && !self.stipple && self.style == Style::Aliased
    }
}

/// The key of any stage: what one kernel is compiled from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum KernelKey {
    Position(PositionKey),
    Cull(CullKey),
    Varying(VaryingKey),
    Setup(SetupKey),
    Cover(CoverKey),
    Shade(ShadeKey),
}

impl KernelKey {
    /// The stage's name.
    pub fn stage(&self) -> &'static str {
        match self {
            Self::Position(_) => "position",
            Self::Cull(_) => "cull",
            Self::Varying(_) => "varying",
            Self::Setup(_) => "setup",
            Self::Cover(_) => "cover",
            Self::Shade(_) => "shade",
        }
    }
}

/// The keys of all the stages of one draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StageKeys {
    /// What is submitted.
    pub kind: Kind,
    /// Colours are those of the provoking vertex.
    pub flat: bool,
    /// The position stage.
    pub position: PositionKey,
    /// The cull stage, which only triangles go through.
    pub cull: CullKey,
    /// The varying stage.
    pub varying: VaryingKey,
    /// For each [`Kind`] that the draw can be rasterized as, the stages from setup on.
    pub raster: [Option<RasterKeys>; 3],
}

/// The keys of the stages from setup on. That of the cover stage is [`ShadeKey::cover`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct RasterKeys {
    pub setup: SetupKey,
    pub shade: ShadeKey,
}

impl StageKeys {
    /// Splits the state of a draw among the stages, keeping for each only what changes its code.
    pub fn link(state: &StateKey, formats: &Formats, kind: Kind) -> Self {
        let fragment = without_unseen_color(&state.fragment);
        let demand = Demand::of(state, kind);
        let mut formats = *formats;
        for attribute in Attribute::all() {
            if !demand.reads(&state.vertex, kind, attribute) {
                formats[attribute.index()] = None;
            }
        }
        let facing = state.primitive.facing;
        let is_rasterized = |drawn: Kind| match kind {
            Kind::Triangle => facing.front == Some(drawn) || facing.back == Some(drawn),
            _ => kind == drawn,
        };
        let mut vertex = state.vertex;
        vertex.point_attenuation &= is_rasterized(Kind::Point);
        let mut keys = Self::geometry(&StateKey { vertex, ..*state }, &formats, kind, demand.varyings);
        for drawn in Kind::ALL.into_iter().filter(|&drawn| is_rasterized(drawn)) {
            keys.raster[drawn as usize] = Some(keys.raster_keys(state, fragment, drawn));
        }
        keys
    }

    /// The stages up to setup, making `varyings`.
    pub fn geometry(state: &StateKey, formats: &Formats, kind: Kind, varyings: Varyings) -> Self {
        let facing = state.primitive.facing;
        Self {
            kind,
            flat: state.primitive.flat,
            position: PositionKey {
                format: formats[Attribute::POSITION.index()].expect("a draw has positions"),
                clip_planes: state.vertex.clip_planes,
                clips_to_view_volume: kind != Kind::Triangle || facing.has_outlines(),
            },
            cull: CullKey { facing, max_sample_offset: state.fragment.samples.max_offset() as u8 },
            varying: varying_key(&state.vertex, formats, kind, varyings),
            raster: [None; 3],
        }
    }

    fn raster_keys(&self, state: &StateKey, fragment: FragmentKey, kind: Kind) -> RasterKeys {
        let (smooth, stipple) = match kind {
            Kind::Point => (state.primitive.point_smooth, false),
            Kind::Line => (state.primitive.line_smooth, state.primitive.line_stipple),
            Kind::Triangle => (false, state.primitive.polygon_stipple),
        };
        let sprite = if kind == Kind::Point { state.primitive.point_sprite } else { None };
        let style = match fragment.samples {
            _ if sprite.is_some() => Style::Aliased,
            Samples::Four if kind != Kind::Triangle => Style::Multisampled,
            _ if smooth => Style::Smooth,
            _ => Style::Aliased,
        };
        let VaryingKey { formats, vertex, varyings } = self.varying;
        let color_arrays = [Attribute::COLOR, Attribute::SECONDARY_COLOR].map(|color| formats[color.index()]);
        let constant_colors = vertex.lighting.is_none() && color_arrays == [None; 2];
        let layout = self.varying.layout();
        let record = RecordLayout {
            color_words: layout.color_words,
            flat: state.primitive.flat || constant_colors || kind == Kind::Point,
            floats: layout.floats,
            has_trim: match kind {
                Kind::Point => style != Style::Aliased,
                Kind::Line => style == Style::Smooth || stipple,
                Kind::Triangle => false,
            },
        };
        let sprite = sprite.map(|sprite| SpriteSetup::new(sprite, &varyings));
        let has_offset = self.kind == Kind::Triangle && state.primitive.offset[kind as usize];
        let offset = match fragment.depth {
            Some(depth) if has_offset => Some(OffsetKey { float: depth.float }),
            _ => None,
        };
        let max_sample_offset = self.cull.max_sample_offset;
        RasterKeys {
            setup: SetupKey { kind, style, vertex: layout, record, offset, sprite, max_sample_offset },
            shade: ShadeKey { kind, style, stipple, varyings, record, fragment },
        }
    }
}

fn varying_key(state: &VertexKey, formats: &Formats, kind: Kind, varyings: Varyings) -> VaryingKey {
    let mut vertex = VertexKey { clip_planes: 0, ..*state };
    vertex.lighting = vertex.lighting.filter(|_| varyings.colors > 0);
    if let Some(lighting) = &mut vertex.lighting {
        // Points and lines always show their front.
        lighting.two_sided &= kind == Kind::Triangle;
    }
    vertex.fog_coord &= varyings.fog;
    for unit in (0..TEXTURE_UNITS).filter(|&unit| varyings.tex_coords[unit] == [false; 4]) {
        vertex.tex_coords[unit] = TexCoordKey::default();
    }
    let generates = vertex.tex_coords.iter().any(|key| key.generate != [None; 4]);
    vertex.normalize &= vertex.lighting.is_some() || generates;
    VaryingKey { formats: *formats, vertex, varyings }
}
