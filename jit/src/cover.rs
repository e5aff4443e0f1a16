//! The cover stage: which samples lie inside a shape.
//!
//! It walks up four shapes at once and finds exactly where each row of samples enters and leaves them. The work follows
//! a shape's height and not its box, so long thin triangles are cheap, and the shade stage tests no edges at all.

use std::mem::offset_of;

use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS};
use cullet_pipeline::{CoverKey, LANES, RecordLayout, TILE_BITS, TILE_SIZE};

use crate::arguments::TileArguments;
use crate::emit::{F32x4, I8x16, I16x8, I32x4, Int, Lanes, Typed, Var, Vector, transpose};
use crate::shape::{Point, fourth_corner, next_center, subtract};
use crate::span;

/// Added to every column, so that truncating an estimate rounds it down. It leaves a column's low byte as it is.
const COLUMN_BIAS: i32 = 1 << 15;

/// The direction of an edge that goes up.
#[derive(Clone, Copy)]
struct Direction<'a> {
    path: Point<'a>,
    /// Columns for each subpixel up.
    slope: F32x4<'a>,
}

impl<'a> Direction<'a> {
    fn new(from: Point<'a>, to: Point<'a>) -> Self {
        let path = subtract(to, from);
        Self { path, slope: path[0].to_float() / (path[1] << SUBPIXEL_BITS).to_float() }
    }
}

/// The left or the right side of a shape, measured from a corner on it.
#[derive(Clone, Copy)]
struct Side<'a> {
    y: I32x4<'a>,
    /// The centre of biased column 0, from the corner.
    to_first_center: I32x4<'a>,
    /// The corner's biased column, rounded by truncation.
    column: F32x4<'a>,
    /// The edge that leads up to the corner, if there is one.
    below: Option<Direction<'a>>,
    above: Direction<'a>,
}

impl<'a> Side<'a> {
    fn new(from: Option<Point<'a>>, corner @ [x, y]: Point<'a>, to: Point<'a>) -> Self {
        Self {
            y,
            to_first_center: x.constant(SUBPIXELS / 2 - COLUMN_BIAS * SUBPIXELS) - x,
            column: x.to_float() * (1.0 / SUBPIXELS as f32) + COLUMN_BIAS as f32,
            below: from.map(|from| Direction::new(from, corner)),
            above: Direction::new(corner, to),
        }
    }

