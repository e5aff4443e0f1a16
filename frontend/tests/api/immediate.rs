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
