//! Copying between framebuffers, with scaling and resolving.

use cullet_pipeline::{Plane, Rect, sample_index};
use cullet_tiler::{Renderer, SharedPlane};

use super::clear::BufferMask;
use crate::Context;
use crate::base::{OrGl, Result};
use crate::format::BaseFormat;
use crate::object::TextureFilter;

/// A linear filter's weights are fractions of this.
const WHOLE: u32 = 256;

/// # Blitting
impl Context {
    /// Copies a rectangle of the read framebuffer to one of the draw framebuffer, each given by two corners.
    ///
    /// Each is `[x0, y0, x1, y1]`, and may be reversed along either axis to flip the copy. Only the scissor test
    /// applies. `filter` is `Nearest` or, for colours alone, `Linear`. If either framebuffer is multisampled the
    /// rectangles must be of one size; going to a single sample then averages the colours.
    #[doc(alias = "glBlitFramebuffer")]
    pub fn blit_framebuffer(
        &mut self,
        from: [i32; 4],
        to: [i32; 4],
        buffers: BufferMask,
        filter: TextureFilter,
    ) -> Result<()> {
        self.command(move |gl| {
            // Asking for the draw buffers can move a surface's back buffer, so that comes first.
            let (draw, read) = (gl.draw_buffers()?, gl.read_buffers()?);
            ensure!(filter.between_levels().is_none(), InvalidEnum, "a blit cannot have filter {filter:?}");
            let allowed = BufferMask::all() - BufferMask::ACCUM;
            ensure!(allowed.contains(buffers), InvalidValue, "{:#x} is not a set of buffers to blit", buffers.bits());
            let is_linear = filter == TextureFilter::Linear;
            ensure!(
                !is_linear || BufferMask::COLOR.contains(buffers),
                InvalidOperation,
                "only colours can be filtered"
            );
            let axes = [0, 1].map(|axis| Axis { from: [from[axis], from[axis + 2]], to: [to[axis], to[axis + 2]] });
            let is_scaled = axes.iter().any(Axis::is_scaled);
            let is_multisampled = read.layout.multisampled || draw.layout.multisampled;
            ensure!(!is_scaled || !is_multisampled, InvalidOperation, "a multisampled blit cannot scale");
            if let (true, Some(from), Some(to)) =
                (buffers.contains(BufferMask::DEPTH), read.layout.depth, draw.layout.depth)
            {
                ensure!(from == to, InvalidOperation, "the depth formats differ: {from:?} and {to:?}");
            }

            let (readable, writable) = (read.layout.rect, gl.scissor_within(draw.layout.rect));
            let [x0, x1] = axes[0].reach([writable.x0, writable.x1], readable.x1);
            let [y0, y1] = axes[1].reach([writable.y0, writable.y1], readable.y1);
            let samples = [read.layout.samples(), draw.layout.samples()];
            let blit =
                Blit { axes, rect: Rect { x0, y0, x1, y1 }, readable, samples, is_linear: is_linear && is_scaled };
            let colors = read.layout.color.zip(draw.layout.color);
            let pairs = [
                (BufferMask::COLOR, read.target.color.clone(), draw.second_color, colors),
                (BufferMask::COLOR, read.target.color, draw.target.color, colors),
                (BufferMask::DEPTH, read.target.depth, draw.target.depth, None),
                (BufferMask::STENCIL, read.target.stencil, draw.target.stencil, None),
            ];
            for (buffer, from, to, colors) in pairs {
                if let (true, Some(from), Some(to)) = (buffers.contains(buffer) && !blit.rect.is_empty(), from, to) {
                    blit.copy(&mut gl.renderer, &from, &to, colors)?;
                }
            }
            Ok(())
        })
    }
}

/// The two rectangles along one axis.
#[derive(Clone, Copy)]
struct Axis {
    from: [i32; 2],
    to: [i32; 2],
}

/// Two source pixels, and the second one's weight.
#[derive(Clone, Copy)]
struct Tap {
    pixels: [i32; 2],
    weight: u32,
}

impl Axis {
    fn is_scaled(&self) -> bool {
        self.from[0].abs_diff(self.from[1]) != self.to[0].abs_diff(self.to[1])
    }

    /// Where a destination pixel's centre falls in the source, rounded down to a fraction of [`WHOLE`].
    fn source(&self, pixel: i32) -> i128 {
        let ([from, from_end], [to, to_end]) = (self.from.map(i128::from), self.to.map(i128::from));
        let scaled = (2 * (i128::from(pixel) - to) + 1) * (from_end - from) * i128::from(WHOLE);
        from * i128::from(WHOLE) + (scaled * (to_end - to).signum()).div_euclid(2 * (to_end - to).abs())
    }

