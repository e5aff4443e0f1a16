//! What is drawn into: the window, renderbuffers and textures.

use cullet::{
    AttachmentPoint, BufferMask, Capability, ColorBuffer, CompareFunc, Context, ContextBuilder, DepthBuffer, Face,
    FramebufferTarget, ImageTarget, InternalFormat, PixelFormat, PixelLayout, PixelType, PolygonMode, Result,
    TextureFilter, TextureTarget,
};

use super::{Scene, draws, textures, transform};
use crate::Choices;

/// Framebuffer objects that stand in for the window.
#[derive(Clone, Copy)]
pub(super) struct Offscreen {
    /// Textures for colour and depth are attached to this one.
    resolved: u32,
    /// This one is drawn into. It is another if it is multisampled.
    drawn: u32,
    textures: [u32; 2],
}

/// The interpreter's time goes by the pixels, so most targets are tiny, or cross the borders of tiles in a thin band.
fn size(choices: &mut Choices) -> [u32; 2] {
    let mut side = |range| choices.within(range) as u32;
    match side(0..=63) {
        // Far from the origin, the rasterizer's integers and floats have the least to spare.
        0 => [[16384, 1], [1, 8191]][side(0..=1) as usize],
        1 | 2 => [side(63..=130), side(63..=80)],
        3..8 => [side(63..=330), side(1..=4)],
        8..11 => [side(1..=4), side(63..=200)],
        _ => [side(1..=20), side(1..=20)],
    }
}

/// Large enough for large records.
fn shadow_map_size(choices: &mut Choices) -> [u32; 2] {
    match choices.below(8) {
        0 => [64 + choices.below(70), 64 + choices.below(10)],
        1..5 => [129 + choices.below(70), 1 + choices.below(8)],
        _ => [1 + choices.below(8), 129 + choices.below(70)],
    }
}

pub(super) fn window(choices: &mut Choices) -> ContextBuilder {
    use DepthBuffer::{Fixed16, Fixed24, Float, None};
    let [width, height] = size(choices);
    Context::builder(width, height)
        .depth(choices.pick(&[Fixed24, Float, Fixed24, Float, Fixed16, None]))
        .stencil(!choices.one_in(4))
        .alpha(!choices.one_in(8))
        .samples(if choices.one_in(3) { 4 } else { 1 })
}

pub(super) fn clear_all(scene: &mut Scene) -> Result<()> {
    clear_buffers(scene, BufferMask::COLOR | BufferMask::DEPTH | BufferMask::STENCIL)
}

pub(super) fn clear(scene: &mut Scene) -> Result<()> {
    let buffers = scene.choices.pick(&[BufferMask::DEPTH, BufferMask::DEPTH, BufferMask::STENCIL, BufferMask::COLOR]);
    if scene.choices.one_in(3) { clear_buffers(scene, buffers) } else { Ok(()) }
}

fn clear_buffers(Scene { gl, choices, .. }: &mut Scene, buffers: BufferMask) -> Result<()> {
    gl.clear_color(choices.color())?;
    gl.clear_depth(choices.pick(&[1.0, 1.0, 0.7, 0.5, 0.0]))?;
    gl.clear_stencil(choices.pick(&[0, 1, 2, 128, 254, 255]))?;
    gl.clear(buffers)
}

/// Starts or stops drawing into textures.
pub(super) fn switch(scene: &mut Scene) -> Result<()> {
    if scene.offscreen.is_some() { leave_offscreen(scene) } else { enter_offscreen(scene, true) }
}

/// Draws a few large facets into nothing but a depth texture, whose tiles may then keep them as a sketch.
pub(super) fn shadow_pass(scene: &mut Scene) -> Result<()> {
    use CompareFunc::*;
    leave_offscreen(scene)?;
    enter_offscreen(scene, false)?;
    let Scene { gl, choices, .. } = scene;
    [Capability::AlphaTest, Capability::PolygonStipple].into_iter().try_for_each(|it| gl.disable(it))?;
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Fill)?;
    gl.enable(Capability::DepthTest)?;
    gl.depth_func(choices.pick(&[Less, LessOrEqual, Greater, GreaterOrEqual]))?;
    gl.depth_mask(true)?;
    gl.clear_depth(choices.between(0.3, 0.7))?;
    gl.clear(BufferMask::DEPTH)?;
    draws::large(scene)?;
    if scene.choices.one_in(3) {
        // The next draw meets sketches, and not blank tiles.
        scene.gl.finish()?;
    }
    if scene.choices.flag() {
        draws::large(scene)?;
    }
    leave_offscreen(scene)
}

