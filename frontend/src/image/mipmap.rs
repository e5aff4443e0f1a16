//! Making the next mipmap level: each texel is a linear sample at its own centre.
//!
//! Along an even side that is the mean of two texels. Along an odd one a wider filter would also be allowed, but Mesa
//! samples like this, and scenes made for it look blurred with anything else.

use cullet_tiler::Renderer;

use super::Image;
use super::shape::Shape;
use super::snapshot::Snapshot;
use crate::base::Result;
use crate::format::{Aspect, SRGB};

impl Image {
    /// The image at half the size.
    pub(crate) fn halved(&mut self, renderer: &mut Renderer) -> Result<Self> {
        let (from, shape) = (self.shape, self.shape.halved());
        let source = self.snapshot(renderer)?;
        let mut image = Self::new(shape)?;
        let mut filter = Halver::new(&source, from, shape);
        let is_even = from.size[0] % 2 == 0 && from.size[1] % 2 == 0 && from.size[2] == 1 && !from.has_border;
        for aspect in shape.format.aspects() {
            image.write(renderer, aspect, [0; 3], shape.outer_size(), &mut |at, out| match aspect {
                Aspect::Color if shape.format.is_srgb() => {
                    let srgb = &*SRGB;
                    filter.row(aspect, at, out, |texel| srgb.decode(texel), |mean| srgb.encode(mean));
                }
                Aspect::Color if is_even => filter.even_row(at[1], out),
                Aspect::Color => filter.row(
                    aspect,
                    at,
                    out,
                    |texel| texel.to_le_bytes().map(f32::from),
                    |mean| u32::from_le_bytes(mean.map(|channel| (channel + 0.5) as u8)),
                ),
                Aspect::Depth(format) => {
                    filter.row(aspect, at, out, |word| [format.decode(word); 4], |mean| format.encode(mean[0]));
                }
                Aspect::Stencil => filter.nearest_row(aspect, at, out),
            })?;
        }
        Ok(image)
    }
}

/// The one or two source texels along an axis that make a texel.
#[derive(Clone, Copy)]
struct Footprint {
    first: u32,
    weights: [f32; 2],
}

impl Footprint {
    /// One for each texel of a side that was `from` long, and for its `border`, which comes from the source's.
    fn along(from: u32, border: u32) -> Vec<Self> {
        let single = |first| Self { first, weights: [1.0, 0.0] };
        let to = (from / 2).max(1);
        let inner = (0..to).map(|index| {
            // The centre, counted from the first source texel's in steps of `1 / (2 * to)`.
            let (place, steps) = ((2 * index + 1) * from - to, 2 * to);
            let weight = (place % steps) as f32 / steps as f32;
            Self { first: border + place / steps, weights: [1.0 - weight, weight] }
        });
        let edge = |first| (border != 0).then(|| single(first));
        edge(0).into_iter().chain(inner).chain(edge(from + 1)).collect()
    }

    fn taps(self) -> impl Iterator<Item = (u32, f32)> {
        (self.first..).zip(self.weights).take_while(|&(_, weight)| weight > 0.0)
    }
}

struct Halver<'a> {
    source: &'a Snapshot,
    footprints: [Vec<Footprint>; 3],
    rows: [Vec<u32>; 2],
    /// The weighted sum of the source rows.
    columns: Vec<[f32; 4]>,
}

impl<'a> Halver<'a> {
    fn new(source: &'a Snapshot, from: Shape, to: Shape) -> Self {
        let width = from.outer_size()[0] as usize;
        let footprints = [0, 1, 2].map(|axis| Footprint::along(from.size[axis], to.border(axis)));
        Self { source, footprints, rows: [vec![0; width], vec![0; width]], columns: vec![[0.0; 4]; width] }
    }

    fn row(
        &mut self,
        aspect: Aspect,
        [_, y, z]: [u32; 3],
        out: &mut [u32],
        decode: impl Fn(u32) -> [f32; 4],
        encode: impl Fn([f32; 4]) -> u32,
    ) {
        let add = |sum: [f32; 4], value: [f32; 4], weight: f32| std::array::from_fn(|i| sum[i] + value[i] * weight);
        self.columns.fill([0.0; 4]);
        for (z, layer_weight) in self.footprints[2][z as usize].taps() {
            for (y, row_weight) in self.footprints[1][y as usize].taps() {
                self.source.read(aspect, [0, y, z], &mut self.rows[0]);
                for (sum, &word) in self.columns.iter_mut().zip(&self.rows[0]) {
                    *sum = add(*sum, decode(word), layer_weight * row_weight);
                }
            }
        }
        for (out, footprint) in out.iter_mut().zip(&self.footprints[0]) {
            *out =
                encode(footprint.taps().fold([0.0; 4], |sum, (x, weight)| add(sum, self.columns[x as usize], weight)));
        }
    }

    /// The common case of 2×2 texels to one, two channels at a time.
    fn even_row(&mut self, y: u32, out: &mut [u32]) {
        const LANES: u32 = 0x00ff_00ff;
        for (y, row) in (2 * y..).zip(&mut self.rows) {
            self.source.read(Aspect::Color, [0, y, 0], row);
        }
        let [lower, upper] = self.rows.each_ref().map(|row| row.as_chunks::<2>().0);
        for ((out, &[a, b]), &[c, d]) in out.iter_mut().zip(lower).zip(upper) {
            let mean = |shift: u32| {
                let sum = (a >> shift & LANES) + (b >> shift & LANES) + (c >> shift & LANES) + (d >> shift & LANES);
                ((sum + 0x0002_0002) >> 2 & LANES) << shift
            };
            *out = mean(0) | mean(8);
        }
    }

    /// For values that have no mean.
    fn nearest_row(&mut self, aspect: Aspect, [_, y, z]: [u32; 3], out: &mut [u32]) {
        let [xs, ys, zs] = &self.footprints;
        self.source.read(aspect, [0, ys[y as usize].first, zs[z as usize].first], &mut self.rows[0]);
        out.iter_mut().zip(xs).for_each(|(out, footprint)| *out = self.rows[0][footprint.first as usize]);
    }
}
