//! Objects and arrays for random calls to work on. By chance alone they would seldom come about.

use OSMesa::*;
use cullet::{
    AttachmentPoint, BufferTarget, BufferUsage, ClientArray, ComponentType, FramebufferTarget, InternalFormat,
    PixelFormat, TextureTarget,
};

use super::arguments::Arguments;
use super::memory::{Contents, readable};

pub(super) const UNSIGNED_BYTE: u32 = 0x1401;
const RENDERBUFFER: u32 = 0x8D41;

pub(super) fn arrange(arguments: &mut Arguments) {
    let wanted @ [has_arrays, has_buffers, has_texture, has_framebuffer] = arguments.choices.array(|it| it.flag());
    arguments.note(format_args!("\narrays, buffers, a texture and a framebuffer: {wanted:?}"));
    let choices = &mut arguments.choices;
    let [floats, indices] = [Contents::Floats, Contents::SmallWords].map(|contents| readable::<u8>(choices, contents));
    let (flat, rgba, framebuffer) =
        (TextureTarget::Texture2D.into(), PixelFormat::Rgba.into(), FramebufferTarget::Framebuffer.into());
    // SAFETY: the readable memory is longer than anything that is asked of it.
    unsafe {
        if has_buffers {
            for (name, target, data) in [(1, BufferTarget::Array, floats), (2, BufferTarget::ElementArray, indices)] {
                glBindBuffer(target.into(), name);
                glBufferData(target.into(), 256, data, BufferUsage::StaticDraw.into());
            }
        }
        if has_arrays || has_buffers {
            let start = if has_buffers { std::ptr::null() } else { floats };
            glVertexPointer(3, ComponentType::Float.into(), 0, start);
            glColorPointer(4, UNSIGNED_BYTE, 0, start);
            glEnableClientState(ClientArray::Vertex.into());
            glEnableClientState(ClientArray::Color.into());
        }
        if has_texture {
            glBindTexture(flat, 1);
            glTexImage2D(flat, 0, 4, 16, 8, 0, rgba, UNSIGNED_BYTE, floats);
            glGenerateMipmap(flat);
            glEnable(flat);
        }
        if has_framebuffer {
            let mut names = [0; 2];
            glGenFramebuffers(2, names.as_mut_ptr());
            glBindFramebuffer(framebuffer, names[0]);
            glGenRenderbuffers(2, names.as_mut_ptr());
            let attachments = [
                (AttachmentPoint::Color0, InternalFormat::Rgba8),
                (AttachmentPoint::DepthStencil, InternalFormat::Depth24Stencil8),
            ];
            let samples = choices.pick(&[0, 0, 4]);
            for (name, (point, format)) in names.into_iter().zip(attachments) {
                glBindRenderbuffer(RENDERBUFFER, name);
                glRenderbufferStorageMultisample(RENDERBUFFER, samples, format.into(), 13, 21);
                glFramebufferRenderbuffer(framebuffer, point.into(), RENDERBUFFER, name);
            }
            if has_texture && samples == 0 {
                glFramebufferTexture2D(framebuffer, AttachmentPoint::Color0.into(), flat, 1, 0);
            }
        }
    }
}
