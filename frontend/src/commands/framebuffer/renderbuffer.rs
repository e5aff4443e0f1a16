//! Naming, binding and sizing renderbuffers.

use std::sync::Arc;

use crate::Context;
use crate::base::{Lock, Result, Value};
use crate::format::{Channel, InternalFormat};
use crate::image::{Properties, SAMPLES, Storage};
use crate::object::{Renderbuffer, one_name};

gl_enum! {
    /// A property of a renderbuffer. Sizes of channels are in bits.
    pub enum RenderbufferParameter {
        Width: GL_RENDERBUFFER_WIDTH = 0x8D42,
        Height: GL_RENDERBUFFER_HEIGHT = 0x8D43,
        InternalFormat: GL_RENDERBUFFER_INTERNAL_FORMAT = 0x8D44,
        Samples: GL_RENDERBUFFER_SAMPLES = 0x8CAB,
        RedSize: GL_RENDERBUFFER_RED_SIZE = 0x8D50,
        GreenSize: GL_RENDERBUFFER_GREEN_SIZE = 0x8D51,
        BlueSize: GL_RENDERBUFFER_BLUE_SIZE = 0x8D52,
        AlphaSize: GL_RENDERBUFFER_ALPHA_SIZE = 0x8D53,
        DepthSize: GL_RENDERBUFFER_DEPTH_SIZE = 0x8D54,
        StencilSize: GL_RENDERBUFFER_STENCIL_SIZE = 0x8D55,
    }
}

/// # Renderbuffers
impl Context {
    /// An unused name for a renderbuffer.
    pub fn gen_renderbuffer(&mut self) -> Result<u32> {
        one_name(|names| self.gen_renderbuffers(names))
    }

    /// Fills `names` with unused names for renderbuffers.
    #[doc(alias = "glGenRenderbuffers")]
    pub fn gen_renderbuffers(&mut self, names: &mut [u32]) -> Result<()> {
        self.immediate(|gl| gl.shared.renderbuffers.lock().generate(names))
    }

    /// Binds a renderbuffer, and creates it if it is new. Name 0 binds none.
    #[doc(alias = "glBindRenderbuffer")]
    pub fn bind_renderbuffer(&mut self, name: u32) -> Result<()> {
        self.immediate(|gl| {
            let create = || Arc::new(Renderbuffer { name, storage: Lock::new(None) });
            gl.framebuffers.renderbuffer =
                (name != 0).then(|| Arc::clone(gl.shared.renderbuffers.lock().get_or_insert_with(name, create)));
            gl.follow_replacements();
            Ok(())
        })
    }

    /// Deletes renderbuffers, and detaches them from the bound framebuffers. Unknown names are ignored.
    #[doc(alias = "glDeleteRenderbuffers")]
    pub fn delete_renderbuffers(&mut self, names: &[u32]) -> Result<()> {
        self.immediate(|gl| {
            for &name in names {
                let Some(renderbuffer) = gl.shared.renderbuffers.lock().remove(name) else { continue };
                gl.framebuffers.renderbuffer.take_if(|bound| Arc::ptr_eq(bound, &renderbuffer));
                gl.detach_renderbuffer(&renderbuffer);
            }
            Ok(())
        })
    }

    /// Whether a renderbuffer of this name has been bound, and not deleted.
    #[doc(alias = "glIsRenderbuffer")]
    pub fn is_renderbuffer(&mut self, name: u32) -> Result<bool> {
        self.immediate(|gl| Ok(gl.shared.renderbuffers.lock().get(name).is_some()))
    }

    /// Gives the bound renderbuffer a new image, with undefined contents.
    #[doc(alias = "glRenderbufferStorage")]
    pub fn renderbuffer_storage(&mut self, format: InternalFormat, width: u32, height: u32) -> Result<()> {
        self.renderbuffer_storage_multisample(0, format, width, height)
    }

    /// Like [`renderbuffer_storage`](Self::renderbuffer_storage). A request for 1 to 4 samples gets 4.
    #[doc(alias = "glRenderbufferStorageMultisample")]
    pub fn renderbuffer_storage_multisample(
        &mut self,
        samples: u32,
        format: InternalFormat,
        width: u32,
        height: u32,
    ) -> Result<()> {
        self.immediate(|gl| {
            ensure!(format.suits_renderbuffers(), InvalidEnum, "a renderbuffer cannot have format {format:?}");
            ensure!(samples <= SAMPLES, InvalidValue, "{samples} samples are more than {SAMPLES}");
            let renderbuffer = gl.bound_renderbuffer()?;
            let storage = Storage::new(format, [width, height], samples > 0)?;
            *renderbuffer.storage.lock() = Some(storage);
            gl.invalidate_attachments();
            Ok(())
        })
    }

    /// A property of the bound renderbuffer.
    #[doc(alias = "glGetRenderbufferParameteriv")]
    pub fn get_renderbuffer_parameter(&mut self, parameter: RenderbufferParameter) -> Result<Value> {
        use RenderbufferParameter as Name;
        self.immediate(|gl| {
            let image = gl.bound_renderbuffer()?.storage.lock().as_ref().map(|storage| storage.properties);
            let bits = |channel| image.map_or(0, |image| image.format.bits(channel));
            Ok(Value::from(match parameter {
                Name::Width => image.map_or(0, |image| image.size[0]),
                Name::Height => image.map_or(0, |image| image.size[1]),
                Name::InternalFormat => image.map_or(InternalFormat::Rgba, |image| image.format).into(),
                Name::Samples => image.map_or(0, Properties::samples),
                Name::RedSize => bits(Channel::Red),
                Name::GreenSize => bits(Channel::Green),
                Name::BlueSize => bits(Channel::Blue),
                Name::AlphaSize => bits(Channel::Alpha),
                Name::DepthSize => bits(Channel::Depth),
                Name::StencilSize => bits(Channel::Stencil),
            }))
        })
    }

    fn bound_renderbuffer(&self) -> Result<&Renderbuffer> {
        self.framebuffers.renderbuffer.as_deref().ok_or_else(|| error!(InvalidOperation, "no renderbuffer is bound"))
    }
}
