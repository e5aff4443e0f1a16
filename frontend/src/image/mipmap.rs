//! Making the next mipmap level: each texel is a linear sample at its own centre.
//!
//! Along an even side that is the mean of two texels. Along an odd one a wider filter would also be allowed, but Mesa
//! samples like this, and scenes made for it look blurred with anything else.

use cullet_tiler::{Renderer, with_wide_vectors};

use super::Image;
use super::shape::Shape;
use super::snapshot::Snapshot;
use crate::base::Result;
use crate::convert::loops;
use crate::format::{Aspect, SRGB};

impl Image {
    /// The image at half the size.
    pub(crate) fn halved(&mut self, renderer: &mut Renderer) -> Result<Self> {
        let (from, shape) = (self.shape, self.shape.halved());
        let source = self.snapshot(renderer)?;
        let mut image = Self::to_overwrite(shape)?;
        let mut filter = Halver::new(&source, from, shape);
        let is_even = from.size[0] % 2 == 0 && from.size[1] % 2 == 0 && from.size[2] == 1 && !from.has_border;
        for aspect in shape.format.aspects() {
            image.write(renderer, aspect, [0; 3], shape.outer_size(), &mut |at, out| match aspect {
                Aspect::Color if shape.format.is_srgb() => {
                    let srgb = &*SRGB;
                    filter.row(aspect, at, out, |texel| srgb.decode(texel), |mean| srgb.encode(mean));
                }
                Aspect::Color if is_even => filter.even_row(at[1], out),
                Aspect::Color => filter.color_row(at, out),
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
    row: Vec<u32>,
    /// The weighted sum of the source rows.
    columns: Vec<[f32; 4]>,
    /// The weighted sums of `columns`.
    means: Vec<[f32; 4]>,
}

impl<'a> Halver<'a> {
    fn new(source: &'a Snapshot, from: Shape, to: Shape) -> Self {
        let width = from.outer_size()[0] as usize;
        let footprints = [0, 1, 2].map(|axis| Footprint::along(from.size[axis], to.border(axis)));
        let means = vec![[0.0; 4]; footprints[0].len()];
        Self { source, footprints, row: vec![0; width], columns: vec![[0.0; 4]; width], means }
    }

    /// Makes a row of any aspect that has a mean.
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
                self.source.read(aspect, [0, y, z], &mut self.row);
                for (sum, &word) in self.columns.iter_mut().zip(&self.row) {
                    *sum = add(*sum, decode(word), layer_weight * row_weight);
                }
            }
        }
        for (out, footprint) in out.iter_mut().zip(&self.footprints[0]) {
            *out =
                encode(footprint.taps().fold([0.0; 4], |sum, (x, weight)| add(sum, self.columns[x as usize], weight)));
        }
    }

    /// [`Self::row`] for linear colours, in loops that the compiler makes vector code of.
    fn color_row(&mut self, [_, y, z]: [u32; 3], out: &mut [u32]) {
        let [xs, ys, zs] = &self.footprints;
        self.columns.fill([0.0; 4]);
        for (z, layer_weight) in zs[z as usize].taps() {
            for (y, row_weight) in ys[y as usize].taps() {
                let channels: &[u8] = bytemuck::cast_slice(self.source.color_row(y, z));
                let sums = self.columns.as_flattened_mut().iter_mut().zip(channels);
                let weight = layer_weight * row_weight;
                with_wide_vectors(
                    #[inline(always)]
                    move || sums.for_each(move |(sum, &channel)| *sum += f32::from(channel) * weight),
                );
            }
        }
        for (mean, &Footprint { first, weights }) in self.means.iter_mut().zip(xs) {
            let left = self.columns[first as usize];
            // Beyond the last column the weight is zero.
            let right = self.columns.get(first as usize + 1).unwrap_or(&left);
            *mean = std::array::from_fn(|channel| left[channel] * weights[0] + right[channel] * weights[1]);
        }
        loops::map(self.means.as_flattened(), bytemuck::cast_slice_mut(out), |mean| {
            loops::truncate_to_byte(mean + 0.5)
        });
    }

    /// The common case of 2×2 texels to one, two channels at a time.
    fn even_row(&self, y: u32, out: &mut [u32]) {
        const LANES: u32 = 0x00ff_00ff;
        let [lower, upper] = [2 * y, 2 * y + 1].map(|y| self.source.color_row(y, 0).as_chunks::<2>().0);
        with_wide_vectors(
            #[inline(always)]
            move || {
                for ((out, &[a, b]), &[c, d]) in out.iter_mut().zip(lower).zip(upper) {
                    let mean = |shift: u32| {
                        let sum =
                            (a >> shift & LANES) + (b >> shift & LANES) + (c >> shift & LANES) + (d >> shift & LANES);
                        ((sum + 0x0002_0002) >> 2 & LANES) << shift
                    };
                    *out = mean(0) | mean(8);
                }
            },
        );
    }

    /// For values that have no mean.
    fn nearest_row(&mut self, aspect: Aspect, [_, y, z]: [u32; 3], out: &mut [u32]) {
        let [xs, ys, zs] = &self.footprints;
        self.source.read(aspect, [0, ys[y as usize].first, zs[z as usize].first], &mut self.row);
        out.iter_mut().zip(xs).for_each(|(out, footprint)| *out = self.row[footprint.first as usize]);
    }
}

#[cfg(test)]
mod tests {
    use cullet_pipeline::Dimension;

    use super::*;
    use crate::format::InternalFormat;

    #[test]
    fn the_loops_for_colours_give_what_the_general_filter_gives() -> Result<()> {
        let renderer = &mut Renderer::new(Default::default());
        let flat = [[74, 6, 1], [75, 6, 1], [74, 7, 1], [1, 9, 1], [33, 1, 1]].map(|size| (Dimension::Two, size));
        for (dimension, size) in flat.into_iter().chain([(Dimension::Three, [10, 5, 7])]) {
            for has_border in [false, true] {
                let shape = Shape { format: InternalFormat::Rgba8, dimension, size, has_border };
                let mut noise =
                    (1u32..).map(|index| index.wrapping_mul(0x9e37_79b9).rotate_left(9).wrapping_mul(0x85eb_ca6b));
                let mut image = Image::new(shape)?;
                let mut fill = |_, row: &mut [u32]| row.fill_with(|| noise.next().unwrap());
                image.write(renderer, Aspect::Color, [0; 3], shape.outer_size(), &mut fill)?;

                let actual = image.halved(renderer)?.snapshot(renderer)?;
                let source = image.snapshot(renderer)?;
                let mut filter = Halver::new(&source, shape, shape.halved());
                let size = shape.halved().outer_size();
                let mut expected = vec![0; size[0] as usize];
                for (at, _) in super::super::rows([0; 3], size) {
                    let decode = |texel: u32| texel.to_le_bytes().map(f32::from);
                    let encode = |mean: [f32; 4]| u32::from_le_bytes(mean.map(|channel| (channel + 0.5) as u8));
                    filter.row(Aspect::Color, at, &mut expected, decode, encode);
                    assert_eq!(actual.color_row(at[1], at[2]), expected, "{shape:?}");
                }
            }
        }
        Ok(())
    }
}
