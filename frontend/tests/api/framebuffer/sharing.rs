//! Objects that one context changes while another has them bound.

use cullet::*;

use super::{BOTH, attach_new, bottom_row, clear_to, cover_at};
use crate::support::{BLANK, GREEN, RED, SQUARE, WHITE};
use crate::texture::{Rgba, rgba};

const FLAT: TextureTarget = TextureTarget::Texture2D;
const COLOR: AttachmentPoint = AttachmentPoint::Color0;

type Step = fn(&mut Context) -> Result<()>;

fn pair() -> Result<(Context, Context)> {
    let first = Context::builder(8, 8).build()?;
    let second = Context::builder(8, 8).share_with(&first).build()?;
    Ok((first, second))
}

fn one_texel(gl: &mut Context, color: Rgba) -> Result<()> {
    gl.bind_texture(FLAT, 1)?;
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, 0, rgba(1, 1), Some(&color))
}

fn attach_texture(gl: &mut Context) -> Result<()> {
    gl.bind_framebuffer(BOTH, 1)?;
    gl.framebuffer_texture_2d(BOTH, COLOR, ImageTarget::Texture2D, 1, 0)
}

fn drawn(gl: &mut Context) -> Result<Rgba> {
    cover_at(gl, 0.5)?;
    bottom_row(gl).map(|[pixel]| pixel)
}

/// One context runs `prepare` and then `observe`. Another runs `change` and is dropped. After a refresh, or after any
/// of `rebinds`, `observe` must give `expected`.
#[track_caller]
fn assert_shows(
    prepare: Step,
    change: Step,
    rebinds: &[Step],
    observe: fn(&mut Context) -> Result<Rgba>,
    expected: Rgba,
) -> Result<()> {
    let refresh: Step = |gl| {
        gl.refresh_shared_objects();
        Ok(())
    };
    for (way, pick_up) in [refresh].iter().chain(rebinds).enumerate() {
        let (mut gl, mut other) = pair()?;
        prepare(&mut gl)?;
        assert_ne!(observe(&mut gl).ok(), None);
        change(&mut other)?;
        other.finish()?;
        drop(other);
        pick_up(&mut gl)?;
        assert_eq!(observe(&mut gl)?, expected, "way {way}");
    }
    Ok(())
}

#[test]
fn a_changed_texture_shows() -> Result<()> {
    let prepare: Step = |gl| one_texel(gl, RED).and(gl.enable(Capability::Texture2D));
    let changes: [(Step, Rgba); 4] = [
        (|gl| one_texel(gl, GREEN), GREEN),
        (
            |gl| {
                gl.bind_texture(FLAT, 1).and(gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, [0, 0], rgba(1, 1), &GREEN))
            },
            GREEN,
        ),
        (|gl| gl.bind_texture(FLAT, 1).and(gl.tex_parameter(FLAT, TexParameter::BaseLevel, 1)), WHITE),
        (|gl| attach_texture(gl).and(gl.rect([-1.0; 2], [1.0; 2])), WHITE),
    ];
    for (change, expected) in changes {
        assert_shows(prepare, change, &[|gl| gl.bind_texture(FLAT, 1)], drawn, expected)?;
    }
    Ok(())
}

#[test]
fn drawing_goes_to_the_new_image_of_an_attachment() -> Result<()> {
    let rebind_framebuffer: Step = |gl| gl.bind_framebuffer(BOTH, 1);
    assert_shows(
        |gl| one_texel(gl, RED).and(attach_texture(gl)),
        |gl| one_texel(gl, GREEN),
        &[rebind_framebuffer, |gl| gl.bind_texture(FLAT, 1)],
        drawn,
        WHITE,
    )?;
    assert_shows(
        |gl| gl.bind_framebuffer(BOTH, 1).and(attach_new(gl, 1, COLOR, InternalFormat::Rgba8, 0)),
        |gl| gl.bind_renderbuffer(1).and(gl.renderbuffer_storage(InternalFormat::Rgba8, 4, 4)),
        &[rebind_framebuffer, |gl| gl.bind_renderbuffer(1)],
        drawn,
        WHITE,
    )
}

#[test]
fn a_changed_buffer_or_list_shows() -> Result<()> {
    const ARRAY: BufferTarget = BufferTarget::Array;
    let prepare: Step = |gl| {
        gl.bind_buffer(ARRAY, 1)?;
        gl.buffer_data(ARRAY, &[[0f32; 2]; 4], BufferUsage::StaticDraw)?;
        gl.array_pointer(ClientArray::Vertex, 2, ComponentType::Float, 0, 0)?;
        gl.enable_client_state(ClientArray::Vertex)
    };
    let observe = |gl: &mut Context| {
        gl.call_list(1)?;
        gl.draw_arrays(Primitive::Quads, 0, 4)?;
        bottom_row(gl).map(|[pixel]| pixel)
    };
    let change: Step = |gl| {
        gl.bind_buffer(ARRAY, 1)?;
        gl.buffer_sub_data(ARRAY, 0, &SQUARE)?;
        gl.new_list(1, ListMode::Compile)?;
        gl.color(GREEN);
        gl.end_list()
    };
    assert_shows(prepare, change, &[|gl| gl.bind_buffer(ARRAY, 1)], observe, GREEN)
}

