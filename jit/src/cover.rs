//! The cover stage: which samples lie inside a shape.
//!
//! It walks up four shapes at once and finds exactly where each row of samples enters and leaves them. The work follows
//! a shape's height and not its box, so long thin triangles are cheap, and the shade stage tests no edges at all.

use std::mem::offset_of;

use cullet_pipeline::numeric::{SUBPIXEL_BITS, SUBPIXELS};
use cullet_pipeline::{CoverKey, LANES, RecordLayout, TILE_BITS, TILE_SIZE};

use crate::arguments::TileArguments;
use crate::emit::{F32x4, I8x16, I32x4, Int, Lanes, Typed, Var, Vector, transpose};
use crate::shape::{Point, fourth_corner, next_center, subtract};
use crate::span;

/// Added to every column, so that truncating an estimate rounds it down. It leaves a column's low byte as it is.
const COLUMN_BIAS: i32 = 1 << 15;

/// An edge that goes up.
#[derive(Clone, Copy)]
struct Edge<'a> {
    y: I32x4<'a>,
    path: Point<'a>,
    /// The centre of biased column 0, from the edge's start.
    to_first_center: I32x4<'a>,
    /// The biased column at its start, rounded by truncation.
    column: F32x4<'a>,
    /// Columns for each subpixel up.
    slope: F32x4<'a>,
}

impl<'a> Edge<'a> {
    fn new(from: Point<'a>, to: Point<'a>) -> Self {
        let path = subtract(to, from);
        let to_first_center = from[0].constant(SUBPIXELS / 2 - COLUMN_BIAS * SUBPIXELS) - from[0];
        let column = from[0].to_float() * (1.0 / SUBPIXELS as f32) + COLUMN_BIAS as f32;
        let slope = path[0].to_float() / (path[1] << SUBPIXEL_BITS).to_float();
        Self { y: from[1], path, to_first_center, column, slope }
    }

    /// `self` below the start of `upper`, and `upper` from there on.
    fn or_above(self, upper: Self, y: I32x4<'a>) -> Self {
        let below = y.lt(upper.y);
        Self {
            y: below.select(self.y, upper.y),
            path: [0, 1].map(|axis| below.select(self.path[axis], upper.path[axis])),
            to_first_center: below.select(self.to_first_center, upper.to_first_center),
            column: below.select(self.column, upper.column),
            slope: below.select(self.slope, upper.slope),
        }
    }

    /// The first biased column whose sample at height `y` lies on the edge or to the right of it.
    ///
    /// Floats find it to within one. The edge function decides the rest: this close to the edge it fits in 32 bits,
    /// however far its terms wrap.
    fn first_column(self, y: I32x4<'a>, sample_x: i32) -> I32x4<'a> {
        let rise = y - self.y;
        let estimate = (self.column + self.slope * rise.to_float()).truncate();
        let run = (estimate << SUBPIXEL_BITS) + self.to_first_center;
        let run = if sample_x == 0 { run } else { run + sample_x };
        estimate - (run * self.path[1] - rise * self.path[0]).is_negative()
    }
}

/// Four shapes, within the pixels that may be drawn.
struct Shapes<'a> {
    /// Each side's lower edge, and its upper one if it has two.
    sides: [(Edge<'a>, Option<Edge<'a>>); 2],
    /// The heights of the samples that may be covered, as the first and the one after the last.
    heights: [I32x4<'a>; 2],
    /// The same for biased columns.
    columns: [I32x4<'a>; 2],
}

impl<'a> Shapes<'a> {
    /// The first covered column at a height, and how many there are.
    fn stretch(&self, y: I32x4<'a>, sample_x: i32) -> [I32x4<'a>; 2] {
        let [a, b] = self
            .sides
            .map(|(lower, upper)| upper.map_or(lower, |upper| lower.or_above(upper, y)).first_column(y, sample_x));
        let (first, end) = (a.min(b).max(self.columns[0]), a.max(b).min(self.columns[1]));
        let is_covered = (first.lt(end) & y.lt(self.heights[1])).and_not(y.lt(self.heights[0]));
        [is_covered.select(first, self.columns[1]), is_covered & (end - first)]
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
    let first_row = next_center(heights[0], -key.samples.reach()) & !1;
    let rows = (next_center(heights[1], key.samples.reach()) - first_row + 1).signed_shr(1);
    let bytes = (present & rows.max(rows.constant(0))) << size.ilog2();
    let zero = bytes.constant(0);
    let pairs = bytes + zero.shuffle(bytes, [3, 4, 5, 6]);
    let end = written.get() + pairs + zero.shuffle(pairs, [2, 3, 4, 5]);
    written.set(end.lane(3));

    let bent = |via: Point<'a>| (Edge::new(low, via), Some(Edge::new(via, high)));
    let sides =
        [bent(middle), if key.parallelogram { bent(fourth_corner(corners)) } else { (Edge::new(low, high), None) }];
    let shapes = Shapes { sides, heights, columns: [pixels(0) + COLUMN_BIAS, pixels(2) + COLUMN_BIAS] };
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
    let bottom = row << SUBPIXEL_BITS;
    let mut reach: Option<[I32x4; 2]> = None;
    let mut stretches = Vec::new();
    for &[x, y] in span::distinct(key.samples) {
        let [lower, upper] = [0, SUBPIXELS].map(|rise| shapes.stretch(bottom + (rise + SUBPIXELS / 2 + y), x));
        for [first, len] in [lower, upper] {
            let end = len.constant(0).lt(len) & (first + len);
            reach = Some(reach.map_or([first, end], |[least, most]| [least.min(first), most.max(end)]));
        }
        // Only low bytes matter from here on.
        let low_bytes = |a: I32x4<'a>, b: I32x4<'a>| (a & 0xff) | b << 8 & 0xff00;
        stretches.push((low_bytes(-lower[0], -upper[0]) | lower[1] << 16 | upper[1] << 24).cast::<I8x16>());
    }
    let [first, end] = reach.expect("a pixel has a sample");
    let (first, in_tile) = (first & !1, TILE_SIZE - 1);
    let (column, row) = (first & in_tile, row & in_tile);
    let first_quad = (row << (TILE_BITS - 2)) + (column >> 1);
    let quads = first_quad | (first_quad + ((end - first + 1) >> 1)) << 16;
    let place = column | row << 8 | first.lt(end) & (span::size(key.samples) as i32) << 16;

    let shift = (first & 0xff).pick_bytes(|byte| if byte % 4 < 2 { byte & !3 } else { byte | 3 }).cast::<I8x16>();
    let stretches: Vec<I32x4> = stretches.into_iter().map(|bytes| ((bytes + shift) ^ i8::MIN).cast()).collect();
    match stretches[..] {
        [a, b, c, d] => vec![[record, quads, place, place], [a, b, c, d]],
        _ => vec![[record, quads, place, stretches[0]]],
    }
}
