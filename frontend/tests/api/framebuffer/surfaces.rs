//! Default framebuffers that no one context owns.

use cullet::*;

use super::{BOTH, attach_new, bottom_row, clear_to, cover_at, first_depth};
use crate::support::{BLANK, GREEN, RED, WHITE, assert_fails, integers};
use crate::texture::{Rgba, rgba};

pub fn context_on(surface: &Surface) -> Result<Context> {
    let mut gl = Context::builder(0, 0).surfaceless(true).build()?;
    gl.set_surfaces(Some(surface), Some(surface))?;
    Ok(gl)
}

/// The colour of every pixel.
#[track_caller]
pub fn fill_of(surface: &Surface, buffer: SurfaceBuffer) -> Rgba {
    let mut pixels = vec![[1; 4]; surface.size().iter().product::<u32>() as usize];
    assert_eq!(surface.read(buffer, FrameLayout::default(), pixels.as_flattened_mut()), Ok(surface.size()));
    assert!(pixels.iter().all(|&pixel| pixel == pixels[0]), "the pixels differ");
    pixels[0]
}

#[test]
fn without_a_surface_only_framebuffer_objects_work() -> Result<()> {
    let mut released = Context::builder(8, 8).build()?;
    cover_at(&mut released, 0.5)?;
    released.set_surfaces(None, None)?;
    for gl in [&mut released, &mut Context::builder(8, 8).surfaceless(true).build()?] {
        assert_eq!(gl.check_framebuffer_status(BOTH)?, FramebufferStatus::Undefined);
        assert_eq!((gl.size(), integers(gl, Parameter::RED_BITS)), ([0, 0], vec![0]));
        let code = ErrorCode::InvalidFramebufferOperation;
        assert_fails(gl, code, |gl| gl.clear(BufferMask::COLOR));
        assert_fails(gl, code, |gl| gl.begin(Primitive::Points));
        assert_fails(gl, code, |gl| gl.draw_pixels(rgba(1, 1), &RED));
        assert_fails(gl, code, bottom_row::<1>);
        assert_fails(gl, code, |gl| gl.read_frame_to_vec(FrameLayout::default()));

        gl.bind_framebuffer(BOTH, 1)?;
        attach_new(gl, 1, AttachmentPoint::Color0, InternalFormat::Rgba8, 0)?;
        gl.viewport(0, 0, 8, 8)?;
        cover_at(gl, 0.5)?;
        assert_eq!(bottom_row(gl)?, [WHITE]);
    }
    Ok(())
}

#[test]
fn the_first_surface_sets_the_viewport_and_each_has_its_own_buffers() -> Result<()> {
    let plain = Context::builder(5, 3).depth(DepthBuffer::None).build_surface()?;
    let rich = Context::builder(9, 9).stencil(true).samples(4).accumulation(true).double_buffered(true);
    let gl = &mut context_on(&plain)?;
    let names = [Parameter::DEPTH_BITS, Parameter::STENCIL_BITS, Parameter::SAMPLES, Parameter::ACCUM_RED_BITS];
    assert_eq!(names.map(|name| integers(gl, name)[0]), [0; 4]);
    assert_eq!(gl.get(Parameter::DRAW_BUFFER)?, ColorBuffer::Front.into());
    gl.set_surfaces(Some(&rich.build_surface()?), Some(&plain))?;
    assert_eq!(names.map(|name| integers(gl, name)[0]), [24, 8, 4, 16]);
    assert_eq!(gl.get(Parameter::DRAW_BUFFER)?, ColorBuffer::Back.into());
    assert_eq!([integers(gl, Parameter::VIEWPORT), integers(gl, Parameter::SCISSOR_BOX)], [[0, 0, 5, 3]; 2]);
    assert_fails(gl, ErrorCode::InvalidOperation, |gl| gl.accum(AccumOp::Load, 1.0));
    Ok(())
}