fn enter_offscreen(scene: &mut Scene, has_color: bool) -> Result<()> {
    use InternalFormat::*;
    let Scene { gl, choices, .. } = scene;
    let [width, height] = if has_color { size(choices) } else { shadow_map_size(choices) };
    let color = choices.pick(&[Rgba8, Rgba8, Rgb8, Srgb8Alpha8]);
    let depths = [DepthComponent16, DepthComponent24, DepthComponent32F, Depth24Stencil8, Depth32FStencil8];
    let depth = choices.pick(if has_color { &depths } else { &depths[..3] });
    let (depth_point, depth_format, depth_type) = match depth {
        Depth24Stencil8 | Depth32FStencil8 => {
            (AttachmentPoint::DepthStencil, PixelFormat::DepthStencil, PixelType::UnsignedInt248)
        }
        _ => (AttachmentPoint::Depth, PixelFormat::DepthComponent, PixelType::Float),
    };
    let attachments = [
        (AttachmentPoint::Color0, color, PixelFormat::Rgba, PixelType::UnsignedByte),
        (depth_point, depth, depth_format, depth_type),
    ];
    let (mut framebuffers, mut textures, mut renderbuffers) = ([0; 2], [0; 2], [0; 2]);
    gl.gen_framebuffers(&mut framebuffers)?;
    gl.gen_textures(&mut textures)?;
    gl.bind_framebuffer(FramebufferTarget::Framebuffer, framebuffers[0])?;
    for (texture, (point, internal, format, ty)) in textures.into_iter().zip(attachments) {
        gl.bind_texture(TextureTarget::Texture2D, texture)?;
        gl.tex_image_2d(ImageTarget::Texture2D, 0, internal, 0, PixelLayout::new(width, height, format, ty), None)?;
        gl.framebuffer_texture_2d(FramebufferTarget::Framebuffer, point, ImageTarget::Texture2D, texture, 0)?;
    }
    if !has_color {
        gl.framebuffer_renderbuffer(FramebufferTarget::Framebuffer, AttachmentPoint::Color0, 0)?;
        gl.draw_buffer(ColorBuffer::None)?;
        gl.read_buffer(ColorBuffer::None)?;
    }
    // GL leaves undefined what a draw makes of a texture that it also samples.
    gl.bind_texture(TextureTarget::Texture2D, 0)?;
    let is_multisampled = has_color && choices.one_in(3);
    if is_multisampled {
        gl.bind_framebuffer(FramebufferTarget::Framebuffer, framebuffers[1])?;
        gl.gen_renderbuffers(&mut renderbuffers)?;
        for (renderbuffer, (point, internal, ..)) in renderbuffers.into_iter().zip(attachments) {
            gl.bind_renderbuffer(renderbuffer)?;
            gl.renderbuffer_storage_multisample(4, internal, width, height)?;
            gl.framebuffer_renderbuffer(FramebufferTarget::Framebuffer, point, renderbuffer)?;
        }
    }
    let (resolved, drawn) = (framebuffers[0], framebuffers[usize::from(is_multisampled)]);
    scene.offscreen = Some(Offscreen { resolved, drawn, textures });
    fit(scene, [width, height])?;
    clear_all(scene)
}

/// Goes back to the window, and samples what was drawn.
pub(super) fn leave_offscreen(scene: &mut Scene) -> Result<()> {
    let Some(offscreen) = scene.offscreen else { return Ok(()) };
    // Unread, the textures may be sampled while their draws are still queued.
    if scene.choices.flag() {
        scene.observe_buffers()
    } else {
        resolve(scene)?
    }
    scene.offscreen = None;
    scene.gl.bind_framebuffer(FramebufferTarget::Framebuffer, 0)?;
    fit(scene, scene.gl.size())?;
    (0..).zip(offscreen.textures).try_for_each(|(unit, texture)| textures::sample_drawn(scene, unit, texture))
}

/// Makes what has been drawn readable.
pub(super) fn resolve(scene: &mut Scene) -> Result<()> {
    let Some(Offscreen { resolved, drawn, .. }) = scene.offscreen.filter(|it| it.drawn != it.resolved) else {
        return Ok(());
    };
    let (gl, whole) = (&mut scene.gl, [0, 0, scene.size[0] as i32, scene.size[1] as i32]);
    gl.disable(Capability::ScissorTest)?;
    gl.bind_framebuffer(FramebufferTarget::Read, drawn)?;
    gl.bind_framebuffer(FramebufferTarget::Draw, resolved)?;
    let buffers = BufferMask::COLOR | BufferMask::DEPTH | BufferMask::STENCIL;
    gl.blit_framebuffer(whole, whole, buffers, TextureFilter::Nearest)?;
    gl.bind_framebuffer(FramebufferTarget::Read, resolved)?;
    gl.bind_framebuffer(FramebufferTarget::Draw, drawn)?;
    transform::set_scissor(gl, scene.scissor)
}

fn fit(scene: &mut Scene, [width, height]: [u32; 2]) -> Result<()> {
    (scene.size, scene.scissor) = ([width, height], None);
    transform::set_scissor(&mut scene.gl, None)?;
    scene.gl.viewport(0, 0, width, height)
}
