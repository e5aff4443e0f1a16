//! Gathers the primitives of a list that can be drawn as one mesh.
//!
//! A *run* is whole primitives of one kind, with nothing between them but attributes. Every vertex in it must have been
//! given the same attributes by the run, through calls or arrays, since the others come from whoever calls the list.

use cullet_pipeline::Attribute;

use super::Op;
use super::mesh::ListMesh;
use super::parts::{Part, Parts};
use crate::base::{OrGl, Result};
use crate::commands::geometry::{KeptDraw, Primitive, Rows, SLOTS, SlotSet, Vector, is_same};

pub(super) struct RunBuilder {
    rows: Rows,
    /// The value of each slot that has no place in the rows.
    values: [Vector; SLOTS],
    /// The position, and the slots that attribute calls have set.
    given: SlotSet,
    /// What each vertex so far has from the run.
    vertex_slots: SlotSet,
    parts: Parts,
    /// The primitive that has begun and not ended.
    open: Option<Primitive>,
    /// The vertices before those of `open`.
    whole_vertices: u32,
}

impl Default for RunBuilder {
    fn default() -> Self {
        Self {
            rows: Rows::default(),
            values: Default::default(),
            given: SlotSet::POSITION,
            vertex_slots: SlotSet::POSITION,
            parts: Parts::default(),
            open: None,
            whole_vertices: 0,
        }
    }
}

impl RunBuilder {
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Gives back the memory of an empty run, if it is more than `bytes`.
    pub fn trim(&mut self, bytes: usize) {
        self.rows.trim(bytes);
    }

    #[inline(always)]
    pub fn attribute(&mut self, slot: usize, value: Vector) {
        self.given.insert(slot);
        self.set(slot, value);
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, value: Vector) {
        if !self.rows.try_set(slot, value) {
            self.set_without_place(slot, value);
        }
    }

    #[inline]
    fn set_without_place(&mut self, slot: usize, value: Vector) {
        if self.rows.count() == 0 || !self.vertex_slots.contains(slot) {
            self.values[slot] = value;
            self.rows.forbid_quick_pushes();
        } else if !is_same(self.values[slot], value) {
            self.rows.add_slot(slot, self.values[slot], value);
        }
    }

    fn latest(&self, slot: usize) -> Vector {
        self.rows.latest(slot).unwrap_or(self.values[slot])
    }

    /// Whether a vertex with these slots fits those before it.
    fn fits(&self, slots: SlotSet) -> bool {
        self.rows.count() == 0 || slots == self.vertex_slots
    }

    /// Here and below, `ops` gets the primitives so far if the new one cannot join them.
    pub fn begin(&mut self, primitive: Primitive, ops: &mut Vec<Op>) -> Result<()> {
        if !self.parts.takes(primitive) {
            self.make_mesh(ops)?;
        }
        self.open = Some(primitive);
        Ok(())
    }

    /// Adds a vertex to the open primitive, if it is just like the one before.
    #[inline(always)]
    pub fn try_vertex(&mut self, position: Vector) -> bool {
        self.rows.try_push(position)
    }

    /// Whether a primitive is open, and has a use for a vertex with the present attributes. It has none if its earlier
    /// vertices lack one of those.
    pub fn takes_vertex(&self) -> bool {
        self.is_open() && (self.fits(self.given) || self.rows.count() == self.whole_vertices)
    }

    /// Adds a vertex that it [takes](Self::takes_vertex).
    pub fn vertex(&mut self, position: Vector, ops: &mut Vec<Op>) -> Result<()> {
        if !self.fits(self.given) {
            self.make_mesh(ops)?;
        }
        self.vertex_slots = self.given;
        self.rows.push(position)?;
        self.rows.allow_quick_pushes(u32::MAX);
        Ok(())
    }

    pub fn end(&mut self) -> Result<()> {
        self.rows.forbid_quick_pushes();
        let Some(primitive) = self.open.take() else { return Ok(()) };
        self.add_part(primitive, None)
    }

    /// Makes a primitive of the vertices that are in none yet.
    fn add_part(&mut self, primitive: Primitive, indices: Option<&[u32]>) -> Result<()> {
        let vertices = self.whole_vertices..self.rows.count();
        self.whole_vertices = vertices.end;
        match indices {
            Some(indices) => self.parts.push_indexed(primitive, vertices.start, indices),
            None => self.parts.push(Part { primitive, places: vertices, is_indexed: false }),
        }
    }

