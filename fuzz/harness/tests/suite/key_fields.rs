//! Every field of every key, with the values that it can have.
//!
//! The patterns here are exhaustive, so this does not compile until a new field or variant is added to it.

use std::collections::BTreeMap;
use std::fmt::Debug;

use cullet_pipeline::*;

/// For each field that has been met, whether each of its values has.
#[derive(Default)]
pub struct Census {
    fields: BTreeMap<String, BTreeMap<String, bool>>,
    pub values_seen: usize,
}

impl Census {
    fn note<T: Debug>(&mut self, field: &str, value: T, possible: impl IntoIterator<Item = T>) {
        let text = |value: T| format!("{value:?}").replace('"', "");
        if !self.fields.contains_key(field) {
            self.fields.insert(field.to_owned(), possible.into_iter().map(|value| (text(value), false)).collect());
        }
        let value = text(value);
        let seen = self.fields.get_mut(field).and_then(|values| values.get_mut(&value));
        let seen = seen.unwrap_or_else(|| panic!("{field} = {value} is not listed as possible"));
        self.values_seen += usize::from(!std::mem::replace(seen, true));
    }

    pub fn missing(&self) -> impl Iterator<Item = String> {
        self.fields.iter().flat_map(|(field, values)| {
            values.iter().filter(|(_, seen)| !**seen).map(move |(value, _)| format!("{field} = {value}"))
        })
    }
}

pub trait Field {
    fn report(&self, name: &str, census: &mut Census);
}

impl Field for bool {
    fn report(&self, name: &str, census: &mut Census) {
        census.note(name, *self, [false, true]);
    }
}

impl<T: Field> Field for Option<T> {
    fn report(&self, name: &str, census: &mut Census) {
        census.note(name, if self.is_some() { "Some" } else { "None" }, ["None", "Some"]);
        self.iter().for_each(|value| value.report(&format!("{name}?"), census));
    }
}

impl<T: Field, const N: usize> Field for [T; N] {
    fn report(&self, name: &str, census: &mut Census) {
        self.iter().enumerate().for_each(|(index, value)| value.report(&format!("{name}[{index}]"), census));
    }
}

impl Field for SpriteSetup {
    fn report(&self, _: &str, census: &mut Census) {
        let Self { replaced, t_runs_up } = self;
        replaced.map(|floats| floats != 0).report("SpriteSetup.replaced", census);
        t_runs_up.report("SpriteSetup.t_runs_up", census);
    }
}

/// A number comes with its values. A struct's fields are named after it, wherever it is used.
macro_rules! structs {
    ($($name:ident { $($field:ident $(in $values:expr)?),+ })+) => {$(
        impl Field for $name {
            fn report(&self, _: &str, census: &mut Census) {
                let Self { $($field),+ } = self;
                $(structs!(@field census, concat!(stringify!($name), ".", stringify!($field)), $field $(, $values)?);)+
            }
        }
    )+};
    (@field $census:ident, $name:expr, $field:ident) => { $field.report($name, $census) };
    (@field $census:ident, $name:expr, $field:ident, $values:expr) => { $census.note($name, *$field, $values) };
}

/// A variant comes with the name of what it holds, and a number with its values.
macro_rules! enums {
    ($($name:ident { $($variant:ident $(($inner:ident $(in $values:expr)?))? $({ $($field:ident),+ })?),+ })+) => {$(
        impl Field for $name {
            fn report(&self, name: &str, census: &mut Census) {
                let variant = match self {
                    $(Self::$variant $(($inner))? $({ $($field),+ })? => {
                        $(structs!(@field census, concat!(stringify!($name), "::", stringify!($variant)),
                            $inner $(, $values)?);)?
                        $($($field.report(name, census);)+)?
                        stringify!($variant)
                    })+
                };
                census.note(name, variant, [$(stringify!($variant)),+]);
            }
        }
    )+};
}

