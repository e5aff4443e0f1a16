//! Materials. They are vertex attributes, since they may change between the vertices of a primitive.
//!
//! A property that tracks the colour is not updated with each colour. The key has lighting read the colour in its
//! place, and the colour is copied into it when the tracking ends.

use cullet_pipeline::{Attribute, MaterialProperty};

use super::lighting::{MAX_EXPONENT, scalar_in};
use super::polygon::Face;
use crate::Context;
use crate::base::{Result, Value};
use crate::commands::call::Dirty;
use crate::commands::capability::Capability;

gl_enum! {
    /// What [`Context::material`] sets.
    pub enum MaterialParameter {
        Ambient: GL_AMBIENT = 0x1200,
        /// Its alpha is that of the lit vertex.
        Diffuse: GL_DIFFUSE = 0x1201,
        Specular: GL_SPECULAR = 0x1202,
        Emission: GL_EMISSION = 0x1600,
        /// The specular exponent, from 0 to 128.
        Shininess: GL_SHININESS = 0x1601,
        AmbientAndDiffuse: GL_AMBIENT_AND_DIFFUSE = 0x1602,
        /// They change no pixel, as there is no colour-index mode.
        ColorIndexes: GL_COLOR_INDEXES = 0x1603,
    }
}

impl MaterialParameter {
    /// How many numbers it takes.
    #[inline]
    pub fn components(self) -> usize {
        match self {
            Self::Shininess => 1,
            Self::ColorIndexes => 3,
            _ => 4,
        }
    }

    #[inline]
    pub(crate) fn properties(self) -> &'static [MaterialProperty] {
        match self {
            Self::Ambient => &[MaterialProperty::Ambient],
            Self::Diffuse => &[MaterialProperty::Diffuse],
            Self::Specular => &[MaterialProperty::Specular],
            Self::Emission => &[MaterialProperty::Emission],
            Self::Shininess => &[MaterialProperty::Shininess],
            Self::AmbientAndDiffuse => &[MaterialProperty::Ambient, MaterialProperty::Diffuse],
            Self::ColorIndexes => &[],
        }
    }

    #[inline]
    fn attributes(self, face: Face) -> impl Iterator<Item = Attribute> {
        let of_side = move |&side| self.properties().iter().map(move |&property| Attribute::material(side, property));
        face.sides().iter().flat_map(of_side)
    }
}

/// # Materials
impl Context {
    /// Sets how a face reflects light. It may be called between the vertices of a primitive.
    #[doc(alias = "glMaterial")]
    #[inline(always)]
    pub fn material(&mut self, face: Face, parameter: MaterialParameter, value: impl Into<Value>) -> Result<()> {
        // Inlined where the length is known, the floats never become a `Value` at all.
        let value = value.into();
        let numbers = match parameter {
            MaterialParameter::Shininess => {
                scalar_in(&value, 0.0..=MAX_EXPONENT, "shininess").map(|x| [x, 0.0, 0.0, 1.0])
            }
            MaterialParameter::ColorIndexes => return self.set_color_indexes(face, value.vector()),
            _ => value.color(),
        };
        match numbers {
            Ok([x, y, z, w]) => self.set_properties(face, parameter, x, y, z, w),
            Err(error) => return self.fail(error),
        }
        Ok(())
    }

    /// Takes the components in registers.
    #[inline(never)]
    fn set_properties(&mut self, face: Face, parameter: MaterialParameter, x: f32, y: f32, z: f32, w: f32) {
        for &side in face.sides() {
            for &property in parameter.properties() {
                self.set_slot_in_line(Attribute::material(side, property).index(), [x, y, z, w]);
            }
        }
    }

    #[cold]
    fn set_color_indexes(&mut self, face: Face, indexes: Result<[f32; 3]>) -> Result<()> {
        self.command_anywhere(move |gl| {
            let indexes = indexes.clone()?;
            face.sides().iter().for_each(|&side| gl.current.color_indexes[side as usize] = indexes);
            Ok(())
        })
    }

    /// One property of one face's material.
    #[doc(alias = "glGetMaterial")]
    pub fn get_material(&mut self, face: Face, parameter: MaterialParameter) -> Result<Value> {
        self.immediate(|gl| {
            let (&[side], [] | [_]) = (face.sides(), parameter.properties()) else {
                return Err(error!(InvalidEnum, "{face:?} {parameter:?} names more than one property"));
            };
            gl.settle_color_material();
            Ok(match parameter.attributes(face).next().map(|attribute| gl.current.get(attribute)) {
                None => gl.current.color_indexes[side as usize].into(),
                Some([shininess, ..]) if parameter == MaterialParameter::Shininess => shininess.into(),
                Some(color) => Value::normalized(color),
            })
        })
    }

    /// Chooses the material colours that follow the vertex colour under [`Capability::ColorMaterial`], at first the
    /// ambient and diffuse ones of both faces.
    #[doc(alias = "glColorMaterial")]
    pub fn color_material(&mut self, face: Face, parameter: MaterialParameter) -> Result<()> {
        self.command(move |gl| {
            ensure!(parameter.components() == 4, InvalidEnum, "{parameter:?} is not a colour");
            gl.settle_color_material();
            gl.update(Dirty::KEY, (face, parameter), |state| &mut state.lighting.color_material);
            Ok(())
        })
    }

    /// Copies the colour into the properties that track it.
    pub(crate) fn settle_color_material(&mut self) {
        if self.enabled.has(Capability::ColorMaterial) {
            let ((face, parameter), color) = (self.state.lighting.color_material, self.current.get(Attribute::COLOR));
            parameter.attributes(face).for_each(|attribute| self.current.set(attribute.index(), color));
        }
    }
}
