//! Vertices that arrive one call at a time.
//!
//! Each attribute that differs among the waiting vertices has a column, and its calls write straight into the next
//! vertex's place there. The others stay current values. Vertices go to the engine when the columns are full, or when
//! a call needs them gone: until then, further primitives of the same kind join them.

use cullet_pipeline::Attribute;
use cullet_tiler::{Array, Bytes, EdgeFlags, Elements, Geometry, Indices};

use super::component::{Component, expand};
use super::current::{EDGE_FLAG, SLOTS, SlotSet, Vector, narrowest_format};
use super::{Arrays, Primitive};
use crate::Context;
use crate::base::{OrGl, Result};
use crate::commands::capability::Capability;

/// Vertices that go to the engine together. A multiple of 12 ends on a whole primitive, and keeps a strip's winding.
const CHUNK: usize = 12 * 256;
const POSITION: usize = Attribute::POSITION.index();

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    Idle,
    /// Between begin and end.
    Open(Primitive),
    /// After end, with vertices that have not been drawn.
    Waiting(Primitive),
}

#[derive(Default)]
pub(crate) struct Immediate {
    phase: Phase,
    /// Complete vertices.
    count: usize,
    /// The position column and those of `varying` are longer than this.
    capacity: usize,
    /// The slots that have a column, apart from the position. Their current values are out of date.
    varying: SlotSet,
    /// Those of `varying` that the next vertex has been given.
    given: SlotSet,
    /// For each of `varying`, how many vertices from the first have its current value.
    constant_for: [usize; SLOTS],
    columns: [Vec<Vector>; SLOTS],
}

impl Immediate {
    pub fn is_open(&self) -> bool {
        matches!(self.phase, Phase::Open(_))
    }

    /// Drops the vertices, if a panic came while they were being drawn.
    pub fn abandon_draw(&mut self) {
        let was_drawing = self.phase == Phase::Idle || self.count == self.capacity || self.columns[POSITION].is_empty();
        if self.count > 0 && was_drawing {
            *self = Self::default();
        }
    }

    /// The primitive between whose begin and end we are.
    pub(super) fn open_primitive(&self) -> Option<Primitive> {
        if let Phase::Open(primitive) = self.phase { Some(primitive) } else { None }
    }

    /// Gives the next vertex a value, if the slot has a column.
    #[inline(always)]
    pub(super) fn store(&mut self, slot: usize, value: Vector) -> bool {
        let has_column = self.varying.contains(slot);
        if has_column {
            self.columns[slot][self.count] = value;
            self.given.insert(slot);
        }
        has_column
    }

    /// Gives the next vertex what it lacks from the one before.
    #[inline(never)]
    fn inherit(&mut self) {
        for slot in self.varying.without(self.given).iter() {
            self.columns[slot][self.count] = self.columns[slot][self.count - 1];
        }
    }

    /// The value that the next vertex would have, if the slot has a column.
    fn latest(&self, slot: usize) -> Option<Vector> {
        self.varying.contains(slot).then(|| self.columns[slot][self.count - usize::from(!self.given.contains(slot))])
    }

    fn used_slots(&self) -> impl Iterator<Item = usize> + use<> {
        self.varying.iter().chain([POSITION])
    }

    fn allocate(&mut self, slot: usize, capacity: usize) -> Result<()> {
        let column = &mut self.columns[slot];
        if column.len() <= capacity {
            column.try_reserve_exact(capacity + 1 - column.len()).or_gl()?;
            column.resize(capacity + 1, Vector::default());
        }
        Ok(())
    }

    fn grow(&mut self) -> Result<()> {
        self.used_slots().try_for_each(|slot| self.allocate(slot, 2 * self.capacity))?;
        self.capacity *= 2;
        Ok(())
    }
}

