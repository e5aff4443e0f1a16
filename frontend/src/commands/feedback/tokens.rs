//! Feedback: primitives written out as tokens and vertices.

use cullet_pipeline::{Demand, Kind, Varyings};
use cullet_tiler::{Traced, TracedVertex};

use super::buffer::Buffer;
use super::{Recording, RenderMode};
use crate::Context;
use crate::base::Result;

gl_enum! {
    /// The values that feedback records for a vertex.
    #[derive(Default)]
    pub enum FeedbackType {
        /// Window x and y.
        #[default]
        Xy: GL_2D = 0x0600,
        /// Window x, y and depth.
        Xyz: GL_3D = 0x0601,
        /// Those, and red, green, blue and alpha.
        XyzColor: GL_3D_COLOR = 0x0602,
        /// Those, and the first texture unit's s, t, r and q.
        XyzColorTexture: GL_3D_COLOR_TEXTURE = 0x0603,
        /// The same, with clip-space w after the depth.
        XyzwColorTexture: GL_4D_COLOR_TEXTURE = 0x0604,
    }
}

impl FeedbackType {
    pub(super) fn demand(self) -> Demand {
        let [_, has_color, has_tex_coords] = self.components().map(|count| count > 0);
        let mut varyings = Varyings { colors: has_color.into(), ..Varyings::default() };
        varyings.tex_coords[0] = [has_tex_coords; 4];
        Demand { varyings, primary_color: has_color, ..Demand::default() }
    }

    /// How many components of the position, the colour and the texture coordinates are recorded.
    fn components(self) -> [usize; 3] {
        match self {
            Self::Xy => [2, 0, 0],
            Self::Xyz => [3, 0, 0],
            Self::XyzColor => [3, 4, 0],
            Self::XyzColorTexture => [3, 4, 4],
            Self::XyzwColorTexture => [4, 4, 4],
        }
    }
}

/// What starts a record, with GL's value for it.
#[derive(Clone, Copy, PartialEq)]
#[repr(u16)]
pub(crate) enum Token {
    PassThrough = 0x0700,
    Point = 0x0701,
    Line = 0x0702,
    Polygon = 0x0703,
    Bitmap = 0x0704,
    DrawPixel = 0x0705,
    CopyPixel = 0x0706,
    LineReset = 0x0707,
}

impl Token {
    pub(super) fn of(primitive: &Traced) -> Self {
        match primitive.kind {
            Kind::Point => Self::Point,
            Kind::Line if primitive.restarts_stipple => Self::LineReset,
            Kind::Line => Self::Line,
            Kind::Triangle => Self::Polygon,
        }
    }

    fn value(self) -> f32 {
        (self as u16).into()
    }
}

#[derive(Default)]
pub(super) struct Tokens {
    pub buffer: Buffer<f32>,
    pub ty: FeedbackType,
}

impl Tokens {
    pub fn record(&mut self, token: Token, vertices: &[TracedVertex]) -> Result<()> {
        self.buffer.extend(&[token.value()])?;
        if token == Token::Polygon {
            self.buffer.extend(&[vertices.len() as f32])?;
        }
        for vertex in vertices {
            let [x, y, z] = vertex.window;
            let groups = [[x, y, z, vertex.clip_w], vertex.color, vertex.tex_coords[0]];
            groups.iter().zip(self.ty.components()).try_for_each(|(group, len)| self.buffer.extend(&group[..len]))?;
        }
        Ok(())
    }

    pub fn finish(&mut self) -> Recording {
        let (feedback, overflowed) = self.buffer.take();
        Recording { count: feedback.len(), feedback, overflowed, ..Recording::default() }
    }
}

/// # Feedback
impl Context {
    /// Sets how many values feedback may record, and which. Neither can change during feedback.
    #[doc(alias = "glFeedbackBuffer")]
    pub fn feedback_buffer(&mut self, capacity: usize, ty: FeedbackType) -> Result<()> {
        self.immediate(|gl| {
            ensure!(gl.feedback.mode != RenderMode::Feedback, InvalidOperation, "the feedback buffer is in use");
            gl.feedback.tokens.buffer.set_limit(capacity);
            gl.feedback.tokens.ty = ty;
            Ok(())
        })
    }

    /// During feedback, records `GL_PASS_THROUGH_TOKEN` and then `marker` between the primitives.
    #[doc(alias = "glPassThrough")]
    pub fn pass_through(&mut self, marker: f32) -> Result<()> {
        self.command(move |gl| match gl.feedback.mode {
            RenderMode::Feedback => gl.feedback.tokens.buffer.extend(&[Token::PassThrough.value(), marker]),
            _ => Ok(()),
        })
    }
}
