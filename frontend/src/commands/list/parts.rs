//! The primitives of a run, as they were given.

use std::ops::Range;

use cullet_pipeline::Kind;
use cullet_tiler::{Bytes, EdgeFlags, Elements, IndexWidth, Indices};

use crate::base::{OrGl, Result};
use crate::commands::geometry::Primitive;

/// One primitive of a run.
pub(super) struct Part {
    pub primitive: Primitive,
    /// Its vertices or, if it `is_indexed`, its share of [`Parts::indices`].
    pub places: Range<u32>,
    pub is_indexed: bool,
}

#[derive(Default)]
pub(super) struct Parts {
    parts: Vec<Part>,
    indices: Vec<u32>,
}

impl Parts {
    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    pub fn has_indices(&self) -> bool {
        !self.indices.is_empty()
    }

    pub fn kind(&self) -> Option<Kind> {
        self.parts.first().map(|part| part.primitive.topology().kind())
    }

    /// Whether a primitive is of the kind of the others.
    pub fn takes(&self, primitive: Primitive) -> bool {
        self.kind().is_none_or(|kind| kind == primitive.topology().kind())
    }

    /// Adds a part that starts where the last of its sort ends.
    pub fn push(&mut self, part: Part) -> Result<()> {
        if let Some(last) = self.parts.last_mut()
            && (last.primitive, last.is_indexed) == (part.primitive, part.is_indexed)
            && last.primitive.spare_vertices(last.places.len() as u32) == Some(0)
        {
            last.places.end = part.places.end;
        } else {
            self.parts.try_reserve(1).or_gl()?;
            self.parts.push(part);
        }
        Ok(())
    }

    /// Adds a primitive whose indices count from vertex `first`.
    pub fn push_indexed(&mut self, primitive: Primitive, first: u32, indices: &[u32]) -> Result<()> {
        let start = self.indices.len();
        let end = start + indices.len();
        ensure!(u32::try_from(end).is_ok(), OutOfMemory, "{end} indices are too many for a list");
        self.indices.try_reserve(indices.len()).or_gl()?;
        self.indices.extend(indices.iter().map(|index| first + index));
        self.push(Part { primitive, places: start as u32..end as u32, is_indexed: true })
    }

    /// Gives parts that have no indices one for each of their vertices.
    pub fn index_all(&mut self, indices: Vec<u32>) {
        self.indices = indices;
        self.parts.iter_mut().for_each(|part| part.is_indexed = true);
    }

    pub fn elements<'a>(&'a self, edge_flags: EdgeFlags<'a>) -> impl Iterator<Item = Elements<'a>> {
        self.parts.iter().filter(|part| !part.places.is_empty()).map(move |part| {
            let first = part.places.start;
            let count = part.places.len() as u32;
            let indices = if part.is_indexed {
                let bytes = Bytes::Borrowed(bytemuck::cast_slice(&self.indices[first as usize..]));
                Indices::List { width: IndexWidth::U32, count, bytes }
            } else {
                Indices::Range { first, count }
            };
            Elements { topology: part.primitive.topology(), indices, edge_flags }
        })
    }
}
