//! Faces, the spellings of a file, and framing.

use std::path::Path;

use cullet::{BufferMask, Context, Primitive};
use cullet_examples::model::Model;
use cullet_examples::picture::Picture;
use cullet_examples::{obj, shapes, studio};
use glam::Vec3;

use crate::support::{Folder, SQUARE, parse};

#[test]
fn a_quad_becomes_two_triangles_that_fill_the_unit_cube() {
    let model = parse(SQUARE);
    let positions: Vec<_> = model.vertices.iter().map(|vertex| vertex.position).collect();
    assert_eq!(positions, [[-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [1.0, 1.0, 0.0], [-1.0, 1.0, 0.0]]);
    assert_eq!(model.indices(Primitive::Triangles), [0, 1, 2, 0, 2, 3]);
    assert!(model.vertices.iter().all(|vertex| vertex.normal == [0.0, 0.0, 1.0]));
}

#[test]
fn a_concave_face_keeps_its_notch_and_its_winding() {
    let arrowhead = "v 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 4 0\n";
    for (face, side) in [("f 1 2 3 4", 1.0), ("f 3 2 1 4", -1.0)] {
        let model = parse(format!("{arrowhead}{face}"));
        let area = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|index| Vec3::from(model.vertices[index as usize].position));
            (b - a).cross(c - a).z / 2.0
        };
        assert_eq!(
            model.indices(Primitive::Triangles).as_chunks().0.iter().map(area).collect::<Vec<_>>(),
            [0.75 * side; 2]
        );
    }
}

#[test]
fn the_way_a_file_is_written_changes_nothing() {
    let spellings = [
        format!("\u{feff}{SQUARE}"),
        SQUARE.replace('\n', "\r\n"),
        SQUARE.replace('\n', "\r"),
        SQUARE.replace('\n', " # a comment\n\n"),
        SQUARE.replace(' ', "\t "),
        SQUARE.trim_end().to_owned(),
        SQUARE.replace("f 1 2", "f 1 \\\n2"),
        SQUARE.replace("f 1 2 3 4", "f -4 -3 -2 -1"),
        SQUARE.replace("f 1 2 3 4", "vt 0\nvn 0 0 0\ng side\nf 1/1/1 2/1/1 3//1 4/7"),
        SQUARE.replace("v 4 4 0", "v 8 8 0 2"),
        SQUARE.to_uppercase(),
        format!("f 1 2 3 4\n{}", SQUARE.replace("f 1 2 3 4", "")),
        format!("{SQUARE}v 3.1+e2 0 0"),
        format!("mtllib missing.mtl\nusemtl\n{SQUARE}"),
        format!("mtllib C:\\models\\\n{SQUARE}"),
        format!("f\nf 1 2\n{SQUARE}"),
        format!("{SQUARE}v 1e9 0 0\n\u{1a}"),
    ];
    for text in spellings {
        assert_eq!(parse(&text), parse(SQUARE), "{text:?}");
    }
}

#[test]
fn the_encoding_changes_nothing() {
    let latin_1 = [b"o W\xfcrfel\n", SQUARE.as_bytes()].concat();
    assert_eq!(parse(&latin_1), parse(SQUARE));
    for mark in ["", "\u{feff}"] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let utf_16: Vec<u8> = format!("{mark}{SQUARE}").encode_utf16().flat_map(to_bytes).collect();
            assert_eq!(parse(&utf_16), parse(SQUARE));
        }
    }
}

#[test]
fn size_and_place_change_nothing() {
    for (low, high) in [(0.0, 1e-300), (-1.7e308, 1.7e308), (1e12, 1e12 + 1.0)] {
        let text = format!("v {low} {low} 7\nv {high} {low} 7\nv {high} {high} 7\nv {low} {high} 7\nf 1 2 3 4");
        assert_eq!(parse(&text), parse(SQUARE), "from {low:e} to {high:e}");
    }
}