    /// The destination pixels within `bounds` that fall on a source of `size` pixels.
    fn reach(&self, bounds: [i32; 2], size: i32) -> [i32; 2] {
        let pixels = self.to[0].min(self.to[1]).max(bounds[0])..self.to[0].max(self.to[1]).min(bounds[1]);
        let readable = 0..i128::from(size) * i128::from(WHOLE);
        let is_read = |&pixel: &i32| self.from[0] != self.from[1] && readable.contains(&self.source(pixel));
        pixels.clone().find(is_read).zip(pixels.rev().find(is_read)).map_or([0; 2], |(first, last)| [first, last + 1])
    }

    /// For a pixel within [`Self::reach`].
    fn tap(&self, pixel: i32, size: i32, is_linear: bool) -> Tap {
        let (place, whole) = (self.source(pixel) as i32, WHOLE as i32);
        if !is_linear {
            return Tap { pixels: [place / whole; 2], weight: 0 };
        }
        let (first, weight) = ((place - whole / 2).div_euclid(whole), (place - whole / 2).rem_euclid(whole));
        Tap { pixels: [first, first + 1].map(|pixel| pixel.clamp(0, size - 1)), weight: weight as u32 }
    }
}

struct Blit {
    axes: [Axis; 2],
    /// The pixels that are written.
    rect: Rect,
    readable: Rect,
    /// Of the source and of the destination.
    samples: [usize; 2],
    is_linear: bool,
}

impl Blit {
    /// `colors` has the two formats, if the planes hold colours.
    fn copy(
        &self,
        renderer: &mut Renderer,
        from: &SharedPlane,
        to: &SharedPlane,
        colors: Option<(BaseFormat, BaseFormat)>,
    ) -> Result<()> {
        let stays_in_place = self.axes.iter().all(|axis| axis.from == axis.to);
        let reduction = colors.filter(|&(from, to)| from.mask() & !to.mask() != 0).map(|(_, to)| to);
        if stays_in_place && from == to {
            return Ok(());
        }
        if stays_in_place && self.samples[1] == 1 && reduction.is_none() {
            return renderer.copy(from, to, self.rect, colors.is_some()).or_gl();
        }
        renderer.flush().or_gl()?;
        let source = if self.samples[0] > self.samples[1] && colors.is_some() {
            let resolved = SharedPlane::new(Plane::new(self.readable.width(), self.readable.height(), 1, 0).or_gl()?);
            renderer.copy(from, &resolved, self.readable, true).or_gl()?;
            resolved.snapshot()
        } else {
            from.snapshot()
        };
        to.edit(|plane| self.resample(&source, plane, reduction)).or_gl()
    }

    fn resample(&self, source: &Plane, plane: &mut Plane, reduction: Option<BaseFormat>) {
        let Self { axes: [across, up], rect, readable, is_linear, .. } = *self;
        let taps: Vec<Tap> = (rect.x0..rect.x1).map(|x| across.tap(x, readable.x1, is_linear)).collect();
        let columns = taps.iter().flat_map(|tap| tap.pixels);
        let (left, right) = columns.fold((i32::MAX, 0), |(left, right), x| (left.min(x), right.max(x)));
        let [mut lower, mut upper] = [(); 2].map(|()| vec![0; (right - left + 1) as usize]);
        let mut row = vec![0; taps.len()];
        let samples = source.samples().min(plane.samples());
        for (y, sample) in (rect.y0..rect.y1).flat_map(|y| (0..samples).map(move |sample| (y, sample))) {
            let rows = up.tap(y, readable.y1, is_linear);
            source.read_row(left, rows.pixels[0], sample, &mut lower);
            if rows.weight != 0 {
                source.read_row(left, rows.pixels[1], sample, &mut upper);
                lower.iter_mut().zip(&upper).for_each(|(lower, &upper)| *lower = mix([*lower, upper], rows.weight));
            }
            for (out, tap) in row.iter_mut().zip(&taps) {
                let word = mix(tap.pixels.map(|x| lower[(x - left) as usize]), tap.weight);
                *out = reduction.map_or(word, |base| base.reduce(word));
            }
            if samples == 1 {
                plane.write_row(rect.x0, y, &row, u32::MAX);
            } else {
                for (x, &word) in (rect.x0..).zip(&row) {
                    plane.tile_mut(plane.tile_index(x, y)).words()[sample_index(x, y, sample, samples)] = word;
                }
            }
        }
    }
}

/// Weighs two words byte by byte. With no weight on the second, the first is unchanged.
fn mix([first, second]: [u32; 2], weight: u32) -> u32 {
    const LANES: u32 = 0x00ff_00ff;
    let lanes = |shift: u32| {
        let sum = (first >> shift & LANES) * (WHOLE - weight) + (second >> shift & LANES) * weight + 0x0080_0080;
        (sum >> 8 & LANES) << shift
    };
    lanes(0) | lanes(8)
}
