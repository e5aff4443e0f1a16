//! Turns the points that clipping leaves into vertices that setup can read.

use cullet_pipeline::numeric::{GUARD_BAND, ONE, SUBPIXELS, W_RANGE};
use cullet_pipeline::{MAX_VERTEX_WORDS, Primitive, ScreenVertex, VertexLayout, Vertices};

use super::{Clipper, MAX_CORNERS, Point};

/// The most vertices that the clipper keeps at a time.
const MADE_VERTICES: usize = 256;

/// The corners of clipped primitives.
#[derive(bytemuck::Zeroable)]
pub(crate) struct MadeVertices {
    screen: [ScreenVertex; MADE_VERTICES],
    varyings: [u32; MADE_VERTICES * MAX_VERTEX_WORDS + VertexLayout::SLACK],
    pub clip: [[f32; 4]; MADE_VERTICES],
    len: usize,
}

impl MadeVertices {
    pub fn get(&self) -> Vertices<'_> {
        Vertices { screen: &self.screen, varyings: &self.varyings }
    }

    /// Whether another primitive might not fit.
    pub fn is_full(&self) -> bool {
        self.len + MAX_CORNERS > MADE_VERTICES
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }
}

impl Clipper<'_> {
    /// Makes a vertex at a point of `primitive`, and returns its place among the [`MadeVertices`].
    pub(super) fn vertex(&mut self, point: &Point, primitive: Primitive) -> u16 {
        let new = self.made.len;
        self.made.len += 1;
        // A vertex that was inside is copied bit for bit, so that it joins up with the neighbours that are not clipped.
        let original = point.vertex.filter(|&vertex| self.planes_beyond(vertex) == 0);
        self.made.screen[new] = match original {
            Some(vertex) => self.given.screen[usize::from(vertex)],
            None => self.project(point),
        };
        self.made.clip[new] = std::array::from_fn(|axis| point.clip[axis] as f32);
        self.write_varyings(new, original, point.weights, primitive);
        new as u16
    }

    fn write_varyings(&mut self, new: usize, original: Option<u16>, weights: [f64; 3], primitive: Primitive) {
        let keys = &self.draw.program.keys;
        let layout = keys.varying.layout();
        let stride = layout.stride();
        let words_of = |vertex: u16| &self.given.varyings[usize::from(vertex) * stride..][..stride];
        let words = &mut self.made.varyings[new * stride..][..stride];
        let colors = layout.first_float();
        if let Some(vertex) = original {
            words.copy_from_slice(words_of(vertex));
        } else {
            let [a, b, c] = primitive.corners;
            let [a, b, c] = [words_of(a), words_of(b), words_of(c)];
            for at in 0..colors {
                words[at] = mix_channel_pairs([a[at], b[at], c[at]], weights);
            }
            for at in colors..layout.words() {
                words[at] = mix_floats([a[at], b[at], c[at]], weights);
            }
        }
        if keys.flat {
            words[..colors].copy_from_slice(&words_of(primitive.provoking())[..colors]);
        }
    }

    /// What the position stage would make of a point, if rounding could not leave it just outside.
    fn project(&self, point: &Point) -> ScreenVertex {
        let viewport = self.draw.uniforms.viewport;
        let w_inverse = 1.0 / clamp(point.clip[3], W_RANGE);
        let window = |axis: usize, limits: [f32; 2]| {
            let device = clamp(point.clip[axis] * w_inverse, limits);
            device * f64::from(viewport.scale[axis]) + f64::from(viewport.offset[axis])
        };
        let snapped = |axis: usize| {
            let pixels = window(axis, [self.region.min[axis], self.region.max[axis]]);
            round(clamp(pixels, GUARD_BAND) * f64::from(SUBPIXELS))
        };
        let depth = window(2, [viewport.near, 1.0]);
        ScreenVertex { x: snapped(0), y: snapped(1), z: depth as f32, w_inverse: w_inverse as f32 }
    }
}

/// To the nearest integer, and a tie to the even one. Without SSE4.1 `round_ties_even` is a call.
fn round(value: f64) -> i32 {
    // Near this number doubles are one apart, so the sum is rounded as wanted and its low bits are the result.
    const WHOLE_NUMBERS: f64 = (3_u64 << 51) as f64;
    (value + WHOLE_NUMBERS).to_bits() as i32
}

/// Unlike `f64::clamp`, this turns NaN into a number.
fn clamp(value: f64, [low, high]: [f32; 2]) -> f64 {
    let raised = if value > low.into() { value } else { low.into() };
    if raised < high.into() { raised } else { high.into() }
}

fn mix(values: [f64; 3], weights: [f64; 3]) -> f64 {
    values[0] * weights[0] + values[1] * weights[1] + values[2] * weights[2]
}

/// Mixes words that are the bits of floats.
fn mix_floats(words: [u32; 3], weights: [f64; 3]) -> u32 {
    let floats = words.map(|bits| f64::from(f32::from_bits(bits)));
    (mix(floats, weights) as f32).to_bits()
}

/// Mixes words that each hold two 16-bit channels of a colour.
fn mix_channel_pairs(words: [u32; 3], weights: [f64; 3]) -> u32 {
    let mix_channel = |shift: u32| {
        let channels = words.map(|pair| f64::from((pair >> shift) as u16));
        let rounded = (mix(channels, weights) + 0.5) as u32;
        rounded.min(ONE as u32) << shift
    };
    mix_channel(0) | mix_channel(16)
}
