//! The cover stage: which samples lie inside a shape.
//!
//! It walks up four shapes at once and finds exactly where each row of samples enters and leaves them. The work follows
//! a shape's height and not its box, so long thin triangles are cheap, and the shade stage tests no edges at all.

mod heights;
mod row;
mod side;

use std::mem::offset_of;

use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS};
use cullet_pipeline::{CoverKey, LANES, RecordLayout, TILE_SIZE};

use self::row::{Columns, Shapes};
use self::side::{Side, Sides};
use crate::arguments::TileArguments;
use crate::emit::places::LOW_HALVES;
use crate::emit::{GROUP, I32x4, Int, LANE_OFFSETS, Lanes, Typed, Var, Vector, WORD, transpose};
use crate::shape::{Point, fourth_corner, subtract};
use crate::span;

/// The last span is never read. Lanes that have finished their shapes write there, which saves a branch.
const SPARE_SPAN: usize = span::CAPACITY - 1;

// Shuffles of zero and a vector, which move its lanes up and fill the lowest with zero.
const UP_ONE_LANE: [u8; 4] = [3, 4, 5, 6];
const UP_TWO_LANES: [u8; 4] = [2, 3, 4, 5];

/// Subpixels from one row of quads to the next.
const QUAD_HEIGHT: i32 = 2 * SUBPIXELS;
/// With more of its height in the window than this, it pays to find in which rows a shape is beside the window.
const TALL: i32 = 16 * QUAD_HEIGHT;

/// The pixels that may be drawn.
#[derive(Clone, Copy)]
struct Window<'a> {
    /// That of their tile, in subpixels. All else counts from it.
    tile_corner: Point<'a>,
    /// In subpixels.
    bottom: I32x4<'a>,
    top: I32x4<'a>,
    /// The left, bottom, right and top side, in pixels.
    sides: I32x4<'a>,
    columns: Columns<'a>,
}

impl<'a> Window<'a> {
    fn new(arguments: Int<'a>, stamp_quads: usize) -> Self {
        let pixels: I32x4 = arguments.load(offset_of!(TileArguments, pixels));
        let corner = pixels.shuffle(pixels, LOW_HALVES) & -TILE_SIZE;
        let in_tile = pixels - corner;
        let columns = Columns {
            first: in_tile.lane(0).doubled(),
            end: in_tile.lane(2).doubled(),
            stretch_offsets: span::stretch_offsets(corner.lane(0)),
            stamp_quads,
        };
        let [bottom, top] = [1, 3].map(|side| in_tile.lane(side) << SUBPIXEL_BITS);
        Self {
            tile_corner: [0, 1].map(|axis| corner.lane(axis) << SUBPIXEL_BITS),
            bottom,
            top,
            sides: in_tile,
            columns,
        }
    }
}

/// The spans are for a shade kernel that takes `stamp_quads` quads at a time.
pub fn emit<'a>(key: &CoverKey, stamp_quads: usize, arguments: Int<'a>) -> Int<'a> {
    let e = arguments.emitter();
    let size = span::size(key.samples);
    let spans: Int = arguments.load(offset_of!(TileArguments, spans));
    let first_free: Int = arguments.load(offset_of!(TileArguments, spans_end));
    let written = Var::new((first_free - spans).splat());
    let window = Window::new(arguments, stamp_quads);

    let count: Int = arguments.load(offset_of!(TileArguments, count));
    e.count(e.int(0), count, LANES, |first| {
        let present = I32x4::of(e, [0, 1, 2, 3]).lt((count - first).splat());
        let starts = arguments + offset_of!(TileArguments, starts) + first.scaled(WORD);
        cover_group(key, arguments, window, starts, present, written);
    });

    // Dropping the empty spans here, without a branch, spares the shade stage many that it would mispredict.
    let kept = Var::new(first_free);
    let end = spans + written.get().first();
    e.when(first_free.below(end), || {
        e.count(first_free, end, size, |span| {
            let bytes = span.load_u32(span::KEPT_BYTES);
            for offset in (0..size).step_by(GROUP) {
                kept.get().store(offset, span.load::<I32x4>(offset));
            }
            kept.update(|kept| kept + bytes);
        });
    });
    arguments.store(offset_of!(TileArguments, spans_end), kept.get());
    e.int(0)
}

