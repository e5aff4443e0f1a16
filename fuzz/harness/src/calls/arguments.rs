//! The arguments of a call: mostly plausible, often wrong, but never a pointer to less than the call may touch.

use std::fmt::{self, Debug, Write};
use std::ptr::{null, null_mut};

use super::enumerants::fitting;
use super::memory::{Contents, Scratch, readable};
use super::table::ENUMERANTS;
use crate::Choices;

/// The greatest count, size or stride that goes with a pointer.
pub(super) const MOST: u32 = 70;

/// A parameter, as the registry describes it.
pub(super) struct Parameter {
    pub name: &'static str,
    pub ty: &'static str,
    /// The enumerants that it takes, as far as the registry knows.
    pub group: &'static [u32],
}

pub(super) struct Arguments<'a> {
    pub choices: Choices<'a>,
    pub scratch: Scratch,
    /// The calls so far.
    pub log: String,
    /// The log also goes to standard error at once, which shows the call that crashes or hangs.
    traces: bool,
    command: &'static str,
    /// In this call integers may be huge, and so pointers are null.
    is_extreme: bool,
}

impl<'a> Arguments<'a> {
    pub fn new(choices: Choices<'a>) -> Self {
        let traces = std::env::var_os("FUZZ_TRACE").is_some();
        Self { choices, scratch: Scratch::new(), log: String::new(), traces, command: "", is_extreme: false }
    }

    pub fn note(&mut self, text: fmt::Arguments) {
        self.log.write_fmt(text).expect("a string takes any text");
        if self.traces {
            eprint!("{text}");
        }
    }

    /// Starts on the arguments of a command.
    pub fn start(&mut self, command: &'static str) {
        // In these a huge number is no error: it asks for a great deal of work, or for more of later calls' memory.
        let takes_any = ["glGen", "glPixelStore", "glInterleavedArrays"].iter().any(|start| command.starts_with(start));
        self.is_extreme = self.choices.one_in(8) && !takes_any && !command.ends_with("Pointer");
        self.command = command;
        self.note(format_args!("\n{command}"));
    }

    pub fn choose<T: Argument>(&mut self, parameter: &Parameter) -> T {
        let argument = T::choose(self, parameter);
        self.note(format_args!(" {}={argument:?}", parameter.name));
        argument
    }

    fn enumerant(&mut self, Parameter { name, group, .. }: &Parameter) -> u32 {
        let choices = &mut self.choices;
        let plausible = match choices.below(16) {
            0 => Some(choices.bits()),
            1 => None,
            _ => fitting(choices, self.command, name).or_else(|| (!group.is_empty()).then(|| choices.pick(group))),
        };
        plausible.unwrap_or_else(|| choices.pick(ENUMERANTS))
    }

    /// What `glTexParameteri` and its like set may be an enumerant.
    fn setting(&mut self, parameter: &Parameter) -> Option<u32> {
        let may_be = parameter.name == "param" && !self.command.starts_with("glPixelStore");
        (may_be && self.choices.flag()).then(|| self.enumerant(parameter))
    }

    fn integer(&mut self, parameter: &Parameter) -> i32 {
        if let Some(enumerant) = self.setting(parameter) {
            return enumerant as i32;
        }
        let is_draw_count = parameter.name == "count" && self.command.contains("Draw");
        let choices = &mut self.choices;
        match (parameter.name, choices.below(16)) {
            (_, 0..8) if self.is_extreme && !is_draw_count => {
                choices.pick(&[i32::MAX, i32::MIN, i32::MAX - 1, 1 << 30, -(1 << 30), (1 << 25) + 1])
            }
            ("internalformat", _) => self.enumerant(parameter) as i32,
            ("level" | "border" | "stride" | "xoffset" | "yoffset" | "zoffset", roll)
                if roll < 12 && !self.command.starts_with("glMap") =>
            {
                0
            }
            (_, 0..11) => choices.within(0..=4),
            (_, 11..15) => choices.within(0..=MOST as i32),
            _ => choices.within(-3..=-1),
        }
    }
}

pub(super) fn float(choices: &mut Choices) -> f32 {
    match choices.below(16) {
        0..11 => choices.between(-1.0, 1.0),
        11..15 => choices.within(0..=8) as f32,
        _ => choices.wild(),
    }
}

/// A type of C's.
pub(super) trait Argument: Debug {
    fn choose(arguments: &mut Arguments, parameter: &Parameter) -> Self;
}

macro_rules! arguments {
    ($($($ty:ty),+ => |$arguments:ident, $parameter:pat_param| $choice:expr;)+) => {$($(
        impl Argument for $ty {
            fn choose($arguments: &mut Arguments, $parameter: &Parameter) -> Self {
                $choice
            }
        }
    )+)+};
}

arguments! {
    i8, u8, i16, u16 => |it, _| if it.choices.flag() { it.choices.bits() as _ } else { it.choices.below(2) as _ };
    i32 => |it, parameter| it.integer(parameter);
    u32 => |it, parameter| match parameter.ty {
        "GLenum" => it.enumerant(parameter),
        "GLbitfield" => (0..3).fold(0, |mask, _| mask | it.enumerant(parameter)),
        _ if it.is_extreme => it.choices.pick(&[u32::MAX, u32::MAX - 1, 1 << 31]),
        _ => it.choices.below(4),
    };
    isize => |it, parameter| match it.is_extreme && it.choices.flag() {
        true => it.choices.pick(&[isize::MAX, isize::MIN, 1 << 40]),
        false => it.integer(parameter) as isize * it.choices.pick(&[1, 16]),
    };
    f32 => |it, parameter| match it.setting(parameter) {
        Some(enumerant) => enumerant as f32,
        None if it.command == "glPixelStoref" => it.choices.between(-2.0, MOST as f32),
        None => float(&mut it.choices),
    };
    f64 => |it, _| if it.choices.one_in(64) { f64::MAX } else { float(&mut it.choices).into() };
    *const *const u8 => |it, _| if it.is_extreme { null() } else { readable(&mut it.choices, Contents::Pointers) };
    *const i8, *const u8, *const i16, *const u16, *const i32, *const u32, *const f32, *const f64 => |it, parameter| {
        use Contents::*;
        let contents = match (parameter.ty, parameter.name) {
            _ if it.is_extreme => return null(),
            ("void", _) if it.choices.one_in(4) => return null(),
            ("void", _) => it.choices.pick(&[Floats, SmallWords, Floats, Noise, Doubles]),
            ("GLfloat", _) => Floats,
            ("GLdouble", _) => Doubles,
            (_, "params") => Words,
            ("GLint" | "GLuint" | "GLsizei", _) => SmallWords,
            _ => Noise,
        };
        let is_unaligned = parameter.ty == "void" && it.choices.one_in(8);
        readable::<u8>(&mut it.choices, contents).wrapping_add(is_unaligned.into()).cast()
    };
}

impl<T> Argument for *mut T {
    fn choose(arguments: &mut Arguments, _: &Parameter) -> Self {
        if arguments.is_extreme { null_mut() } else { arguments.scratch.start() }
    }
}

/// A debug callback.
impl Argument for Option<unsafe extern "C" fn(u32, u32, u32, u32, i32, *const u8, *const u8)> {
    fn choose(arguments: &mut Arguments, _: &Parameter) -> Self {
        extern "C" fn ignore(_: u32, _: u32, _: u32, _: u32, _: i32, _: *const u8, _: *const u8) {}
        if arguments.choices.flag() { Some(ignore) } else { None }
    }
}
