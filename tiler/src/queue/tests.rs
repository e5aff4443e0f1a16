use cullet_pipeline::{Attribute, Format, Streams};

use super::sources::Sources;
use crate::*;

/// Vertex `n` is 24 bytes of value `n`: a colour, a gap, a normal and then a position.
fn interleaved(vertices: &[u8]) -> [Array<'_>; 3] {
    let array = |attribute, format, offset: usize| Array {
        attribute,
        format,
        stride: 24,
        bytes: Bytes::Borrowed(&vertices[offset..]),
    };
    [
        array(Attribute::POSITION, Format::floats(2), 16),
        array(Attribute::COLOR, Format::RGBA8, 0),
        array(Attribute::NORMAL, Format::floats(2), 8),
    ]
}

fn points(indices: Indices) -> Geometry {
    Geometry::Elements(Elements { topology: Topology::Points, indices, edge_flags: EdgeFlags::Constant(true) })
}

#[test]
fn interleaved_arrays_are_copied_once_and_only_where_they_are_read() {
    let vertices: Vec<u8> = (0..=255).flat_map(|vertex| [vertex; 24]).collect();
    let arrays = interleaved(&vertices);
    let list: [u16; 3] = [202, 200, 209];
    let bytes = Bytes::Borrowed(bytemuck::cast_slice(&list));
    let mut sources = Sources::default();
    let range = sources.keep(&arrays, points(Indices::Range { first: 7, count: 2 }), 1000).unwrap();
    let listed =
        sources.keep(&arrays, points(Indices::List { width: IndexWidth::U16, count: 3, bytes }), 1000).unwrap();
    assert_eq!(sources.bytes(), 2 * 24 + 10 * 24 + size_of_val(&list));
    let sparse = Indices::List { width: IndexWidth::U8, count: 3, bytes: Bytes::Borrowed(&[255, 3, 90, 1]) };
    let before = sources.bytes();
    let gathered = sources.keep(&arrays, points(sparse), 1000).unwrap();
    assert_eq!(sources.bytes() - before, 3 * 20);

    let read = |kept| {
        let mut streams = Streams::default();
        let Geometry::Elements(elements) = sources.get(kept, &mut streams) else { panic!("they were elements") };
        let indices: Vec<u32> = match elements.indices {
            Indices::Range { first, count } => (first..first + count).collect(),
            Indices::List { count, bytes, .. } => {
                let shorts = &bytes.get().as_chunks().0[..count as usize];
                shorts.iter().map(|&short| u16::from_ne_bytes(short).into()).collect()
            }
        };
        let last_byte = |array: &Array, index| streams[array.attribute.index()].vertex(index)[array.format.size() - 1];
        Vec::from_iter(indices.into_iter().map(|index| arrays.each_ref().map(|array| last_byte(array, index))))
    };
    assert_eq!(read(&range), [[7; 3], [8; 3]]);
    assert_eq!(read(&listed), [[202; 3], [200; 3], [209; 3]]);
    assert_eq!(read(&gathered), [[255; 3], [3; 3], [90; 3]]);
}

#[test]
fn a_draw_that_reads_too_much_copies_nothing() {
    let vertices = [0; 24 * 10];
    let mut sources = Sources::default();
    let kept = sources.keep(&interleaved(&vertices), points(Indices::Range { first: 0, count: 10 }), 24 * 10 - 1);
    assert!(kept.is_none() && sources.bytes() == 0);
}
