//! Draws from arrays inside display lists.

use cullet::*;

use crate::support::*;

const MODES: [ListMode; 2] = [ListMode::Compile, ListMode::CompileAndExecute];

fn current_values(gl: &mut Context) -> Result<Vec<Value>> {
    let parameters = [
        Parameter::CURRENT_COLOR,
        Parameter::CURRENT_NORMAL,
        Parameter::CURRENT_SECONDARY_COLOR,
        Parameter::CURRENT_FOG_COORD,
        Parameter::CURRENT_TEXTURE_COORDS,
        Parameter::EDGE_FLAG,
    ];
    let mut values = parameters.into_iter().map(|parameter| gl.get(parameter)).collect::<Result<Vec<_>>>()?;
    values.push(gl.get_material(Face::Front, MaterialParameter::Diffuse)?);
    Ok(values)
}

#[test]
fn arrays_leave_every_current_value_alone() -> Result<()> {
    // Lists treat values that all vertices share in a way of their own.
    for (mode, last) in MODES.into_iter().flat_map(|mode| [(mode, 0.25), (mode, 0.5)]) {
        let scalars = [[0.25], [0.25], [0.25], [last]];
        let vectors = scalars.map(|[scalar]: [f32; 1]| [scalar; 3]);
        let flags = [last == 0.5, false, false, false];
        let vertices = Vertices::new(&SQUARE).colors(&vectors).normals(&vectors).secondary_colors(&vectors);
        let vertices = vertices.fog_coords(&scalars).tex_coords(0, &vectors).edge_flags(&flags);
        let gl = &mut context();
        gl.enable(Capability::ColorMaterial)?;
        gl.shade_model(ShadeModel::Flat)?;
        let before = current_values(gl)?;
        gl.new_list(1, mode)?;
        gl.draw(Primitive::Quads, &vertices)?;
        gl.end_list()?;
        assert_eq!(current_values(gl)?, before, "{mode:?}");
        gl.call_list(1)?;
        let grey = (256.0 * last) as u8;
        assert_filled(gl, [grey, grey, grey, 255]);
        assert_eq!(current_values(gl)?, before, "{mode:?}");
        primitive(gl, Primitive::Quads, &SQUARE)?;
        assert_filled(gl, WHITE);
    }
    Ok(())
}

/// Makes a call or draws the `place`th of 16 squares, as `choice` picks.
fn mixed_call(gl: &mut Context, place: u32, choice: u32) -> Result<()> {
    let [what, red, green, _] = choice.to_be_bytes();
    let (color, normal) = ([red & 0xc0, green & 0xc0, 255], [0.0, 0.0, f32::from(red) / 255.0]);
    let centre = [place % 4, place / 4].map(|cell| cell as f32 / 2.0 - 0.75);
    let corners = SQUARE.map(|[x, y]| [centre[0] + 0.2 * x, centre[1] + 0.2 * y]);
    let square = Vertices::new(&corners);
    match what % 10 {
        0 => gl.color(color),
        1 => gl.normal(normal),
        2 => gl.edge_flag(red < 128),
        3 | 4 => primitive(gl, Primitive::Quads, &corners)?,
        5 => gl.draw(Primitive::Quads, &square)?,
        6 => gl.draw(Primitive::Quads, &square.colors(&[color; 4]))?,
        7 => gl.draw_indexed(Primitive::Quads, &square.colors(&[color, [0; 3], color, [255; 3]]), &[1u8, 2, 3, 0])?,
        8 => gl.draw(Primitive::Polygon, &square.normals(&[normal; 4]).edge_flags(&[true, red < 128, true, true]))?,
        _ => {
            gl.begin(Primitive::Quads)?;
            corners.into_iter().for_each(|corner| gl.vertex(corner));
            gl.color(color);
            gl.end()?;
        }
    }
    Ok(())
}

#[test]
fn a_list_of_draws_and_vertex_calls_does_what_they_do() -> Result<()> {
    for seed in 0..200u32 {
        let step = |choice: &u32| Some(choice.wrapping_mul(1_664_525).wrapping_add(1_013_904_223));
        let choices = std::iter::successors(Some(seed.wrapping_mul(0x9e37_79b9)), step);
        let calls = |gl: &mut Context| {
            (0..16).zip(choices.clone()).try_for_each(|(place, choice)| mixed_call(gl, place, choice))
        };
        let outcome = |mode: Option<ListMode>| -> Result<_> {
            let gl = &mut context();
            gl.shade_model(ShadeModel::Flat)?;
            if seed % 2 == 0 {
                [Capability::Lighting, Capability::Light0, Capability::ColorMaterial]
                    .into_iter()
                    .try_for_each(|name| gl.enable(name))?;
            }
            if seed % 3 == 0 {
                gl.polygon_mode(Face::Front, PolygonMode::Line)?;
            }
            gl.color(GREEN);
            match mode {
                None => calls(gl)?,
                Some(mode) => gl.new_list(1, mode).and(calls(gl)).and(gl.end_list())?,
            }
            if mode == Some(ListMode::Compile) {
                gl.call_list(1)?;
            }
            Ok((picture(gl), current_values(gl)?))
        };
        let direct = outcome(None)?;
        assert!(direct.0.iter().any(|&pixel| pixel != BLANK));
        for mode in MODES {
            assert!(outcome(Some(mode))? == direct, "seed {seed}, {mode:?}");
        }
    }
    Ok(())
}

#[test]
fn draws_and_vertex_calls_in_a_row_are_one_draw() -> Result<()> {
    let gl = &mut context();
    let red_square = Vertices::new(&SQUARE).colors(&[RED; 4]);
    gl.new_list(1, ListMode::Compile)?;
    gl.draw(Primitive::Quads, &red_square)?;
    gl.color(GREEN);
    gl.draw(Primitive::TriangleFan, &red_square)?;
    primitive(gl, Primitive::Quads, &SQUARE)?;
    gl.end_list()?;
    gl.call_list(1)?;
    assert_filled(gl, GREEN);
    assert_eq!((gl.stats().draws, gl.stats().facets_submitted), (1, 6));
    Ok(())
}

#[test]
fn an_array_element_does_set_the_current_values() -> Result<()> {
    let gl = &mut context();
    gl.bind_buffer(BufferTarget::Array, 1)?;
    gl.buffer_data(BufferTarget::Array, &[RED], BufferUsage::StaticDraw)?;
    gl.array_pointer(ClientArray::Color, 4, ComponentType::UnsignedByte, 0, 0)?;
    gl.enable_client_state(ClientArray::Color)?;
    gl.new_list(1, ListMode::Compile).and(gl.array_element(0)).and(gl.end_list())?;
    gl.call_list(1)?;
    assert_eq!(floats(gl, Parameter::CURRENT_COLOR), [1.0, 0.0, 0.0, 1.0]);
    Ok(())
}
