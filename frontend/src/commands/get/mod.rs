//! Queries of state by GL's names.

mod arrays;
mod limits;
mod state;
mod strings;

pub use self::strings::StringName;
use crate::Context;
use crate::base::{Result, Value};
use crate::commands::call::Parameter;
use crate::commands::capability::Capability;
use crate::commands::geometry::ClientArray;
use crate::commands::state::HintTarget;

macro_rules! conversions {
    ($($name:ty),+) => {$(
        impl From<$name> for Parameter {
            fn from(name: $name) -> Self {
                Self(name.into())
            }
        }
    )+};
}

conversions!(u32, Capability, ClientArray, HintTarget);

/// # Queries
impl Context {
    /// The value of a piece of state.
    #[doc(alias("glGet", "glGetBooleanv", "glGetIntegerv", "glGetFloatv", "glGetDoublev"))]
    pub fn get(&mut self, parameter: impl Into<Parameter>) -> Result<Value> {
        let parameter = parameter.into();
        self.immediate(|gl| gl.look_up(parameter).ok_or_else(|| error!(InvalidEnum, "{parameter:?} names no state")))
    }

    fn look_up(&self, parameter: Parameter) -> Option<Value> {
        let tables = [
            Self::state_parameter,
            Self::limit_parameter,
            Self::array_parameter,
            Self::texture_state_parameter,
            Self::framebuffer_parameter,
            Self::pixel_parameter,
            Self::evaluator_parameter,
            Self::feedback_parameter,
            Self::switch_parameter,
        ];
        tables.into_iter().find_map(|table| table(self, parameter))
    }

    fn switch_parameter(&self, Parameter(name): Parameter) -> Option<Value> {
        let capability =
            Capability::try_from(name).map(|capability| self.enabled.has_on(self.active_texture, capability));
        let switch =
            capability.or_else(|_| ClientArray::try_from(name).map(|array| self.client.group().array(array).enabled));
        switch
            .map(Value::from)
            .or_else(|_| HintTarget::try_from(name).map(|hint| self.state.hints[hint as usize].into()))
            .ok()
    }
}

/// GL's name for a texture unit.
fn unit_name(unit: usize) -> u32 {
    0x84C0 + unit as u32
}