const SAMPLE_OFFSETS: [u8; 2] = [Samples::One.max_offset() as u8, Samples::Four.max_offset() as u8];
const MOST_FLOATS: u8 = 4 * TEXTURE_UNITS as u8 + 1;
/// A coverage value keeps the first samples, or when inverted the last.
const DROPPED_SAMPLES: [u8; 8] = [0b0000, 0b0001, 0b0011, 0b0111, 0b1111, 0b1110, 0b1100, 0b1000];

structs! {
    PositionKey { format, clip_planes in 0..=CLIP_PLANES as u8, clips_to_view_volume }
    Format { scalar, components in 1..=4, normalized }
    CullKey { facing, max_sample_offset in SAMPLE_OFFSETS }
    Facing { clockwise, front, back }
    VaryingKey { formats, vertex, varyings }
    VertexKey { clip_planes in [0], normalize, lighting, tex_coords, fog_coord, point_attenuation }
    LightingKey { lights, local_viewer, two_sided, separate_specular, tracks_color }
    LightKey { positional, attenuated, spot, specular }
    TexCoordKey { generate, matrix }
    Varyings { colors in 0..=2, tex_coords, fog }
    SetupKey { kind, style, vertex, record, offset, sprite, max_sample_offset in SAMPLE_OFFSETS }
    OffsetKey { float }
    VertexLayout { color_words in [0, 2, 4], two_sided, floats in 0..=MOST_FLOATS, point_size }
    RecordLayout { color_words in [0, 2, 4], flat, floats in 0..=MOST_FLOATS, has_trim }
    CoverKey { parallelogram, samples }
    ShadeKey { kind, style, stipple, varyings, record, fragment }
    FragmentKey {
        samples, textures, color_sum, fog, alpha_to_coverage, alpha_to_one, dropped_samples in DROPPED_SAMPLES,
        alpha_test, stencil, depth, count_samples, color
    }
    TextureStage { sampler, rgb, alpha }
    SamplerKey { dimension, projective, wrap, magnify, minify, mipmap, depth }
    DepthSampling { float, compare, channels }
    Combiner { function, arguments, doublings in 0..=2 }
    Argument { source, alpha, invert }
    StencilKey { compare, fail, depth_fail, pass }
    DepthKey { compare, write, float }
    ColorKey { merge, masked }
    Blend { equation, source, destination }
    BlendFactor { weight, invert }
}

enums! {
    KernelKey { Position(key), Cull(key), Varying(key), Setup(key), Cover(key), Shade(key) }
    Scalar { I8, U8, I16, U16, I32, U32, F32, F64 }
    Kind { Point, Line, Triangle }
    Style { Aliased, Smooth, Multisampled }
    Samples { One, Four, FourCentered }
    TexGen { ObjectLinear, EyeLinear, SphereMap, ReflectionMap, NormalMap }
    Dimension { One, Two, Three, Cube }
    Wrap { Repeat, MirroredRepeat, ClampToEdge, Clamp, ClampToBorder }
    Filter { Nearest, Linear }
    DepthChannels { Luminance, Intensity, Alpha }
    Combine { Replace, Modulate, Add, AddSigned, Interpolate, Subtract, Dot3Rgb, Dot3Rgba }
    Source { Texture(unit in 0..TEXTURE_UNITS as u8), Constant, Primary, Previous }
    FogMode { Linear, Exp, Exp2 }
    Compare { Never, Less, Equal, LessOrEqual, Greater, NotEqual, GreaterOrEqual, Always }
    StencilOp { Keep, Zero, Replace, Increment, Decrement, Invert, IncrementWrap, DecrementWrap }
    Merge { Replace, Blend { rgb, alpha }, Logic(table in 0..16) }
    BlendEquation { Add, Subtract, ReverseSubtract, Min, Max }
    Weight {
        Zero, SourceColor, SourceAlpha, DestinationColor, DestinationAlpha, ConstantColor, ConstantAlpha,
        SourceAlphaSaturate
    }
}
