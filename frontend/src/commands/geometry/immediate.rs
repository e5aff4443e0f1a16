//! Vertices that arrive one call at a time.
//!
//! They gather in [`Rows`], with the attributes that differ among them. The others stay current values. Vertices go to
//! the engine when there is a chunk of them, or when a call needs them gone: until then, further primitives of the same
//! kind are added to them.

use cullet_pipeline::Attribute;

use super::Primitive;
use super::component::{Component, expand};
use super::current::{SLOTS, Vector};
use super::rows::Rows;
use super::waiting::Part;
use crate::Context;
use crate::base::Result;

/// Vertices that go to the engine together. A multiple of 12 ends on a whole primitive, and keeps a strip's winding.
pub(super) const CHUNK: u32 = 12 * 256;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Phase {
    #[default]
    Idle,
    /// Between begin and end.
    Open(Primitive),
    /// After end, with vertices that have not been drawn.
    Waiting(Primitive),
}

#[derive(Default)]
pub(crate) struct Immediate {
    pub(super) phase: Phase,
    /// The current values of the slots that have a place here are out of date.
    pub(super) rows: Rows,
    /// The primitives before the last, which is that of `phase`.
    pub(super) parts: Vec<Part>,
    /// The first vertex of the last primitive.
    pub(super) start: u32,
    /// Room for the indices of `parts`.
    pub(super) indices: Vec<u16>,
    pub(super) is_drawing: bool,
}

impl Immediate {
    pub fn is_open(&self) -> bool {
        matches!(self.phase, Phase::Open(_))
    }

    /// Drops the vertices, if a panic came while they were being drawn.
    pub fn abandon_draw(&mut self) {
        if self.is_drawing {
            *self = Self::default();
        }
    }

    /// The primitive between whose begin and end we are.
    pub(super) fn open_primitive(&self) -> Option<Primitive> {
        if let Phase::Open(primitive) = self.phase { Some(primitive) } else { None }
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
            match gl.immediate.phase {
                Phase::Waiting(last) if last == primitive && primitive.is_separate() => {}
                Phase::Waiting(last) if last.topology().kind() == primitive.topology().kind() && gl.may_join(last) => {
                    gl.set_aside(last);
                }
                _ => {
                    gl.leave_primitives()?;
                    gl.check_target()?;
                }
            }
            gl.immediate.phase = Phase::Open(primitive);
            gl.immediate.rows.allow_quick_pushes(CHUNK);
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
            gl.immediate.rows.forbid_quick_pushes();
            let count = gl.immediate.rows.count();
            if let Some(spare) = primitive.spare_vertices(count - gl.immediate.start) {
                gl.immediate.rows.truncate(count - spare);
            } else if !gl.may_join(primitive) {
                gl.leave_primitives()?;
            }
            Ok(())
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
        if self.is_recording() || !self.immediate.rows.try_push(position) {
            let [x, y, z, w] = position;
            self.add_other_vertex(x, y, z, w);
        }
    }

    /// Takes the components in registers. As an array they would go through the stack, and stall every caller.
    #[inline(never)]
    fn add_other_vertex(&mut self, x: f32, y: f32, z: f32, w: f32) {
        if self.is_recording() {
            return self.record_vertex([x, y, z, w]);
        }
        let Phase::Open(primitive) = self.immediate.phase else { return };
        if self.immediate.rows.count() == CHUNK {
            self.make_room(primitive);
        }
        if let Err(error) = self.immediate.rows.push([x, y, z, w]) {
            self.forget_vertices();
            return self.fail_late(error);
        }
        // A primitive that cannot be split goes on beyond a chunk.
        let limit = if self.immediate.rows.count() > CHUNK { u32::MAX } else { CHUNK };
        self.immediate.rows.allow_quick_pushes(limit);
    }

    /// Adds a vertex with attributes of its own, which do not become current.
    pub(crate) fn evaluated_vertex(&mut self, position: Vector, attributes: &[(Attribute, Vector)]) {
        let latest = |slot| self.immediate.rows.latest(slot).unwrap_or(self.current.slot(slot));
        let kept: arrayvec::ArrayVec<_, SLOTS> =
            attributes.iter().map(|(attribute, _)| (attribute.index(), latest(attribute.index()))).collect();
        attributes.iter().for_each(|&(attribute, value)| self.set_slot(attribute.index(), value));
        self.add_vertex(position);
        kept.into_iter().for_each(|(slot, value)| self.set_slot(slot, value));
    }

    /// Sets a slot that has no place in the rows, and gives it one if waiting vertices need the old value.
    #[inline]
    pub(super) fn set_constant_slot(&mut self, slot: usize, value: Vector) {
        if self.immediate.rows.count() == 0 {
            self.current.set(slot, value);
        } else if !self.current.holds(slot, value) {
            self.immediate.rows.add_slot(slot, self.current.slot(slot), value);
        }
    }
}
