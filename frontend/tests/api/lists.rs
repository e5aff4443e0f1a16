//! Display lists.

use cullet::*;

use crate::support::*;

fn compile(gl: &mut Context, name: u32, calls: impl FnOnce(&mut Context) -> Result<()>) -> Result<()> {
    gl.new_list(name, ListMode::Compile)?;
    calls(gl)?;
    gl.end_list()
}

/// Makes one of the vertex calls, as `choice` picks. Some are out of order, and fail.
fn vertex_call(gl: &mut Context, is_open: &mut bool, choice: u32) {
    let [what, a, b, c] = choice.to_be_bytes();
    match what % 32 {
        0..4 => {
            let _ = if *is_open { gl.end() } else { gl.begin(Primitive::try_from(u32::from(a % 10)).unwrap()) };
            *is_open = !*is_open;
        }
        4 | 5 => gl.color([a, b, c]),
        6 => gl.color(RED),
        7 => gl.edge_flag(a < 128),
        8 => gl.secondary_color([a, b, c]),
        _ => gl.vertex([a, b].map(|byte| f32::from(byte % 8) / 4.0 - 0.9)),
    }
}

#[test]
fn a_list_does_what_its_calls_do() {
    let mut pictures_with_pixels = 0;
    for seed in 0..300u32 {
        let step = |choice: &u32| Some(choice.wrapping_mul(1_664_525).wrapping_add(1_013_904_223));
        let choices: Vec<u32> = std::iter::successors(Some(seed.wrapping_mul(0x9e37_79b9)), step).take(100).collect();
        // The list is the middle part, so it may start or end inside a primitive, and inherits attributes.
        let [direct, listed] = [false, true].map(|uses_list| {
            let (mut gl, mut is_open) = (context(), false);
            let mut make = |gl: &mut Context, choices: &[u32]| {
                choices.iter().for_each(|&choice| vertex_call(gl, &mut is_open, choice))
            };
            gl.shade_model(ShadeModel::Flat).unwrap();
            gl.enable(Capability::ColorSum).unwrap();
            gl.polygon_mode(Face::Back, PolygonMode::Line).unwrap();
            make(&mut gl, &choices[..20]);
            if uses_list {
                let mut maker = Context::builder(1, 1).share_with(&gl).build().unwrap();
                maker.new_list(1, ListMode::Compile).unwrap();
                make(&mut maker, &choices[20..80]);
                maker.end_list().unwrap();
                gl.call_list(1).unwrap();
            } else {
                make(&mut gl, &choices[20..80]);
            }
            make(&mut gl, &choices[80..]);
            let _ = gl.end();
            (picture(&mut gl), [Parameter::CURRENT_COLOR, Parameter::EDGE_FLAG].map(|name| gl.get(name)))
        });
        assert!(direct == listed, "seed {seed}");
        pictures_with_pixels += usize::from(direct.0.iter().any(|&pixel| pixel != BLANK));
    }
    assert!(pictures_with_pixels > 250);
}

#[test]
fn primitives_in_a_row_are_one_draw() -> Result<()> {
    let gl = &mut context();
    compile(gl, 1, |gl| {
        for (kind, color) in [(Primitive::Quads, RED), (Primitive::TriangleStrip, WHITE), (Primitive::Polygon, GREEN)] {
            gl.color(color);
            primitive(gl, kind, &SQUARE)?;
        }
        Ok(())
    })?;
    assert_eq!(floats(gl, Parameter::CURRENT_COLOR), [1.0; 4]);
    gl.call_list(1)?;
    assert_filled(gl, GREEN);
    assert_eq!((gl.stats().draws, gl.stats().facets_submitted), (1, 6));
    Ok(())
}

#[test]
fn cull_state_records_and_replays() -> Result<()> {
    let gl = &mut context();
    compile(gl, 1, |gl| gl.enable(Capability::CullFace).and(gl.cull_face(Face::Front)))?;
    assert!(!gl.is_enabled(Capability::CullFace)?);
    gl.call_list(1)?;
    primitive(gl, Primitive::Quads, &SQUARE)?;
    assert_eq!(gl.stats().facets_culled, 2);
    Ok(())
}

#[test]
fn a_call_made_of_calls_is_recorded_once() -> Result<()> {
    let gl = &mut context();
    compile(gl, 1, |gl| gl.translate([1.0, 0.0, 0.0]))?;
    gl.new_list(2, ListMode::CompileAndExecute)?;
    gl.call_list(1)?;
    gl.ortho(-2.0, 0.0, -1.0, 1.0, 1.0, -1.0)?;
    assert_eq!(integers(gl, Parameter::LIST_INDEX), [2]);
    gl.end_list()?;
    gl.call_list(2)?;
    assert_eq!(floats(gl, Parameter::MODELVIEW_MATRIX)[12], 4.0);
    Ok(())
}

#[test]
fn a_list_keeps_the_vertices_of_a_draw() -> Result<()> {
    let gl = &mut context();
    compile(gl, 1, |gl| gl.draw(Primitive::Quads, &Vertices::new(&SQUARE).colors(&[GREEN; 4])))?;
    gl.call_list(1)?;
    gl.delete_lists(1, 1)?;
    assert_filled(gl, GREEN);
    Ok(())
}

#[test]
fn lists_that_call_themselves_end() -> Result<()> {
    let gl = &mut context();
    compile(gl, 1, |gl| gl.translate([1.0, 0.0, 0.0]).and(gl.call_list(1)))?;
    compile(gl, 2, |gl| gl.call_list(2).and(gl.call_lists(&[2, 2])))?;
    gl.call_lists(&[2, 1])?;
    assert_eq!(floats(gl, Parameter::MODELVIEW_MATRIX)[12], floats(gl, Parameter::MAX_LIST_NESTING)[0]);
    Ok(())
}

