//! Where a zoomed image lands in the window.

use std::ops::Range;

use cullet_pipeline::Rect;

use crate::base::Result;
use crate::convert::STRETCH;

/// An image's place in the window. A pixel of the window shows the one of the image that its centre lies in.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    /// The window coordinates of the image's first corner.
    pub origin: [f64; 2],
    pub zoom: [f64; 2],
    pub size: [u32; 2],
}

impl Placement {
    /// The pixels of `bounds` that it covers.
    pub fn cover(&self, bounds: Rect) -> Rect {
        let [x, y] = [0, 1].map(|axis| self.extent(axis));
        Rect { x0: x.start, y0: y.start, x1: x.end, y1: y.end }.intersect(bounds)
    }

    fn extent(&self, axis: usize) -> Range<i32> {
        let ends = [0, self.size[axis]].map(|index| self.origin[axis] + self.zoom[axis] * f64::from(index));
        let first_center_from = |edge: f64| (edge - 0.5).ceil() as i32;
        first_center_from(ends[0].min(ends[1]))..first_center_from(ends[0].max(ends[1]))
    }

    /// The column or row of the image that a covered column or row of the window shows.
    fn index(&self, axis: usize, window: i32) -> u32 {
        let place = (f64::from(window) + 0.5 - self.origin[axis]) / self.zoom[axis];
        // A centre on the border of two pixels belongs to the right or upper one, even in a mirrored image.
        let index = if self.zoom[axis] < 0.0 { place.ceil() - 1.0 } else { place.floor() };
        (index as u32).min(self.size[axis].saturating_sub(1))
    }

    /// Calls `write` with each row of `cover` in turn, and with its pixels, which `read` takes from the image.
    pub fn rows(
        &self,
        cover: Rect,
        read: impl Fn([u32; 3], &mut [u32]),
        mut write: impl FnMut(i32, &[u32]) -> Result<()>,
    ) -> Result<()> {
        if cover.is_empty() {
            return Ok(());
        }
        let columns: Option<Vec<u32>> =
            (self.zoom[0] != 1.0).then(|| (cover.x0..cover.x1).map(|x| self.index(0, x)).collect());
        let first_column = self.index(0, cover.x0).min(self.size[0].saturating_sub(cover.width()));
        let (mut pixels, mut last_row) = (vec![0; cover.width() as usize], None);
        for y in cover.y0..cover.y1 {
            let row = self.index(1, y);
            if last_row.replace(row) != Some(row) {
                match &columns {
                    Some(columns) => gather(columns, row, &read, &mut pixels),
                    None => read([first_column, row, 0], &mut pixels),
                }
            }
            write(y, &pixels)?;
        }
        Ok(())
    }
}

/// Fills `out` with these columns of a row. They rise or fall, and those close together are read at once.
fn gather(columns: &[u32], row: u32, read: impl Fn([u32; 3], &mut [u32]), out: &mut [u32]) {
    let (mut stretch, mut out) = ([0; STRETCH], out.iter_mut());
    for group in columns.chunk_by(|a, b| a / STRETCH as u32 == b / STRETCH as u32) {
        let (first, last) = (group[0], group[group.len() - 1]);
        let start = first.min(last);
        read([start, row, 0], &mut stretch[..=first.abs_diff(last) as usize]);
        group.iter().zip(&mut out).for_each(|(column, out)| *out = stretch[(column - start) as usize]);
    }
}
