//! Surfaces with a front and a back buffer.

use cullet::SurfaceBuffer::{Back, Front};
use cullet::*;

use super::surfaces::{context_on, fill_of};
use super::{BOTH, attach_new, bottom_row, clear_to, cover_at, first_stencil};
use crate::support::{BLANK, GREEN, RED, SQUARE, WHITE};
use crate::texture::{Rgba, rgba};

type Step = fn(&mut Context) -> Result<()>;

fn window(samples: u32) -> Result<(Surface, Context)> {
    let builder = Context::builder(4, 4).stencil(true).accumulation(true).samples(samples).double_buffered(true);
    let surface = builder.build_surface()?;
    context_on(&surface).map(|gl| (surface, gl))
}

fn front_and_back(gl: &mut Context, surface: &Surface) -> Result<[Rgba; 2]> {
    gl.finish()?;
    Ok([Front, Back].map(|buffer| fill_of(surface, buffer)))
}

#[test]
fn drawing_starts_in_the_back_and_a_swap_shows_it() -> Result<()> {
    for samples in [1, 4] {
        let (surface, mut gl) = window(samples)?;
        assert_eq!(gl.get(Parameter::DOUBLEBUFFER)?, true.into());
        assert_eq!([gl.get(Parameter::DRAW_BUFFER)?, gl.get(Parameter::READ_BUFFER)?], [ColorBuffer::Back.into(); 2]);
        cover_at(&mut gl, 0.5)?;
        let mut pixels = [BLANK; 16];
        gl.read_surface(&surface, Back, FrameLayout::default(), pixels.as_flattened_mut())?;
        assert_eq!((pixels, fill_of(&surface, Front)), ([WHITE; 16], BLANK));
        surface.swap_buffers();
        clear_to(&mut gl, RED)?;
        assert_eq!(front_and_back(&mut gl, &surface)?, [WHITE, RED]);
        assert_eq!(bottom_row(&mut gl)?, [RED]);
        gl.read_buffer(ColorBuffer::Front)?;
        assert_eq!(bottom_row(&mut gl)?, [WHITE]);
    }
    Ok(())
}

#[test]
fn the_back_keeps_its_picture_after_a_swap() -> Result<()> {
    let steps: [(Step, [Rgba; 2]); 6] = [
        (|_| Ok(()), [GREEN, GREEN]),
        (|gl| gl.clear(BufferMask::DEPTH), [GREEN, GREEN]),
        (|gl| gl.color_mask([true, false, false, false]).and(clear_to(gl, RED)), [GREEN, [255, 255, 0, 255]]),
        (|gl| gl.enable(Capability::ScissorTest).and(gl.scissor(0, 0, 0, 0)).and(clear_to(gl, RED)), [GREEN, GREEN]),
        (|gl| gl.draw_buffer(ColorBuffer::Front).and(clear_to(gl, RED)), [RED, GREEN]),
        (
            |gl| gl.enable(Capability::ColorLogicOp).and(gl.logic_op(LogicOp::Xor)).and(cover_at(gl, 0.5)),
            [GREEN, BLANK],
        ),
    ];
    for (index, (step, expected)) in steps.into_iter().enumerate() {
        let (surface, mut gl) = window(1)?;
        clear_to(&mut gl, RED)?;
        surface.swap_buffers();
        gl.color(GREEN);
        cover_at(&mut gl, 0.5)?;
        gl.finish()?;
        (0..=index % 2).for_each(|_| surface.swap_buffers());
        step(&mut gl)?;
        assert_eq!(front_and_back(&mut gl, &surface)?, expected, "step {index}");
    }
    Ok(())
}

#[test]
fn every_way_of_writing_reaches_both_buffers() -> Result<()> {
    let ways: [Step; 6] = [
        |gl| clear_to(gl, WHITE),
        |gl| cover_at(gl, 0.5),
        |gl| gl.draw_pixels(rgba(4, 4), &[255; 64]),
        |gl| gl.bitmap(4, 4, [0.0; 2], [0.0; 2], &[255; 16]),
        |gl| gl.accum(AccumOp::Add, 1.0).and(gl.accum(AccumOp::Return, 1.0)),
        |gl| {
            gl.bind_framebuffer(BOTH, 1)?;
            attach_new(gl, 1, AttachmentPoint::Color0, InternalFormat::Rgba8, 0)?;
            clear_to(gl, WHITE)?;
            gl.bind_framebuffer(FramebufferTarget::Draw, 0)?;
            gl.blit_framebuffer([0, 0, 4, 4], [0, 0, 4, 4], BufferMask::COLOR, TextureFilter::Nearest)
        },
    ];
    for (index, write) in ways.into_iter().enumerate() {
        for buffer in [ColorBuffer::FrontAndBack, ColorBuffer::Left] {
            let (surface, mut gl) = window(1)?;
            gl.draw_buffer(buffer)?;
            write(&mut gl)?;
            assert_eq!(front_and_back(&mut gl, &surface)?, [WHITE; 2], "way {index}");
        }
    }
    Ok(())
}

#[test]
fn a_draw_to_both_buffers_is_tested_once_and_blended_with_each() -> Result<()> {
    let (surface, mut gl) = window(1)?;
    clear_to(&mut gl, RED)?;
    gl.draw_buffer(ColorBuffer::FrontAndBack)?;
    [Capability::DepthTest, Capability::StencilTest, Capability::Blend].into_iter().try_for_each(|on| gl.enable(on))?;
    gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Increment)?;
    gl.blend_func(BlendFactor::One, BlendFactor::One)?;
    gl.begin_query(QueryTarget::SamplesPassed, 1)?;
    // In one draw, the first square hides the second.
    gl.begin(Primitive::Quads)?;
    for (color, z) in [(GREEN, 0.0), (WHITE, 0.5)] {
        gl.color(color);
        SQUARE.into_iter().for_each(|[x, y]| gl.vertex([x, y, z]));
    }
    gl.end()?;
    gl.end_query(QueryTarget::SamplesPassed)?;
    assert_eq!(front_and_back(&mut gl, &surface)?, [GREEN, [255, 255, 0, 255]]);
    assert_eq!((first_stencil(&mut gl)?, gl.get_query_object(1, QueryObjectParameter::Result)?), (1, 16));
    Ok(())
}

#[test]
fn only_writing_to_the_front_marks_it_as_changed() -> Result<()> {
    let (_, mut gl) = window(1)?;
    for (buffer, is_front) in [(ColorBuffer::Back, false), (ColorBuffer::Front, true), (ColorBuffer::Left, true)] {
        gl.draw_buffer(buffer)?;
        for _ in 0..2 {
            cover_at(&mut gl, 0.5)?;
            assert_eq!([gl.take_front_changed()?, gl.take_front_changed()?], [is_front, false]);
        }
    }
    let mut single = Context::builder(4, 4).build()?;
    single.draw_buffer(ColorBuffer::Back)?;
    clear_to(&mut single, RED)?;
    assert!(single.take_front_changed()?);
    Ok(())
}