    /// The first biased column whose sample at height `y` lies on the side or to the right of it.
    ///
    /// Floats find it to within one. The edge function decides the rest: this close to the edge it fits in 32 bits,
    /// however far its terms wrap.
    fn first_column(self, y: I32x4<'a>, sample_x: i32) -> I32x4<'a> {
        let (rise, above) = (y - self.y, self.above);
        let Direction { path, slope } = self.below.map_or(above, |below| {
            let is_below = rise.is_negative();
            let path = [0, 1].map(|axis| is_below.select(below.path[axis], above.path[axis]));
            Direction { path, slope: is_below.select(below.slope, above.slope) }
        });
        let estimate = (self.column + slope * rise.to_float()).truncate();
        let run = (estimate << SUBPIXEL_BITS) + self.to_first_center;
        let run = if sample_x == 0 { run } else { run + sample_x };
        estimate - (run * path[1] - rise * path[0]).is_negative()
    }
}

/// Four shapes, within the pixels that may be drawn.
///
/// Once found, columns and rows fit in 16 bits, so a vector holds a quad's lower row for each shape and then its upper.
struct Shapes<'a> {
    sides: [Side<'a>; 2],
    /// For each distinct sample, the first row in which it may be covered and the one after the last.
    rows: Vec<[I16x8<'a>; 2]>,
    /// The same for biased columns.
    columns: [I16x8<'a>; 2],
}

impl<'a> Shapes<'a> {
    /// For one sample in the quads that start at `row`: the first covered column, and how many there are.
    fn stretches(&self, row: I32x4<'a>, sample: usize, [x, y]: [i32; 2]) -> [I16x8<'a>; 2] {
        let heights = [0, SUBPIXELS].map(|rise| (row << SUBPIXEL_BITS) + (rise + SUBPIXELS / 2 + y));
        let [a, b] =
            self.sides.map(|side| side.first_column(heights[0], x).narrow_unsigned(side.first_column(heights[1], x)));
        let first = a.unsigned_min(b).unsigned_max(self.columns[0]);
        let len = a.unsigned_max(b).unsigned_min(self.columns[1]).sub_to_zero(first);
        let (rows, [first_row, end_row]) = (row.narrow(row + 1), self.rows[sample]);
        [first, (len & rows.lt(end_row)).and_not(rows.lt(first_row))]
    }
}

pub fn emit<'a>(key: &CoverKey, arguments: Int<'a>) -> Int<'a> {
    let e = arguments.emitter();
    let size = span::size(key.samples);
    let spans: Int = arguments.load(offset_of!(TileArguments, spans));
    let starts_end: Int = arguments.load(offset_of!(TileArguments, starts_end));
    let starts = Var::new(arguments.load::<Int>(offset_of!(TileArguments, starts)));
    let written = Var::new(I32x4::of(e, [0]));
    e.repeat(|| {
        let present = I32x4::of(e, [0, 4, 8, 12]).lt((starts_end - starts.get()).splat());
        let lanes = Lanes([0, 4, 8, 12].map(|offset| (starts.get() + offset).min(starts_end - 4)));
        cover_group(key, arguments, lanes, present, written);
        starts.update(|starts| starts + 4 * LANES);
        // The last span is where lanes that have finished write.
        let room = (span::CAPACITY - 1 - LANES * TILE_SIZE as usize / 2) * size;
        e.both(written.get().first().below(e.int(room as i64)), starts.get().below(starts_end))
    });
    arguments.store(offset_of!(TileArguments, starts), starts.get());

    // Dropping the empty spans here, without a branch, spares the shade stage many that it would mispredict.
    let kept = Var::new(spans);
    let written = written.get().first();
    e.when(written.differs(0), || {
        e.count(spans, spans + written, size, |span| {
            let bytes = span.load_u16(span::KEPT_BYTES);
            (0..size).step_by(16).for_each(|offset| kept.get().store(offset, span.load::<I32x4>(offset)));
            kept.update(|kept| kept + bytes);
        });
    });
    arguments.store(offset_of!(TileArguments, spans_end), kept.get());
    e.int(0)
}

/// Appends the spans of the records whose starts lie at `starts`. `written` counts bytes.
fn cover_group<'a>(key: &CoverKey, arguments: Int<'a>, starts: Lanes<'a>, present: I32x4<'a>, written: Var<I32x4<'a>>) {
    let (e, size) = (arguments.emitter(), span::size(key.samples));
    let records =
        Lanes::of_words(arguments.load(offset_of!(TileArguments, records)), starts.0.map(|start| start.load_u32(0)));
    let [low_x, low_y, middle_x, middle_y] = records.four_columns::<I32x4>(4 * RecordLayout::SHAPE);
    let corners @ [low, middle, high] =
        [[low_x, low_y], [middle_x, middle_y], records.two_columns(4 * RecordLayout::SHAPE + 16)];
    let pixels = |side: usize| arguments.word::<I32x4>(offset_of!(TileArguments, pixels) + 4 * side);
    let heights = [low[1].max(pixels(1) << SUBPIXEL_BITS), high[1].min(pixels(3) << SUBPIXEL_BITS)];

