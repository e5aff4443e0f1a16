//! Which vertices a draw reads, so that only those are copied.

use std::ops::RangeInclusive;

use crate::{EdgeFlags, Elements, Geometry, IndexWidth, Indices};

/// The indices that checked geometry may read, if it can be kept by copying at most `max_bytes` of its own.
#[inline]
pub(super) fn range_read(geometry: Geometry, max_bytes: usize) -> Option<RangeInclusive<u32>> {
    match geometry {
        Geometry::Mesh(mesh) => Some(0..=mesh.last_index()),
        Geometry::Clustered(clustered) => Some(0..=clustered.mesh().last_index()),
        Geometry::Elements(Elements { edge_flags: EdgeFlags::PerVertex { .. }, .. }) => None,
        Geometry::Elements(Elements { indices, .. }) => match indices {
            Indices::Range { first, count } => Some(first..=first + (count - 1)),
            Indices::List { width, count, bytes } => {
                let len = count as usize * width as usize;
                (len <= max_bytes).then(|| width.range_of(&bytes.get()[..len]))
            }
        },
    }
}

/// Takes the `least` of some indices from each of them.
pub(super) fn subtract(bytes: &mut [u8], width: IndexWidth, least: u32) {
    match width {
        _ if least == 0 => {}
        IndexWidth::U8 => bytes.iter_mut().for_each(|index| *index -= least as u8),
        IndexWidth::U16 => {
            for index in bytes.as_chunks_mut().0 {
                *index = (u16::from_ne_bytes(*index) - least as u16).to_ne_bytes();
            }
        }
        IndexWidth::U32 => {
            for index in bytes.as_chunks_mut().0 {
                *index = (u32::from_ne_bytes(*index) - least).to_ne_bytes();
            }
        }
    }
}