#[test]
fn lists_that_multiply_their_calls_end_with_an_error() -> Result<()> {
    let gl = &mut context();
    (1..60).try_for_each(|name| compile(gl, name, |gl| gl.call_lists(&[name + 1; 2])))?;
    compile(gl, 60, |gl| gl.call_lists(&[0; 1000]))?;
    assert_fails(gl, ErrorCode::OutOfMemory, |gl| gl.call_list(1));
    gl.call_list(55)
}

#[test]
fn offsets_count_from_the_base() -> Result<()> {
    let gl = &mut context();
    compile(gl, 299, |gl| gl.translate([1.0, 0.0, 0.0]))?;
    compile(gl, 558, |gl| gl.translate([10.0, 0.0, 0.0]))?;
    gl.list_base(300)?;
    gl.call_encoded_lists(ListNameType::Byte, &[0xff])?;
    gl.call_encoded_lists(ListNameType::ThreeBytes, &[0, 1, 2, 0])?;
    assert_eq!(floats(gl, Parameter::MODELVIEW_MATRIX)[12], 11.0);
    Ok(())
}

#[test]
fn a_billion_names_cost_no_more_than_one() -> Result<()> {
    let mut gl = context();
    let first = gl.gen_lists(3_000_000_000)?;
    assert!(gl.is_list(first + 2_999_999_999)? && !gl.is_list(first + 3_000_000_000)?);
    assert_eq!(gl.gen_lists(3_000_000_000)?, 0);
    gl.delete_lists(first, u32::MAX)?;
    assert!(!gl.is_list(first)?);
    Ok(())
}

#[test]
fn a_failed_begin_or_rectangle_leaves_the_primitive_around_it_whole() -> Result<()> {
    let misplaced: [fn(&mut Context) -> Result<()>; 3] = [
        |gl| gl.begin(Primitive::Points),
        |gl| gl.rect([0.0; 2], [0.0; 2]),
        |gl| gl.draw(Primitive::Points, &Vertices::new(&SQUARE)),
    ];
    for call in misplaced {
        let gl = &mut context();
        compile(gl, 1, |gl| {
            gl.begin(Primitive::Quads).and(call(gl))?;
            SQUARE.into_iter().for_each(|corner| gl.vertex(corner));
            gl.end()
        })?;
        assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.call_list(1));
        assert_filled(gl, WHITE);
    }
    Ok(())
}

#[test]
fn a_list_goes_on_where_it_was_after_each_list_that_it_calls() -> Result<()> {
    let gl = &mut context();
    // Puts a digit before those of the translation along x.
    let prepend = |gl: &mut Context, digit: f32| gl.translate([digit, 0.0, 0.0]).and(gl.scale([10.0, 1.0, 1.0]));
    compile(gl, 1, |gl| prepend(gl, 1.0).and(gl.list_base(1)))?;
    compile(gl, 2, |gl| prepend(gl, 2.0))?;
    compile(gl, 3, |gl| gl.call_lists(&[1, 9, 2]).and(gl.call_lists(&[1])).and(prepend(gl, 3.0)))?;
    compile(gl, 4, |gl| gl.call_list(3).and(prepend(gl, 4.0)))?;
    gl.call_list(4)?;
    assert_eq!(crate::support::floats(gl, Parameter::MODELVIEW_MATRIX)[12], 43221.0);
    Ok(())
}

#[test]
fn a_list_that_has_been_called_can_be_replaced_and_deleted_by_any_context() -> Result<()> {
    let gl = &mut context();
    let color_from_list = |gl: &mut Context| {
        gl.color([0.0; 4]);
        gl.call_list(7).unwrap();
        floats(gl, Parameter::CURRENT_COLOR)[0]
    };
    let define = |gl: &mut Context, red: f32| {
        compile(gl, 7, |gl| {
            gl.color([red; 3]);
            Ok(())
        })
    };
    for red in [0.25, 0.5] {
        define(gl, red)?;
        assert_eq!(color_from_list(gl), red);
    }
    gl.delete_lists(5, 3)?;
    assert_eq!(color_from_list(gl), 0.0);
    define(gl, 0.75)?;
    assert_eq!(color_from_list(gl), 0.75);
    define(&mut Context::builder(1, 1).share_with(gl).build()?, 1.0)?;
    assert_eq!(color_from_list(gl), 1.0);
    Ok(())
}

#[test]
fn an_indexed_draw_in_a_list_is_the_same_however_far_apart_its_indices_lie() -> Result<()> {
    let positions: Vec<[f32; 2]> =
        (0..400).map(|at| [at * 7 % 11, at * 5 % 13].map(|x| x as f32 / 6.0 - 1.0)).collect();
    let colors: Vec<[u8; 4]> = (0..400u32).map(|at| at.wrapping_mul(0x9e37_79b9).to_le_bytes()).collect();
    let draws = |gl: &mut Context| {
        let vertices = Vertices::new(&positions).colors(&colors);
        gl.draw_indexed(Primitive::Triangles, &vertices, &[9u16, 4, 5, 5, 4, 8, 7])?;
        gl.draw_indexed(Primitive::Triangles, &vertices, &[399u16, 2, 170])?;
        gl.draw_indexed(Primitive::Triangles, &vertices, &[21u16, 23, 22])?;
        gl.draw_indexed(Primitive::Triangles, &vertices, &[31u16, 33, 30, 31, 32, 35])
    };
    let listed = picture_of(|gl| compile(gl, 1, draws).and_then(|()| gl.call_list(1)));
    assert!(listed.iter().any(|&pixel| pixel != BLANK));
    assert!(listed == picture_of(draws));
    Ok(())
}