/// Appends the spans of the four records whose starts lie at `starts`. `written` counts bytes, in every lane.
fn cover_group<'a>(
    key: &CoverKey,
    arguments: Int<'a>,
    window: Window<'a>,
    starts: Int<'a>,
    present: I32x4<'a>,
    written: Var<I32x4<'a>>,
) {
    let e = arguments.emitter();
    let size = span::size(key.samples);
    let all_records = arguments.load(offset_of!(TileArguments, records));
    let records = Lanes::of_words(all_records, LANE_OFFSETS.map(|offset| starts.load_u32(offset)));
    let [low_x, low_y, middle_x, middle_y] = transpose(records.rows::<I32x4>(WORD * RecordLayout::SHAPE));
    let [high_x, high_y, ..] = transpose(records.rows::<I32x4>(WORD * (RecordLayout::SHAPE + 4)));
    let corners = [[low_x, low_y], [middle_x, middle_y], [high_x, high_y]];
    let [low, middle, high] = corners.map(|corner| subtract(corner, window.tile_corner));

    let fourth = key.parallelogram.then(|| fourth_corner([low, middle, high]));

    let bottom = Var::new(low[1].max(window.bottom));
    let top = Var::new(high[1].min(window.top));
    let height = top.get() - bottom.get();
    e.rarely(height.constant(TALL).lt(height).any(), || {
        let mut edges = vec![[low, middle], [middle, high]];
        edges.extend(fourth.map_or(vec![[low, high]], |fourth| vec![[low, fourth], [fourth, high]]));
        let columns = [0, 2].map(|side| window.sides.lane(side) << SUBPIXEL_BITS);
        let [lowest, highest] = heights::within_columns(&edges, columns);
        bottom.update(|bottom| bottom.max(lowest));
        top.update(|top| top.min(highest));
    });
    let [bottom, top] = [bottom.get(), top.get()];
    // The first row of quads with a sample that is not below the shape, and the rows up to the last with one below its top.
    let margin = SUBPIXELS / 2 - key.samples.max_offset();
    let first_y = (bottom + (margin - 1)) & -QUAD_HEIGHT;
    let quad_rows = (top - first_y + (QUAD_HEIGHT - 1 - margin)).signed_shr(QUAD_HEIGHT.ilog2());

    // Records must be drawn in order, so each lane has a place for a span in every row of quads, after those of the
    // lane before. Where a lane's places end is the running sum of the lanes' bytes, which takes two steps.
    let bytes = (present & quad_rows.max(quad_rows.constant(0))) << size.ilog2();
    let zero = bytes.constant(0);
    let sums_of_two = bytes + zero.shuffle(bytes, UP_ONE_LANE);
    let end = written.get() + sums_of_two + zero.shuffle(sums_of_two, UP_TWO_LANES);
    written.set(end.lane(3));

    let other_side = match fourth {
        Some(corner) => Side { from: Some(low), corner, to: high },
        None => Side { from: None, corner: low, to: high },
    };
    let shapes = Shapes {
        samples: key.samples,
        sides: Sides::new([Side { from: Some(low), corner: middle, to: high }, other_side]),
        bottom: bottom.doubled(),
        top: top.doubled(),
        columns: window.columns,
    };

    let place = Var::new(end - bytes);
    let y = Var::new(first_y);
    e.repeat(|| {
        let vectors = shapes.spans(&|| starts.load(0), y.get());
        let spans: Int = arguments.load(offset_of!(TileArguments, spans));
        let is_unfinished = place.get().lt(end);
        let places = is_unfinished.select(place.get(), end.constant((SPARE_SPAN * size) as i32)).stored().lanes(0);
        for (index, columns) in vectors.into_iter().enumerate() {
            for (vector, place) in transpose(columns).into_iter().zip(places) {
                (spans + place).store(GROUP * index, vector);
            }
        }
        y.update(|y| y + QUAD_HEIGHT);
        place.update(|place| place + size as i32);
        place.get().lt(end).any()
    });
}