#[test]
fn the_draw_and_the_read_surface_may_differ() -> Result<()> {
    let [from, to] = [(); 2].map(|()| Context::builder(4, 4).build_surface().unwrap());
    let gl = &mut context_on(&from)?;
    cover_at(gl, 0.5)?;
    gl.set_surfaces(Some(&to), Some(&from))?;
    clear_to(gl, RED)?;
    assert_eq!((bottom_row(gl)?, fill_of(&to, SurfaceBuffer::Front)), ([WHITE], RED));
    gl.window_pos([0, 0])?;
    gl.copy_pixels(0, 0, 4, 4, PixelKind::Color)?;
    assert_eq!(fill_of(&to, SurfaceBuffer::Front), WHITE);
    Ok(())
}

#[test]
fn contexts_on_one_surface_share_its_depths_and_its_accumulation() -> Result<()> {
    let surface = Context::builder(4, 4).accumulation(true).build_surface()?;
    let (first, second) = (&mut context_on(&surface)?, &mut context_on(&surface)?);
    first.enable(Capability::DepthTest)?;
    first.color(GREEN);
    cover_at(first, 0.0)?;
    first.accum(AccumOp::Load, 1.0)?;
    clear_to(second, BLANK)?;
    second.accum(AccumOp::Return, 1.0)?;
    assert_eq!((bottom_row(second)?, first_depth(second)?), ([GREEN], 0.0));
    Ok(())
}

#[test]
fn a_context_follows_a_resize() -> Result<()> {
    let surface = Context::builder(4, 4).build_surface()?;
    let gl = &mut context_on(&surface)?;
    gl.viewport(0, 0, 200, 200)?;
    for size in [[130, 70], [3, 2]] {
        gl.finish()?;
        surface.resize(size[0], size[1])?;
        cover_at(gl, 0.5)?;
        gl.finish()?;
        assert_eq!((gl.size(), fill_of(&surface, SurfaceBuffer::Front)), (size, WHITE));
    }
    assert_eq!(surface.resize(1, 16385).unwrap_err().code(), ErrorCode::InvalidValue);
    let short = surface.read(SurfaceBuffer::Front, FrameLayout::default(), &mut [0; 23]);
    assert_eq!(short.unwrap_err().code(), ErrorCode::InvalidOperation);
    Ok(())
}

#[test]
fn threads_may_draw_resize_swap_and_read_at_once() -> Result<()> {
    let surface = &Context::builder(70, 70).stencil(true).accumulation(true).double_buffered(true).build_surface()?;
    let work = |buffer| {
        let gl = &mut context_on(surface)?;
        gl.set_backend(Backend::Interpreter)?;
        gl.draw_buffer(buffer)?;
        gl.window_pos([0, 0])?;
        for round in 0..60 {
            gl.set_enabled(Capability::DepthTest, round % 2 == 0)?;
            gl.clear(BufferMask::all())?;
            cover_at(gl, 0.5)?;
            gl.copy_pixels(1, 1, 70, 70, PixelKind::Color)?;
            gl.blit_framebuffer([0, 0, 30, 30], [0, 0, 70, 70], BufferMask::COLOR, TextureFilter::Linear)?;
            gl.accum(AccumOp::Load, 1.0)?;
            gl.accum(AccumOp::Return, 1.0)?;
        }
        gl.finish()
    };
    std::thread::scope(|scope| {
        let threads = [ColorBuffer::Back, ColorBuffer::FrontAndBack].map(|buffer| scope.spawn(move || work(buffer)));
        for side in
            [70, 3, 0, 66].into_iter().cycle().take_while(|_| !threads.iter().all(|thread| thread.is_finished()))
        {
            surface.resize(side, side)?;
            surface.swap_buffers();
            assert_eq!(surface.read(SurfaceBuffer::Front, FrameLayout::default(), &mut [0; 4 * 70 * 70])?, [side; 2]);
            std::thread::sleep(std::time::Duration::from_micros(100));
        }
        threads.into_iter().try_for_each(|thread| thread.join().unwrap())
    })
}
