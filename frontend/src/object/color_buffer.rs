//! The names of a framebuffer's colour buffers.

use super::attachment::COLOR_ATTACHMENTS;

gl_enum! {
    /// A colour buffer, or several. The default framebuffer has only left ones. Unless it is
    /// [double-buffered](crate::ContextBuilder::double_buffered), one buffer is both its front and its back, so
    /// programs written for double buffering work unchanged.
    pub enum ColorBuffer {
        Attachment0: GL_COLOR_ATTACHMENT0 = 0x8CE0,
        Attachment1: GL_COLOR_ATTACHMENT1 = 0x8CE1,
        Attachment2: GL_COLOR_ATTACHMENT2 = 0x8CE2,
        Attachment3: GL_COLOR_ATTACHMENT3 = 0x8CE3,
        Attachment4: GL_COLOR_ATTACHMENT4 = 0x8CE4,
        Attachment5: GL_COLOR_ATTACHMENT5 = 0x8CE5,
        Attachment6: GL_COLOR_ATTACHMENT6 = 0x8CE6,
        Attachment7: GL_COLOR_ATTACHMENT7 = 0x8CE7,
        None: GL_NONE = 0,
        FrontLeft: GL_FRONT_LEFT = 0x0400,
        FrontRight: GL_FRONT_RIGHT = 0x0401,
        BackLeft: GL_BACK_LEFT = 0x0402,
        BackRight: GL_BACK_RIGHT = 0x0403,
        Front: GL_FRONT = 0x0404,
        Back: GL_BACK = 0x0405,
        Left: GL_LEFT = 0x0406,
        Right: GL_RIGHT = 0x0407,
        FrontAndBack: GL_FRONT_AND_BACK = 0x0408,
        Aux0: GL_AUX0 = 0x0409,
        Aux1: GL_AUX1 = 0x040A,
        Aux2: GL_AUX2 = 0x040B,
        Aux3: GL_AUX3 = 0x040C,
    }
}

/// A framebuffer's choice for each [`Use`].
pub(crate) type Selection = [ColorBuffer; 2];

impl ColorBuffer {
    /// Whether it names the left front buffer of a default framebuffer, alone or with others.
    pub(crate) fn includes_front(self) -> bool {
        matches!(self, Self::FrontLeft | Self::Front | Self::Left | Self::FrontAndBack)
    }

    /// The same for the left back buffer.
    pub(crate) fn includes_back(self) -> bool {
        matches!(self, Self::BackLeft | Self::Back | Self::Left | Self::FrontAndBack)
    }

    /// Its place among a framebuffer object's attachments.
    pub(crate) fn slot(self) -> Option<usize> {
        Some(self as usize).filter(|&slot| slot < COLOR_ATTACHMENTS)
    }
}