    // Each lane has a place for a span in every row of quads, after those of the lane before.
    let first_row = next_center(heights[0], -key.samples.max_offset()) & !1;
    let rows = (next_center(heights[1], key.samples.max_offset()) - first_row + 1).signed_shr(1);
    let bytes = (present & rows.max(rows.constant(0))) << size.ilog2();
    let zero = bytes.constant(0);
    let pairs = bytes + zero.shuffle(bytes, [3, 4, 5, 6]);
    let end = written.get() + pairs + zero.shuffle(pairs, [2, 3, 4, 5]);
    written.set(end.lane(3));

    let other_side =
        if key.parallelogram { Side::new(Some(low), fourth_corner(corners), high) } else { Side::new(None, low, high) };
    let rows = |&[_, y]: &[i32; 2]| heights.map(|height| next_center(height, -y)).map(|row| row.narrow(row));
    let shapes = Shapes {
        sides: [Side::new(Some(low), middle, high), other_side],
        rows: span::distinct(key.samples).iter().map(rows).collect(),
        columns: [0, 2].map(|side| (pixels(side) + COLUMN_BIAS).doubled()),
    };
    let (record, spans) = (starts.words::<I32x4>(0), arguments.load::<Int>(offset_of!(TileArguments, spans)));
    let (place, row) = (Var::new(end - bytes), Var::new(first_row));
    e.repeat(|| {
        let vectors = row_of_spans(key, &shapes, record, row.get());
        let places =
            place.get().lt(end).select(place.get(), end.constant(((span::CAPACITY - 1) * size) as i32)).to_ints();
        for (index, columns) in vectors.into_iter().enumerate() {
            transpose(columns)
                .into_iter()
                .zip(places)
                .for_each(|(vector, place)| (spans + place).store(16 * index, vector));
        }
        row.update(|row| row + 2);
        place.update(|place| place + size as i32);
        place.get().lt(end).any()
    });
}

/// The words of each lane's span in the row of quads that starts at `row`, four at a time.
fn row_of_spans<'a>(key: &CoverKey, shapes: &Shapes<'a>, record: I32x4<'a>, row: I32x4<'a>) -> Vec<[I32x4<'a>; 4]> {
    let samples = span::distinct(key.samples).iter().enumerate();
    let stretches: Vec<[I16x8; 2]> = samples.map(|(sample, &offset)| shapes.stretches(row, sample, offset)).collect();
    // The least first column and the greatest end, as its complement, of the stretches that are not empty.
    let extent = |&[first, len]: &[I16x8<'a>; 2]| {
        let is_empty = len.eq(len.constant(0));
        [first | is_empty, ((first + len) ^ -1) | is_empty]
    };
    let extent = stretches.iter().map(extent).reduce(|a, b| [0, 1].map(|side| a[side].unsigned_min(b[side])));
    let [first, not_end] =
        extent.expect("a pixel has a sample").map(|rows| rows.unsigned_min(rows.shuffle(rows, [2, 3, 0, 1])));
    let first_column = first & !1;

    let (first, end, in_tile) = (first_column.widen_low(), not_end.widen_low() ^ 0xffff, TILE_SIZE - 1);
    let (column, row) = (first & in_tile, row & in_tile);
    let first_quad = (row << (TILE_BITS - 2)) + (column >> 1);
    let quads = first_quad | (first_quad + ((end - first + 1) >> 1)) << 16;
    let place = column | row << 8 | first.lt(end) & (span::size(key.samples) << 16) as i32;

    let bytes = |[first, len]: [I16x8<'a>; 2]| {
        // Each lane gets the low bytes of its two starts, then of its two lengths.
        let pairs = ((first_column - first) & 0xff | len << 8).cast::<I8x16>();
        (pairs.pick_bytes(|byte| byte / 4 * 2 + [0, 8, 1, 9][usize::from(byte % 4)]) ^ i8::MIN).cast()
    };
    let stretches: Vec<I32x4> = stretches.into_iter().map(bytes).collect();
    match stretches[..] {
        [a, b, c, d] => vec![[record, quads, place, place], [a, b, c, d]],
        _ => vec![[record, quads, place, stretches[0]]],
    }
}
