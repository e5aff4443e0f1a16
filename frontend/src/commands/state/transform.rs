//! The matrix stacks.

use cullet_pipeline::TEXTURE_UNITS;

use super::{checked_index, infallible};
use crate::Context;
use crate::base::{Matrix, Result, Rotation};
use crate::commands::call::Dirty;

/// The most matrices on each stack.
pub(crate) const MATRIX_STACK_DEPTH: u32 = 32;

gl_enum! {
    /// A matrix stack.
    #[derive(Default)]
    pub enum MatrixMode {
        #[default]
        ModelView: GL_MODELVIEW = 0x1700,
        Projection: GL_PROJECTION = 0x1701,
        /// That of the active texture unit.
        Texture: GL_TEXTURE = 0x1702,
    }
}

#[derive(Default)]
pub(crate) struct Stack {
    pub top: Matrix,
    below: Vec<Matrix>,
}

impl Stack {
    pub fn depth(&self) -> u32 {
        self.below.len() as u32 + 1
    }
}

#[derive(Default)]
pub(crate) struct Matrices {
    pub mode: MatrixMode,
    pub model_view: Stack,
    pub projection: Stack,
    pub texture: [Stack; TEXTURE_UNITS],
}

/// # Matrices
///
/// A matrix is 16 numbers, column by column. Each call changes the top of the stack that
/// [`matrix_mode`](Self::matrix_mode) chose, and multiplies from the right: the last one given acts on a vertex first.
impl Context {
    /// Chooses the stack that the other calls change, at first the model-view one.
    #[doc(alias = "glMatrixMode")]
    pub fn matrix_mode(&mut self, mode: MatrixMode) -> Result<()> {
        self.command(infallible(move |gl| gl.matrices.mode = mode))
    }

    /// Chooses which of the four texture units the calls about textures, their matrices and their generated
    /// coordinates apply to.
    #[doc(alias = "glActiveTexture")]
    pub fn active_texture(&mut self, unit: u32) -> Result<()> {
        self.command(move |gl| {
            gl.active_texture = checked_index(unit, TEXTURE_UNITS, "texture unit")?;
            Ok(())
        })
    }

    /// Pushes a copy of the top matrix. A stack holds 32.
    #[doc(alias = "glPushMatrix")]
    pub fn push_matrix(&mut self) -> Result<()> {
        self.command(|gl| {
            let mode = gl.matrices.mode;
            let (stack, _) = gl.matrix_stack();
            ensure!(stack.depth() < MATRIX_STACK_DEPTH, StackOverflow, "the {mode:?} matrix stack is full");
            stack.below.push(stack.top);
            Ok(())
        })
    }

    /// Goes back to the matrix that was pushed last.
    #[doc(alias = "glPopMatrix")]
    pub fn pop_matrix(&mut self) -> Result<()> {
        self.command(|gl| {
            let mode = gl.matrices.mode;
            let (stack, dirty) = gl.matrix_stack();
            stack.top = stack.below.pop().ok_or_else(|| error!(StackUnderflow, "no {mode:?} matrix was pushed"))?;
            gl.dirty |= dirty;
            Ok(())
        })
    }

    /// Replaces the matrix by the identity.
    #[doc(alias = "glLoadIdentity")]
    pub fn load_identity(&mut self) -> Result<()> {
        self.edit_matrix(|top| *top = Matrix::IDENTITY)
    }

    /// Replaces the matrix.
    #[doc(alias = "glLoadMatrix")]
    pub fn load_matrix(&mut self, matrix: [f32; 16]) -> Result<()> {
        self.edit_matrix(move |top| *top = matrix.into())
    }

    /// Multiplies the matrix by another.
    #[doc(alias = "glMultMatrix")]
    pub fn mult_matrix(&mut self, matrix: [f32; 16]) -> Result<()> {
        self.edit_matrix(move |top| *top = top.times(&matrix.into()))
    }

    /// Replaces the matrix by one that is given row by row.
    #[doc(alias = "glLoadTransposeMatrix")]
    pub fn load_transpose_matrix(&mut self, matrix: [f32; 16]) -> Result<()> {
        self.load_matrix(Matrix::from(matrix).transposed().elements())
    }

    /// Multiplies the matrix by one that is given row by row.
    #[doc(alias = "glMultTransposeMatrix")]
    pub fn mult_transpose_matrix(&mut self, matrix: [f32; 16]) -> Result<()> {
        self.mult_matrix(Matrix::from(matrix).transposed().elements())
    }

    /// Multiplies the matrix by a translation.
    #[doc(alias = "glTranslate")]
    pub fn translate(&mut self, offset: [f32; 3]) -> Result<()> {
        self.edit_matrix(move |top| top.translate(offset))
    }

    /// Multiplies the matrix by a scaling along each axis.
    #[doc(alias = "glScale")]
    pub fn scale(&mut self, factors: [f32; 3]) -> Result<()> {
        self.edit_matrix(move |top| top.scale(factors))
    }

    /// Multiplies the matrix by a rotation, counter-clockwise as seen from where `axis` points.
    #[doc(alias = "glRotate")]
    pub fn rotate(&mut self, degrees: f32, axis: [f32; 3]) -> Result<()> {
        // Worked out here, so that a display list does it only once.
        let rotation = Rotation::new(degrees, axis);
        self.edit_matrix(move |top| top.rotate(rotation))
    }

    /// Multiplies the matrix by a perspective projection that looks along -z. The first four numbers bound the near
    /// plane, and the two distances must be positive.
    #[doc(alias = "glFrustum")]
    pub fn frustum(&mut self, left: f32, right: f32, bottom: f32, top: f32, near: f32, far: f32) -> Result<()> {
        self.command(move |gl| {
            ensure!(near > 0.0 && far > 0.0, InvalidValue, "the distances {near} and {far} are not both positive");
            gl.project(Matrix::frustum, [left, right, bottom, top, near, far])
        })
    }

    /// Multiplies the matrix by a parallel projection that looks along -z.
    #[doc(alias = "glOrtho")]
    pub fn ortho(&mut self, left: f32, right: f32, bottom: f32, top: f32, near: f32, far: f32) -> Result<()> {
        self.command(move |gl| gl.project(Matrix::ortho, [left, right, bottom, top, near, far]))
    }

    fn project(&mut self, projection: fn([f32; 6]) -> Matrix, bounds: [f32; 6]) -> Result<()> {
        let is_flat = bounds.chunks(2).any(|pair| pair[0] == pair[1]);
        ensure!(!is_flat, InvalidValue, "the bounds {bounds:?} enclose no volume");
        self.mult_matrix(projection(bounds).elements())
    }

    #[inline]
    fn edit_matrix(&mut self, edit: impl Fn(&mut Matrix) + Send + Sync + 'static) -> Result<()> {
        self.command(infallible(move |gl| {
            let (stack, dirty) = gl.matrix_stack();
            edit(&mut stack.top);
            gl.dirty |= dirty;
        }))
    }

    /// The chosen stack, and what depends on it.
    #[inline]
    fn matrix_stack(&mut self) -> (&mut Stack, Dirty) {
        match self.matrices.mode {
            MatrixMode::ModelView => (&mut self.matrices.model_view, Dirty::TRANSFORM),
            MatrixMode::Projection => (&mut self.matrices.projection, Dirty::TRANSFORM),
            MatrixMode::Texture => (&mut self.matrices.texture[self.active_texture], Dirty::TEX_COORDS),
        }
    }
}
