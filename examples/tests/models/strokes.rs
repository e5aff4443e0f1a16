//! Lines, points and vertex colours.

use cullet::Primitive;
use cullet_examples::obj::CLAY;

use crate::support::{Folder, SQUARE, colors, front_view, parse};

const CORNERS: &str = "v 0 0 0\nv 4 0 0\nv 4 4 0\nv 0 4 0\n";
const LINE_COLOR: [u8; 3] = [CLAY[0], CLAY[1], CLAY[2]];

#[test]
fn a_polyline_is_its_segments_and_is_not_closed() {
    let model = parse(format!("{CORNERS}l 1 2/1 \\\n-2 4\nl 1"));
    assert_eq!(model.indices(Primitive::Lines), [0, 1, 1, 2, 2, 3]);
    let rows = front_view(&model).unwrap();
    let [bottom, right, top, left, middle] = [rows[35][20], rows[20][35], rows[4][20], rows[20][4], rows[20][20]];
    assert_eq!([bottom, right, top], [LINE_COLOR; 3]);
    assert_eq!([left, middle], [[0; 3]; 2]);
}

#[test]
fn point_lines_choose_the_points() {
    let rows = front_view(&parse(format!("{CORNERS}p 1 2\np -1"))).unwrap();
    assert_eq!([rows[35][4], rows[35][35], rows[4][4]], [LINE_COLOR; 3]);
    assert_eq!([rows[4][35], rows[35][20]], [[0; 3]; 2]);
}

#[test]
fn vertices_alone_are_a_point_cloud() {
    let model = parse("v 0 0 0 1 0 0\nvn 0 0 1\nv 4 4 0 0 0.2 1\n");
    assert_eq!(model.indices(Primitive::Points), [0, 1]);
    let rows = front_view(&model).unwrap();
    assert_eq!([rows[35][4], rows[4][35]], [[255, 0, 0], [0, 51, 255]]);
}

#[test]
fn a_line_shows_on_the_face_that_it_lies_in() {
    let line = "v 0 2 0 0 1 0\nv 4 2.1 0 0 1 0\nl -1 -2\n";
    for text in [format!("{SQUARE}{line}"), format!("{CORNERS}{line}f 1 2 3 4")] {
        let rows = front_view(&parse(text)).unwrap();
        assert_eq!(rows[19][20], [0, 255, 0]);
        assert_eq!(rows[10][20], front_view(&parse(SQUARE)).unwrap()[10][20], "the face is still lit");
    }
}

#[test]
fn vertex_colors_go_up_to_one_or_to_255() {
    let expected = [[255, 0, 51, 255], [0, 0, 0, 255], CLAY];
    assert_eq!(colors(&parse("v 0 0 0 1.001 0 0.2\nv 1 0 0 0 0 0 0.5\nv 0 1 0\nf 1 2 3")), expected);
    assert_eq!(colors(&parse("v 0 0 0 255 0 51\nv 1 0 0 0 0 0 255\nv 0 1 0\nf 1 2 3")), expected);
}

#[test]
fn one_color_out_of_range_darkens_no_other() {
    let model = parse("v 0 0 0 3 0 0.2\nv 1 0 0 1 1 1\nv 0 1 0 red green blue\nf 1 2 3");
    assert_eq!(colors(&model), [[255, 0, 51, 255], [255; 4], CLAY]);
}

#[test]
fn a_broken_line_or_point_spoils_no_face() {
    for stroke in ["l 1 0", "l 1 9", "p one"] {
        let (model, warnings) = Folder::new().read(format!("{SQUARE}\n{stroke}")).unwrap();
        assert_eq!(Vec::from_iter(model.parts.iter().map(|part| part.primitive)), [Primitive::Triangles]);
        assert!(matches!(&warnings[..], [only] if only.contains("broken lines and points")), "{warnings:?}");
    }
}