#[test]
fn a_crease_stays_sharp_and_a_gentle_bend_is_smooth() {
    let roof = |drop: f32| parse(format!("v 0 0 0\nv 0 1 0\nv -1 0 -{drop}\nv 1 0 -{drop}\nf 1 2 3\nf 2 1 4"));
    assert_eq!(roof(1.0).vertices.len(), 6);
    assert_eq!(roof(0.25).vertices.len(), 4);
    assert!(Vec3::from(roof(0.25).vertices[0].normal).abs_diff_eq(Vec3::Z, 1e-6));
}

#[test]
fn a_failure_names_its_cause() {
    let cases = [
        (String::new(), "no vertices"),
        (SQUARE.replace("f 1 2 3 4", "l 1 two"), "line 5: expected a line"),
        (SQUARE.replace("f 1 2 3 4", "p 5"), "a vertex that the file does not have"),
        ("v 1 2 3\nv 1 2".into(), "line 2: expected a vertex"),
        (
            SQUARE.replace("v 4 4 0", "# commas\nv 4,5 4 0"),
            "line 4: expected a vertex such as `v 1.5 0 -2`, found `v 4,5",
        ),
        (SQUARE.replace("v 4 4 0", "v 4 4"), "line 3: expected a vertex"),
        (SQUARE.replace("f 1", "f one"), "line 5: expected a face"),
        (SQUARE.replace("f 1", "f 5"), "a vertex that the file does not have"),
        (SQUARE.replace("f 1", "f 0"), "a vertex that the file does not have"),
        (SQUARE.replace("f 1", "f -9"), "a vertex that the file does not have"),
        (SQUARE.replace("v 4 4", "v nan 4"), "not finite"),
        ("glTF\u{2}\0\0\0JSON".into(), "not text"),
    ];
    for (text, cause) in cases {
        let message = Folder::new().read(&text).unwrap_err();
        assert!(message.contains(cause), "{text:?} gave {message:?}");
    }
    assert!(obj::read(Path::new("missing.obj")).unwrap_err().starts_with("cannot read missing.obj: "));
}

/// The columns and the rows that the framed model touches, each as the first and the last.
fn extent(model: &Model, width: u32, height: u32) -> cullet::Result<Option<[[u32; 2]; 2]>> {
    let mut gl = Context::builder(width, height).build()?;
    studio::frame(&mut gl, model)?;
    gl.clear(BufferMask::COLOR)?;
    let list = model.compile(&mut gl)?;
    gl.call_list(list)?;
    let picture = Picture::of(&mut gl)?;
    let drawn = (0..).zip(picture.pixels()).filter(|(_, pixel)| **pixel != [0; 3]).map(|(index, _)| index);
    let span = |place: &dyn Fn(u32) -> u32| Some([drawn.clone().map(place).min()?, drawn.clone().map(place).max()?]);
    Ok(span(&|index| index % width).zip(span(&|index| index / width)).map(Into::into))
}

#[test]
fn a_framed_model_nearly_fills_the_picture_and_stays_inside() {
    let floor = parse("v 0 0 0\nv 1 0 0\nv 1 0 1\nv 0 0 1\nf 1 2 3 4");
    let wall = parse("v 0 0 0\nv 0 9 0\nv 0 9 1\nv 0 0 1\nf 1 2 3 4");
    for model in [parse(SQUARE), floor, wall, shapes::knot(60, 8).into()] {
        for size @ [width, height] in [[200, 100], [60, 200]] {
            let spans = extent(&model, width, height).unwrap().expect("something is drawn").into_iter().zip(size);
            assert!(spans.clone().all(|([first, last], side)| first > 0 && last < side - 1), "{spans:?}");
            assert!(spans.clone().any(|([first, last], side)| last - first > side * 3 / 4), "{spans:?}");
        }
    }
}

#[test]
fn a_model_without_area_draws_nothing() {
    for text in ["v 5 5 5\nf 1 1 1", "v 0 0 0\nv 1 0 0\nf 1 2 1"] {
        assert_eq!(extent(&parse(text), 64, 64).unwrap(), None);
    }
}
