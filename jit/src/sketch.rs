//! Reads depths from tiles that are kept as [`Sketch`]es: as the few triangles that were drawn on them.

use std::mem::offset_of;
use std::ops::Add;

use cullet_pipeline::{DepthPlane, Facet, LevelView, Rect, Sketch, TILE_SIZE};

use crate::depth::encode;
use crate::emit::{Addresses, F32x4, I32x4, Int, Typed, Var, Vector, WORD};

/// The texels that each pixel reads: where one or two columns meet one or two rows. Lists of them go row by row.
pub struct TexelGrid<'a> {
    pub columns: Vec<I32x4<'a>>,
    pub rows: Vec<I32x4<'a>>,
}

impl<'a> TexelGrid<'a> {
    pub fn count(&self) -> usize {
        self.columns.len() * self.rows.len()
    }

    /// For each texel, a term of its row merged with a term of its column. Each term is computed once.
    fn combine<T: Copy>(
        &self,
        of_column: impl Fn(I32x4<'a>) -> T,
        of_row: impl Fn(I32x4<'a>) -> T,
        merge: impl Fn(T, T) -> T,
    ) -> Vec<T> {
        let columns: Vec<T> = self.columns.iter().copied().map(of_column).collect();
        let mut merged = Vec::new();
        for row in self.rows.iter().copied().map(of_row) {
            merged.extend(columns.iter().map(|&column| merge(row, column)));
        }
        merged
    }

    pub fn sums<T: Copy + Add<Output = T>>(
        &self,
        of_column: impl Fn(I32x4<'a>) -> T,
        of_row: impl Fn(I32x4<'a>) -> T,
    ) -> Vec<T> {
        self.combine(of_column, of_row, T::add)
    }
}

/// Draws the sketch of each pixel's `tile` over its texels' `words`, in the lanes that `are_sketched`. One at least is.
pub fn draw_over<'a>(
    words: &[Var<I32x4<'a>>],
    level: &Addresses<'a>,
    are_sketched: I32x4<'a>,
    tile: I32x4<'a>,
    texels: &TexelGrid<'a>,
    float: bool,
) {
    let e = tile.emitter();
    let remaining = Var::new(are_sketched);
    // In each round a quad takes its lanes that look at one tile. Neighbours mostly share theirs, so there are few.
    e.repeat(|| {
        let chosen = (remaining.get() & tile).across(I32x4::max);
        let here = remaining.get() & tile.eq(chosen);
        remaining.update(|remaining| remaining ^ here);

        let chosen = chosen.stored();
        let sketches = Addresses::new(e, |quad| {
            let first: Int = level.of(quad).load(offset_of!(LevelView, sketches));
            first + chosen.lane(quad, 0).scaled(size_of::<Sketch>())
        });
        draw_sketch(words, &sketches, here, texels, float);
        remaining.get().any()
    });
}

/// Draws each quad's sketch over `words`, in the lanes that are `here`.
fn draw_sketch<'a>(
    words: &[Var<I32x4<'a>>],
    sketches: &Addresses<'a>,
    here: I32x4<'a>,
    texels: &TexelGrid<'a>,
    float: bool,
) {
    let e = here.emitter();
    let rect: I32x4 = sketches.four_words(offset_of!(Sketch, pixels));
    let side = |field: usize| rect.lane((field / WORD) as u8);
    let is_within = |at: I32x4<'a>, first: usize, end: usize| at.lt(side(end)).and_not(at.lt(side(first)));
    let may_be_drawn = texels.combine(
        |x| is_within(x, offset_of!(Rect, x0), offset_of!(Rect, x1)),
        |y| here & is_within(y, offset_of!(Rect, y0), offset_of!(Rect, y1)),
        |row, column| row & column,
    );

    // The loop goes on until the longest sketch ends. Every sketch has room for as many facets.
    let counts = (0..e.groups()).map(|quad| sketches.of(quad).load_u32(offset_of!(Sketch, count)));
    let end = counts.reduce(Int::max).expect("a stamp has a quad").scaled(size_of::<Facet>());
    let facets_left = Var::new(sketches.word::<I32x4>(offset_of!(Sketch, count)));
    e.hoisting(|| {
        e.count(e.int(0), end, size_of::<Facet>(), |offset| {
            let facets = Addresses::new(e, |quad| sketches.of(quad) + offset + offset_of!(Sketch, facets));
            facets_left.update(|left| left - 1);
            let outside = edge_signs(&facets, texels, facets_left.get());
            let covered = may_be_drawn.iter().zip(outside).map(|(&drawn, sign)| drawn.and_not(sign.is_negative()));
            let covered: Vec<I32x4> = covered.collect();
            let any_covered = covered.iter().copied().reduce(|a, b| a | b).expect("there is a texel").any();
            e.when(any_covered, || {
                let depth_max = sketches.float(offset_of!(Sketch, depth_max));
                // Flipping all the bits of both depths turns "less" into "greater".
                let flip = sketches.word::<I32x4>(offset_of!(Sketch, flip));
                for ((word, depth), covered) in words.iter().zip(depths(&facets, texels)).zip(covered) {
                    let depth = encode(depth, depth_max, float);
                    let passes = covered & (depth ^ flip).lt(word.get() ^ flip);
                    word.update(|word| passes.select(depth, word));
                }
            });
        });
    });
}

/// For each texel, a number that is negative if its quad's [`Facet`] does not cover it, or if `first` is.
fn edge_signs<'a>(facets: &Addresses<'a>, texels: &TexelGrid<'a>, first: I32x4<'a>) -> Vec<I32x4<'a>> {
    let in_tile = |places: &[I32x4<'a>]| places.iter().map(|&at| at & (TILE_SIZE - 1)).collect();
    let texels = TexelGrid { columns: in_tile(&texels.columns), rows: in_tile(&texels.rows) };
    let mut signs = vec![first; texels.count()];
    for edge in 0..3 {
        let terms: I32x4 = facets.four_words(offset_of!(Facet, edges) + size_of::<[i32; 3]>() * edge);
        let [a, b, c] = [0, 1, 2].map(|term| terms.lane(term));
        for (sign, value) in signs.iter_mut().zip(texels.sums(|x| a * x, |y| b * y + c)) {
            *sign = *sign | value;
        }
    }
    signs
}

/// Each texel's depth on its quad's [`Facet`], unclamped, as [`DepthPlane::at`] gives it.
fn depths<'a>(facets: &Addresses<'a>, texels: &TexelGrid<'a>) -> Vec<F32x4<'a>> {
    let field = |offset: usize| facets.float(offset_of!(Facet, depth) + offset);
    let [origin_x, origin_y] = [0, WORD].map(|axis| field(offset_of!(DepthPlane, origin) + axis));
    let [step_x, step_y] = [0, WORD].map(|axis| field(offset_of!(DepthPlane, steps) + axis));
    let at_origin = field(offset_of!(DepthPlane, at_origin));
    texels.sums(|x| step_x * (x.to_float() - origin_x), |y| at_origin + step_y * (y.to_float() - origin_y))
}