#[test]
fn sampling_a_texture_early_does_not_lose_what_another_context_has_queued_for_it() -> Result<()> {
    let (mut gl, mut painter) = pair()?;
    one_texel(&mut gl, RED)?;
    gl.enable(Capability::Texture2D)?;
    attach_texture(&mut painter)?;
    painter.color(GREEN);
    cover_at(&mut painter, 0.5)?;
    painter.bind_framebuffer(BOTH, 0)?;
    drawn(&mut gl)?;
    painter.finish()?;
    gl.refresh_shared_objects();
    assert_eq!(drawn(&mut gl)?, GREEN);
    Ok(())
}

#[test]
fn a_context_that_starts_sharing_late_gets_what_was_queued_for_a_texture() -> Result<()> {
    let mut painter = Context::builder(8, 8).threads(2).build()?;
    one_texel(&mut painter, RED)?;
    attach_texture(&mut painter)?;
    painter.color(GREEN);
    cover_at(&mut painter, 0.5)?;
    painter.bind_framebuffer(BOTH, 0)?;
    cover_at(&mut painter, 0.5)?;

    let mut gl = Context::builder(8, 8).share_with(&painter).build()?;
    gl.bind_texture(FLAT, 1)?;
    gl.enable(Capability::Texture2D)?;
    drawn(&mut gl)?;
    painter.finish()?;
    gl.refresh_shared_objects();
    assert_eq!(drawn(&mut gl)?, GREEN);
    Ok(())
}

#[test]
fn a_shared_framebuffer_is_one_object_that_outlives_its_name() -> Result<()> {
    let (mut first, mut second) = pair()?;
    let name = first.gen_framebuffer()?;
    first.bind_shared_framebuffer(BOTH, name)?;
    attach_new(&mut first, 1, COLOR, InternalFormat::Rgba8, 0)?;
    clear_to(&mut first, RED)?;

    assert!(second.is_framebuffer(name)?);
    assert_ne!(second.gen_framebuffer()?, name);
    second.bind_framebuffer(BOTH, name)?;
    assert_eq!(bottom_row(&mut second)?, [RED]);
    attach_new(&mut second, 2, COLOR, InternalFormat::Rgba8, 0)?;
    second.delete_framebuffers(&[name])?;

    first.refresh_shared_objects();
    assert!(!first.is_framebuffer(name)?);
    assert_eq!(bottom_row(&mut first)?, [BLANK]);
    assert_eq!(drawn(&mut first)?, WHITE);
    assert_eq!(first.get(Parameter::DRAW_FRAMEBUFFER_BINDING)?, name.into());
    Ok(())
}

#[test]
fn other_framebuffers_of_one_name_are_apart() -> Result<()> {
    let (mut first, mut second) = pair()?;
    first.bind_framebuffer(BOTH, 1)?;
    attach_new(&mut first, 1, COLOR, InternalFormat::Rgba8, 0)?;
    assert!(!second.is_framebuffer(1)?);
    second.bind_framebuffer(BOTH, 1)?;
    assert_eq!(second.check_framebuffer_status(BOTH)?, FramebufferStatus::MissingAttachment);
    second.delete_framebuffers(&[1])?;
    assert!(first.is_framebuffer(1)?);
    assert_ne!(first.gen_framebuffer()?, 1);
    Ok(())
}

#[test]
fn finish_returns_the_failure_of_vertices_that_were_waiting() -> Result<()> {
    let (mut gl, mut other) = pair()?;
    gl.bind_framebuffer(BOTH, 1)?;
    attach_new(&mut gl, 1, COLOR, InternalFormat::Rgba8, 0)?;
    gl.begin(Primitive::Points)?;
    gl.vertex([0.0; 2]);
    other.bind_renderbuffer(1)?;
    other.renderbuffer_storage(InternalFormat::Rgba8, 0, 0)?;
    gl.refresh_shared_objects();
    gl.end()?;

    // The call that draws them is not at fault, and takes effect.
    gl.enable(Capability::Blend)?;
    assert!(gl.is_enabled(Capability::Blend)?);
    assert_eq!(gl.finish().unwrap_err().code(), ErrorCode::InvalidFramebufferOperation);
    gl.finish()?;
    assert_eq!(gl.get_error().map(|error| error.code()), Some(ErrorCode::InvalidFramebufferOperation));
    Ok(())
}
