//! The cover stage: which samples lie inside a shape.
//!
//! It walks up four shapes at once and finds exactly where each row of samples enters and leaves them. The work follows
//! a shape's height and not its box, so long thin triangles are cheap, and the shade stage tests no edges at all.

mod row;
mod side;

use std::mem::offset_of;

use cullet_pipeline::numeric::SUBPIXEL_BITS;
use cullet_pipeline::{CoverKey, LANES, RecordLayout, TILE_SIZE};

use self::row::Shapes;
use self::side::{COLUMN_BIAS, Side};
use crate::arguments::TileArguments;
use crate::emit::{I32x4, Int, LANE_OFFSETS, Lanes, Typed, VECTOR, Var, Vector, WORD, transpose, unzip};
use crate::shape::{fourth_corner, next_center};
use crate::span;

/// The last span is never read. Lanes that have finished their shapes write there, which saves a branch.
const SPARE_SPAN: usize = span::CAPACITY - 1;
/// The most spans that four shapes make: one each in every row of quads.
const MAX_GROUP_SPANS: usize = LANES * TILE_SIZE as usize / 2;

// Shuffles of zero and a vector, which move its lanes up and fill the lowest with zero.
const UP_ONE_LANE: [u8; 4] = [3, 4, 5, 6];
const UP_TWO_LANES: [u8; 4] = [2, 3, 4, 5];

/// The spans are for a shade kernel that takes `stamp_quads` quads at a time.
pub fn emit<'a>(key: &CoverKey, stamp_quads: usize, arguments: Int<'a>) -> Int<'a> {
    let e = arguments.emitter();
    let size = span::size(key.samples);
    let spans: Int = arguments.load(offset_of!(TileArguments, spans));
    let starts_end: Int = arguments.load(offset_of!(TileArguments, starts_end));
    let starts = Var::new(arguments.load::<Int>(offset_of!(TileArguments, starts)));
    let written = Var::new(I32x4::of(e, [0]));
    e.repeat(|| {
        let lane_offsets = I32x4::of(e, LANE_OFFSETS.map(|offset| offset as i32));
        let present = lane_offsets.lt((starts_end - starts.get()).splat());
        // Lanes past the end of the list read its last record again.
        let lanes = Lanes(LANE_OFFSETS.map(|offset| (starts.get() + offset).min(starts_end - WORD)));
        cover_group(key, stamp_quads, arguments, lanes, present, written);
        starts.update(|starts| starts + WORD * LANES);

        let limit = (SPARE_SPAN - MAX_GROUP_SPANS) * size;
        let has_room = written.get().first().below(e.int(limit as i64));
        let has_more = starts.get().below(starts_end);
        e.both(has_room, has_more)
    });
    arguments.store(offset_of!(TileArguments, starts), starts.get());

    // Dropping the empty spans here, without a branch, spares the shade stage many that it would mispredict.
    let kept = Var::new(spans);
    let written = written.get().first();
    e.when(written.differs(0), || {
        e.count(spans, spans + written, size, |span| {
            let bytes = span.load_u16(span::KEPT_BYTES);
            for offset in (0..size).step_by(VECTOR) {
                kept.get().store(offset, span.load::<I32x4>(offset));
            }
            kept.update(|kept| kept + bytes);
        });
    });
    arguments.store(offset_of!(TileArguments, spans_end), kept.get());
    e.int(0)
}

/// Appends the spans of the records whose starts lie at `starts`. `written` counts bytes, in every lane.
fn cover_group<'a>(
    key: &CoverKey,
    stamp_quads: usize,
    arguments: Int<'a>,
    starts: Lanes<'a>,
    present: I32x4<'a>,
    written: Var<I32x4<'a>>,
) {
    let e = arguments.emitter();
    let size = span::size(key.samples);
    let all_records = arguments.load(offset_of!(TileArguments, records));
    let records = Lanes::of_words(all_records, starts.0.map(|start| start.load_u32(0)));
    let [low_x, low_y, middle_x, middle_y] = transpose(records.rows::<I32x4>(WORD * RecordLayout::SHAPE));
    let low = [low_x, low_y];
    let middle = [middle_x, middle_y];
    let high = unzip(records.pairs::<I32x4>(WORD * (RecordLayout::SHAPE + 4)));
    let limit = |field: usize| arguments.word::<I32x4>(field);
    let bottom = low[1].max(limit(offset_of!(TileArguments, pixels.y0)) << SUBPIXEL_BITS);
    let top = high[1].min(limit(offset_of!(TileArguments, pixels.y1)) << SUBPIXEL_BITS);

    // A quad starts in an even row.
    let first_row = next_center(bottom, -key.samples.max_offset()) & !1;
    let end_row = next_center(top, key.samples.max_offset());
    let quad_rows = (end_row - first_row + 1).signed_shr(1);

    // Records must be drawn in order, so each lane has a place for a span in every row of quads, after those of the
    // lane before. Where a lane's places end is the running sum of the lanes' bytes, which takes two steps.
    let bytes = (present & quad_rows.max(quad_rows.constant(0))) << size.ilog2();
    let zero = bytes.constant(0);
    let sums_of_two = bytes + zero.shuffle(bytes, UP_ONE_LANE);
    let end = written.get() + sums_of_two + zero.shuffle(sums_of_two, UP_TWO_LANES);
    written.set(end.lane(3));

    let other_side = match key.parallelogram {
        true => Side::new(Some(low), fourth_corner([low, middle, high]), high),
        false => Side::new(None, low, high),
    };
    let middle_side = Side::new(Some(low), middle, high);
    let mut rows = Vec::new();
    for &[_, sample_y] in span::distinct(key.samples) {
        let first = next_center(bottom, -sample_y);
        let end = next_center(top, -sample_y);
        rows.push([first.narrow(first), end.narrow(end)]);
    }
    let biased_column = |field: usize| (limit(field) + COLUMN_BIAS).doubled();
    let shapes = Shapes {
        samples: key.samples,
        stamp_quads,
        sides: [middle_side, other_side],
        rows,
        first_column: biased_column(offset_of!(TileArguments, pixels.x0)),
        end_column: biased_column(offset_of!(TileArguments, pixels.x1)),
    };

    let record = starts.words::<I32x4>(0);
    let spans: Int = arguments.load(offset_of!(TileArguments, spans));
    let place = Var::new(end - bytes);
    let row = Var::new(first_row);
    e.repeat(|| {
        let vectors = shapes.spans(record, row.get());
        let is_unfinished = place.get().lt(end);
        let places = is_unfinished.select(place.get(), end.constant((SPARE_SPAN * size) as i32)).stored().lanes(0);
        for (index, columns) in vectors.into_iter().enumerate() {
            for (vector, place) in transpose(columns).into_iter().zip(places) {
                (spans + place).store(VECTOR * index, vector);
            }
        }
        row.update(|row| row + 2);
        place.update(|place| place + size as i32);
        place.get().lt(end).any()
    });
}