/// # Primitives, a vertex at a time
impl Context {
    /// Starts a primitive. Until [`end`](Self::end), only vertices, their attributes and materials, evaluator
    /// coordinates and calls of display lists are allowed.
    ///
    /// ```
    /// use cullet::{Context, Primitive};
    ///
    /// let mut gl = Context::builder(64, 64).build()?;
    /// gl.begin(Primitive::Triangles)?;
    /// gl.color([1.0, 0.5, 0.0]);
    /// gl.vertex([-1.0, -1.0]);
    /// gl.vertex([1.0, -1.0]);
    /// gl.vertex([0.0, 1.0]);
    /// gl.end()?;
    /// assert_eq!(gl.stats().facets_drawn, 1);
    /// # Ok::<(), cullet::Error>(())
    /// ```
    #[doc(alias = "glBegin")]
    pub fn begin(&mut self, primitive: Primitive) -> Result<()> {
        if self.is_recording() {
            return self.record_begin(primitive);
        }
        self.reporting(|gl| {
            if gl.immediate.phase != Phase::Waiting(primitive) {
                gl.leave_primitives()?;
                gl.check_target()?;
                gl.immediate.allocate(POSITION, CHUNK)?;
                gl.immediate.capacity = CHUNK;
            }
            gl.immediate.phase = Phase::Open(primitive);
            Ok(())
        })
    }

    /// Ends the primitive.
    #[doc(alias = "glEnd")]
    pub fn end(&mut self) -> Result<()> {
        if self.is_recording() {
            return self.record_end();
        }
        self.reporting(|gl| {
            let Phase::Open(primitive) = gl.immediate.phase else {
                return Err(error!(InvalidOperation, "no primitive has begun"));
            };
            gl.immediate.phase = Phase::Waiting(primitive);
            let count = gl.immediate.count;
            let can_go_on = match primitive {
                Primitive::Points => true,
                Primitive::Lines => count.is_multiple_of(2),
                Primitive::Triangles => count.is_multiple_of(3),
                Primitive::Quads => count.is_multiple_of(4),
                _ => false,
            };
            if can_go_on { Ok(()) } else { gl.leave_primitives() }
        })
    }

    /// Adds a vertex of two to four coordinates to the primitive. Outside one it does nothing.
    #[doc(alias = "glVertex")]
    #[inline(always)]
    pub fn vertex<T: Component, const N: usize>(&mut self, position: [T; N]) {
        const { assert!(N >= 2 && N <= 4, "a position has 2 to 4 coordinates") };
        self.add_vertex(expand(position, false));
    }

    /// Draws a rectangle in the plane z = 0. It is counter-clockwise if `to` is above and to the right of `from`.
    #[doc(alias = "glRect")]
    pub fn rect(&mut self, from: [f32; 2], to: [f32; 2]) -> Result<()> {
        let draw = |gl: &mut Self| {
            // A list keeps the rectangle even if it cannot be drawn now.
            let begun = gl.begin(Primitive::Quads);
            if begun.is_err() && !gl.is_recording() {
                return begun;
            }
            [from, [to[0], from[1]], to, [from[0], to[1]]].into_iter().for_each(|corner| gl.vertex(corner));
            begun.and(gl.end())
        };
        if self.is_recording() { self.record_primitives_of(draw) } else { draw(self) }
    }
}

impl Context {
    #[inline(always)]
    pub(crate) fn add_vertex(&mut self, position: Vector) {
        if self.is_recording() {
            return self.record_vertex(position);
        }
        let immediate = &mut self.immediate;
        let Phase::Open(primitive) = immediate.phase else { return };
        immediate.columns[POSITION][immediate.count] = position;
        if immediate.given != immediate.varying {
            immediate.inherit();
        }
        immediate.given = SlotSet::default();
        immediate.count += 1;
        if immediate.count == immediate.capacity {
            self.make_room(primitive);
        }
    }

    /// Adds a vertex with attributes of its own, which do not become current.
    pub(crate) fn evaluated_vertex(&mut self, position: Vector, attributes: &[(Attribute, Vector)]) {
        let latest = |slot| self.immediate.latest(slot).unwrap_or(self.current.slot(slot));
        let kept: arrayvec::ArrayVec<_, SLOTS> =
            attributes.iter().map(|(attribute, _)| (attribute.index(), latest(attribute.index()))).collect();
        attributes.iter().for_each(|&(attribute, value)| self.set_slot(attribute.index(), value));
        self.add_vertex(position);
        kept.into_iter().for_each(|(slot, value)| self.set_slot(slot, value));
    }

    /// Sets a slot that has no column, and gives it one if waiting vertices need the old value.
    pub(super) fn set_constant_slot(&mut self, slot: usize, value: Vector) {
        let immediate = &mut self.immediate;
        if immediate.count == 0 {
            self.current.set(slot, value);
        } else if !self.current.holds(slot, value) {
            if let Err(error) = immediate.allocate(slot, immediate.capacity) {
                return self.fail_late(error);
            }
            immediate.columns[slot][..immediate.count].fill(self.current.slot(slot));
            immediate.constant_for[slot] = immediate.count;
            immediate.varying.insert(slot);
            immediate.store(slot, value);
        }
    }