    /// Adds a draw from arrays. No primitive is open.
    pub fn draw(&mut self, draw: &KeptDraw, ops: &mut Vec<Op>) -> Result<()> {
        let slots = self.given.with(draw.slots);
        if !self.parts.takes(draw.primitive) || !self.fits(slots) {
            self.make_mesh(ops)?;
        }
        self.vertex_slots = slots;

        // Arrays hide the current values, and leave them as they were.
        let before: [Vector; SLOTS] = std::array::from_fn(|slot| self.latest(slot));
        let attributes = draw.slots.without(SlotSet::POSITION);
        const { assert!(Attribute::POSITION.index() == 0) };
        for vertex in draw.vertices() {
            for (slot, &value) in attributes.iter().zip(&vertex[1..]) {
                self.set(slot, value);
            }
            if !self.rows.try_push(vertex[0]) {
                self.rows.push(vertex[0])?;
                self.rows.allow_quick_pushes(u32::MAX);
            }
        }
        self.rows.forbid_quick_pushes();
        for slot in attributes.iter() {
            if self.given.contains(slot) {
                self.set(slot, before[slot]);
            }
        }
        self.add_part(draw.primitive, draw.indices())
    }

    /// Turns all that it has into steps, and starts again. An open primitive becomes single calls.
    pub fn close(&mut self, ops: &mut Vec<Op>) -> Result<()> {
        let mut to_leave_current = self.given.without(SlotSet::POSITION);
        if !self.parts.is_empty() {
            let made_current = self.push_mesh(ops)?;
            to_leave_current = to_leave_current.without(made_current);
        }
        if let Some(primitive) = self.open.take() {
            self.push_calls(primitive, ops)?;
        }
        ops.try_reserve(to_leave_current.iter().count()).or_gl()?;
        ops.extend(to_leave_current.iter().map(|slot| Op::Attribute(slot as u8, self.latest(slot))));
        self.forget_vertices();
        self.given = SlotSet::POSITION;
        Ok(())
    }

    /// Turns the whole primitives into a step, and goes on with the same attributes. An open one has no vertex yet.
    fn make_mesh(&mut self, ops: &mut Vec<Op>) -> Result<()> {
        self.push_mesh(ops)?;
        self.forget_vertices();
        Ok(())
    }

    fn forget_vertices(&mut self) {
        self.rows.clear(|slot, value| self.values[slot] = value);
        self.vertex_slots = SlotSet::POSITION;
        self.whole_vertices = 0;
    }

    /// The slots in which all the vertices have the same value from the run.
    fn shared_slots(&self) -> SlotSet {
        self.vertex_slots.without(self.rows.slots().collect())
    }

    /// Adds the step for the whole primitives. Returns the slots whose latest values it has made current.
    fn push_mesh(&mut self, ops: &mut Vec<Op>) -> Result<SlotSet> {
        ops.try_reserve(SLOTS + 1).or_gl()?;
        let mut made_current = SlotSet::default();
        let mut constants = Vec::new();
        for slot in self.shared_slots().iter() {
            let value = self.values[slot];
            // A value that ends up current anyway may as well be set before the mesh.
            if self.given.contains(slot) && is_same(self.latest(slot), value) {
                ops.push(Op::Attribute(slot as u8, value));
                made_current.insert(slot);
            } else {
                constants.push((slot, value));
            }
        }
        let mesh = ListMesh::new(&self.rows, self.whole_vertices, std::mem::take(&mut self.parts), constants)?;
        ops.push(Op::Mesh(Box::new(mesh)));
        Ok(made_current)
    }

    /// Adds the calls that begin the open primitive and give it its vertices.
    fn push_calls(&self, primitive: Primitive, ops: &mut Vec<Op>) -> Result<()> {
        let vectors = self.rows.vectors(self.whole_vertices..self.rows.count());
        ops.try_reserve(1 + SLOTS + vectors.len()).or_gl()?;
        ops.push(Op::Begin(primitive));
        if !vectors.is_empty() {
            ops.extend(self.shared_slots().iter().map(|slot| Op::Attribute(slot as u8, self.values[slot])));
        }
        for row in vectors.chunks_exact(self.rows.width()) {
            let attributes = self.rows.slots().zip(row).skip(1);
            ops.extend(attributes.map(|(slot, &value)| Op::Attribute(slot as u8, value)));
            ops.push(Op::Vertex(row[0]));
        }
        Ok(())
    }
}
