//! Primitives that are given a vertex at a time.

use cullet::*;

use crate::support::*;

/// Scattered, and the same on every run.
fn scatter(count: u32) -> (Vec<[f32; 2]>, Vec<[u8; 4]>) {
    let vertex = |index: u32| {
        let bytes = index.wrapping_mul(0x9e37_79b9).rotate_left(9).wrapping_mul(0x85eb_ca6b).to_le_bytes();
        ([bytes[2], bytes[3]].map(|byte| f32::from(byte) / 127.5 - 1.0), bytes)
    };
    (1..=count).map(vertex).unzip()
}

#[test]
fn a_long_primitive_draws_as_it_does_from_a_slice() {
    let (positions, colors) = scatter(7001);
    for kind in (0..10).map(|value| Primitive::try_from(value).unwrap()) {
        // With exclusive or, a primitive that is lost, doubled or turned over shows.
        let prepare = |gl: &mut Context| {
            gl.logic_op(LogicOp::Xor)?;
            gl.line_stipple(1, 0x0f35)?;
            gl.shade_model(ShadeModel::Flat)?;
            [Capability::ColorLogicOp, Capability::CullFace, Capability::LineStipple]
                .into_iter()
                .try_for_each(|on| gl.enable(on))
        };
        let expected = picture_of(|gl| prepare(gl).and(gl.draw(kind, &Vertices::new(&positions).colors(&colors))));
        let actual = picture_of(|gl| {
            prepare(gl)?;
            gl.begin(kind)?;
            for (&position, &color) in positions.iter().zip(&colors) {
                gl.color(color);
                gl.vertex(position);
            }
            gl.end()
        });
        assert!(expected.iter().any(|&pixel| pixel != BLANK), "{kind:?}");
        assert!(actual == expected, "{kind:?}");
    }
}

#[test]
fn primitives_in_a_row_are_one_draw_and_keep_their_colours() -> Result<()> {
    let gl = &mut context();
    gl.rect([-1.0, -1.0], [1.0, 1.0])?;
    gl.color(RED);
    gl.rect([-1.0, 0.0], [0.0, 1.0])?;
    gl.rect([0.0, -1.0], [1.0, 0.0])?;
    gl.color(GREEN);
    let pixels = picture(gl);
    assert_eq!([pixels[0], pixels[SIDE - 1], pixels[SIDE * SIDE - 1]], [RED, WHITE, RED]);
    assert_eq!(gl.stats().draws, 1);
    assert_eq!(floats(gl, Parameter::CURRENT_COLOR), [0.0, 1.0, 0.0, 1.0]);
    Ok(())
}

#[test]
fn spare_vertices_do_not_join_the_next_primitive() -> Result<()> {
    let gl = &mut context();
    primitive(gl, Primitive::Quads, &SQUARE[..2])?;
    primitive(gl, Primitive::Quads, &SQUARE[2..])?;
    assert_filled(gl, BLANK);
    Ok(())
}

#[test]
fn a_material_may_change_between_vertices() -> Result<()> {
    let gl = &mut context();
    gl.enable(Capability::Lighting)?;
    gl.light_model(LightModelParameter::Ambient, [0.0; 4])?;
    gl.begin(Primitive::Quads)?;
    for (emission, top) in [([1.0, 0.0, 0.0, 1.0], 1.0), ([0.0, 1.0, 0.0, 1.0], 0.0)] {
        gl.material(Face::Front, MaterialParameter::Emission, emission)?;
        SQUARE.iter().for_each(|&[x, y]| gl.vertex([x, y.min(top)]));
    }
    gl.end()?;
    let pixels = picture(gl);
    assert_eq!([pixels[0], pixels[SIDE * SIDE - 1]], [RED, GREEN]);
    Ok(())
}

/// Thousands of primitives of all kinds and of up to 130 vertices, with attributes that change at any time.
fn many_primitives(gl: &mut Context, after_each: impl Fn(&mut Context) -> Result<()>) -> Result<()> {
    let (positions, choices) = scatter(30_000);
    let mut vertices = positions.into_iter().zip(choices.iter().copied());
    for (index, &[kind, len, ..]) in choices.iter().enumerate().take(2000) {
        // Long stretches have triangles of any sort, and others lines of any sort.
        let kind = match index / 500 {
            0 | 2 => 4 + kind % 6,
            1 => 1 + kind % 3,
            _ => kind % 10,
        };
        gl.begin(Primitive::try_from(u32::from(kind))?)?;
        for ([x, y], choice) in vertices.by_ref().take(if len > 253 { 130 } else { usize::from(len % 16) }) {
            match choice[0] % 8 {
                0 => gl.color(choice),
                1 => gl.secondary_color([choice[1], choice[2], choice[3]]),
                2 if index % 400 > 300 => gl.normal([x, y, 1.0]),
                3 if index % 400 > 350 => gl.edge_flag(choice[1] < 128),
                _ => {}
            }
            if choice[1] == 0 { gl.vertex([x, y, 0.0, 2.0]) } else { gl.vertex([x, y]) }
        }
        gl.end()?;
        after_each(gl)?;
    }
    Ok(())
}

#[test]
fn primitives_that_go_together_draw_as_they_do_alone() -> Result<()> {
    for (shading, mode, is_stippled) in [
        (ShadeModel::Flat, PolygonMode::Fill, false),
        (ShadeModel::Smooth, PolygonMode::Fill, true),
        (ShadeModel::Flat, PolygonMode::Line, false),
    ] {
        let draw = |calls: &dyn Fn(&mut Context) -> Result<()>| -> Result<_> {
            let gl = &mut context();
            gl.logic_op(LogicOp::Xor)?;
            gl.shade_model(shading)?;
            gl.polygon_mode(Face::Front, mode)?;
            gl.line_stipple(1, 0x0f35)?;
            gl.set_enabled(Capability::LineStipple, is_stippled)?;
            for capability in [Capability::ColorLogicOp, Capability::CullFace, Capability::ColorSum] {
                gl.enable(capability)?;
            }
            calls(gl)?;
            Ok(((picture(gl), floats(gl, Parameter::CURRENT_COLOR)), gl.stats().draws))
        };
        let (alone, all_draws) = draw(&|gl| many_primitives(gl, Context::finish))?;
        let (together, fewer_draws) = draw(&|gl| many_primitives(gl, |_| Ok(())))?;
        let (listed, _) = draw(&|gl| {
            gl.new_list(1, ListMode::Compile)?;
            many_primitives(gl, |_| Ok(()))?;
            gl.end_list()?;
            gl.call_list(1)
        })?;
        assert!(together == alone && listed == alone, "{shading:?} {mode:?}");
        assert!(mode != PolygonMode::Fill || fewer_draws < all_draws / 2, "{fewer_draws} of {all_draws}");
    }
    Ok(())
}

#[test]
fn a_current_value_that_changes_the_key_is_noticed_with_nothing_else_changed() -> Result<()> {
    let gl = &mut context();
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    gl.material(Face::Front, MaterialParameter::AmbientAndDiffuse, [0.0, 0.0, 0.0, 1.0])?;
    // A black specular colour leaves highlights out of the key.
    for (specular, color) in [([0.0, 0.0, 0.0, 1.0], [0, 0, 0, 255]), ([1.0, 0.0, 0.0, 1.0], RED)] {
        gl.material(Face::Front, MaterialParameter::Specular, specular)?;
        gl.rect([-1.0; 2], [1.0; 2])?;
        assert_filled(gl, color);
    }
    Ok(())
}
