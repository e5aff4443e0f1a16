//! The comparisons that fragment tests and depth textures share.

use cullet_pipeline::Compare;

gl_enum! {
    /// A test of an incoming value against a stored or reference one.
    pub enum CompareFunc {
        Never: GL_NEVER = 0x0200,
        Less: GL_LESS = 0x0201,
        Equal: GL_EQUAL = 0x0202,
        LessOrEqual: GL_LEQUAL = 0x0203,
        Greater: GL_GREATER = 0x0204,
        NotEqual: GL_NOTEQUAL = 0x0205,
        GreaterOrEqual: GL_GEQUAL = 0x0206,
        Always: GL_ALWAYS = 0x0207,
    }
}

impl CompareFunc {
    pub(crate) fn key(self) -> Compare {
        match self {
            Self::Never => Compare::Never,
            Self::Less => Compare::Less,
            Self::Equal => Compare::Equal,
            Self::LessOrEqual => Compare::LessOrEqual,
            Self::Greater => Compare::Greater,
            Self::NotEqual => Compare::NotEqual,
            Self::GreaterOrEqual => Compare::GreaterOrEqual,
            Self::Always => Compare::Always,
        }
    }
}