    /// Fails between begin and end. Otherwise draws the waiting vertices, so that state may change.
    #[inline]
    pub(crate) fn leave_primitives(&mut self) -> Result<()> {
        if self.immediate.phase == Phase::Idle { Ok(()) } else { self.draw_waiting() }
    }

    #[inline(never)]
    fn draw_waiting(&mut self) -> Result<()> {
        let Phase::Waiting(primitive) = self.immediate.phase else {
            return Err(error!(InvalidOperation, "the call is not allowed between begin and end"));
        };
        self.immediate.phase = Phase::Idle;
        self.draw_columns(primitive);
        self.empty_columns();
        Ok(())
    }

    /// Draws the full columns and keeps what the primitive still needs of them, or else makes them longer.
    #[cold]
    fn make_room(&mut self, primitive: Primitive) {
        let last = self.immediate.count - 1;
        let needed: &[usize] = match primitive {
            Primitive::Points | Primitive::Lines | Primitive::Triangles | Primitive::Quads => &[],
            Primitive::TriangleStrip | Primitive::QuadStrip => &[last - 1, last],
            Primitive::TriangleFan => &[0, last],
            // A new strip would restart the stipple, which feedback reports too.
            Primitive::LineStrip if !self.enabled.has(Capability::LineStipple) && !self.is_tracing() => &[last],
            Primitive::LineStrip | Primitive::LineLoop | Primitive::Polygon => {
                if let Err(error) = self.immediate.grow() {
                    self.fail_late(error);
                    self.empty_columns();
                }
                return;
            }
        };
        self.draw_columns(primitive);
        let slots = self.immediate.used_slots();
        if needed.is_empty() {
            self.empty_columns();
        }
        let immediate = &mut self.immediate;
        for slot in slots {
            for (to, &from) in needed.iter().enumerate() {
                immediate.columns[slot][to] = immediate.columns[slot][from];
            }
            immediate.constant_for[slot] = 0;
            // Other cores have just read the column. One sweep takes it back far sooner than a store at each vertex.
            if let Some(used) = immediate.columns[slot].get_mut(needed.len()..=last) {
                used.fill(Vector::default());
            }
        }
        immediate.count = needed.len();
    }

    fn draw_columns(&mut self, primitive: Primitive) {
        let Immediate { count, constant_for, .. } = &self.immediate;
        let count = *count;
        if count == 0 {
            return;
        }
        let differs = |&slot: &usize| slot == POSITION || constant_for[slot] < count;
        let slots: SlotSet = self.immediate.used_slots().filter(differs).collect();
        let columns = std::mem::take(&mut self.immediate.columns);
        let bytes = |slot: usize| bytemuck::cast_slice(&columns[slot][..count]);
        let stride = size_of::<Vector>();
        let arrays = slots.attributes().map(|attribute| Array {
            attribute,
            format: narrowest_format(attribute, columns[attribute.index()][..count].iter()),
            stride,
            bytes: Bytes::Borrowed(bytes(attribute.index())),
        });
        let edge_flags = match slots.contains(EDGE_FLAG) {
            true => EdgeFlags::PerVertex { bytes: bytes(EDGE_FLAG), stride },
            false => EdgeFlags::Constant(self.current.edge_flag()),
        };
        let indices = Indices::Range { first: 0, count: u32::try_from(count).unwrap_or(u32::MAX) };
        let elements = Elements { topology: primitive.topology(), indices, edge_flags };
        if let Err(error) = self.recovering(|gl| gl.submit(&arrays.collect::<Arrays>(), Geometry::Elements(elements))) {
            self.fail_late(error);
        }
        self.immediate.columns = columns;
    }

    /// Forgets the vertices. The latest values become current.
    fn empty_columns(&mut self) {
        let immediate = &mut self.immediate;
        for slot in immediate.varying.iter() {
            self.current.set(slot, immediate.latest(slot).unwrap_or_default());
        }
        if immediate.capacity > CHUNK {
            immediate.columns = Default::default();
            immediate.columns[POSITION].resize(CHUNK + 1, Vector::default());
            immediate.capacity = CHUNK;
        }
        (immediate.count, immediate.varying, immediate.given) = Default::default();
    }
}
