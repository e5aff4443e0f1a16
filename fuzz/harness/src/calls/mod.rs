//! Sequences of raw GL and EGL calls through the C interface, with wrong enumerants, sizes and order. None may panic.

mod arguments;
mod egl;
mod enumerants;
mod furniture;
mod memory;

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::{LazyLock, Once};

use OSMesa::*;

use self::arguments::{Arguments, MOST};
use self::egl::Egl;
use crate::Choices;

struct Command {
    name: &'static str,
    /// The pointers that [`Arguments`] chooses keep the conditions of every entry point.
    call: fn(&mut Arguments),
}

#[allow(clippy::undocumented_unsafe_blocks)]
mod table {
    use super::Command;
    use super::arguments::Parameter;

    include!(concat!(env!("OUT_DIR"), "/commands.rs"));
}

/// The name of every command that is called.
pub fn command_names() -> impl Iterator<Item = &'static str> {
    table::COMMANDS.iter().map(|command| command.name)
}

/// Commands by their names up to a digit, so that the 32 forms of `glColor` count as one.
static FAMILIES: LazyLock<Vec<Vec<&Command>>> = LazyLock::new(|| {
    let mut families = BTreeMap::<_, Vec<_>>::new();
    for command in table::COMMANDS {
        families.entry(command.name.split(char::is_numeric).next()).or_default().push(command);
    }
    families.into_values().collect()
});

/// The commands that put state to use, or that many others depend on.
const FREQUENT: [&str; 12] = [
    "glBegin",
    "glEnable",
    "glEnable",
    "glDrawArrays",
    "glDrawElements",
    "glRectf",
    "glNewList",
    "glCallList",
    "glBindTexture",
    "glTexImage2D",
    "glTexParameteri",
    "glReadPixels",
];

thread_local! {
    /// The entry points catch panics, so only the hook sees them. A worker's is raised again in its caller.
    static HAS_PANICKED: Cell<bool> = const { Cell::new(false) };
}

/// Whether `work` panics, even if it catches that itself.
pub fn panics_within(work: impl FnOnce()) -> bool {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            HAS_PANICKED.set(true);
            earlier(panic);
        }));
    });
    HAS_PANICKED.set(false);
    work();
    HAS_PANICKED.get()
}

/// Makes the input's calls, and returns whether a quarter of them were accepted. `FUZZ_TRACE=1` prints each.
///
/// # Panics
///
/// If one of them does.
pub fn run(input: &[u8]) -> bool {
    const CALLS: usize = 150;
    let mut caller = Caller::new(Choices::new(input));
    let accepted = (0..CALLS).filter(|_| caller.step()).count();
    accepted >= CALLS / 4
}

struct Caller<'a> {
    arguments: Arguments<'a>,
    /// They share their objects.
    contexts: [OSMesaContext; 2],
    egl: Egl,
}

impl<'a> Caller<'a> {
    fn new(mut choices: Choices<'a>) -> Self {
        let mut create = |share| {
            let format = choices.pick(&[OSMESA_RGBA, OSMESA_BGRA, OSMESA_ARGB, OSMESA_RGB, OSMESA_BGR]);
            let [depth, stencil, accumulation] = [24, 8, 16].map(|bits| if choices.one_in(4) { 0 } else { bits });
            // SAFETY: `share` is null or alive.
            unsafe { OSMesaCreateContextExt(format, depth, stencil, accumulation, share) }
        };
        let first = create(OSMesaContext::NULL);
        let contexts = [first, create(first)];
        let mut caller = Self { arguments: Arguments::new(choices), contexts, egl: Egl::new() };
        caller.watch(Self::make_current);
        caller.watch(|caller| furniture::arrange(&mut caller.arguments));
        caller
    }

    fn watch(&mut self, work: impl FnOnce(&mut Self)) {
        let has_panicked = panics_within(|| work(self));
        assert!(!has_panicked, "the last of these calls panicked:{}", self.arguments.log);
    }

    fn make_current(&mut self) {
        if self.arguments.choices.one_in(3) { self.egl.start_drawing(&mut self.arguments) } else { self.use_osmesa() }
    }

    /// Makes a few of EGL's calls, and leaves some context current.
    fn call_egl(&mut self) {
        for _ in 0..=self.arguments.choices.below(8) {
            self.egl.call(&mut self.arguments);
        }
        // SAFETY: neither takes a pointer.
        if unsafe { cullet_abi_egl::eglGetCurrentContext() == 0 && OSMesaGetCurrentContext() == OSMesaContext::NULL } {
            self.make_current();
        }
    }

    fn use_osmesa(&mut self) {
        let choices = &mut self.arguments.choices;
        let (context, [width, height]) = (choices.pick(&self.contexts), choices.array(|it| it.within(1..=MOST as i32)));
        self.arguments.note(format_args!("\nOSMesaMakeCurrent {context:?} {width} {height}"));
        let Arguments { choices, scratch, .. } = &mut self.arguments;
        let (number, mut address) = (scratch.start(), scratch.start());
        // SAFETY: the context is alive, and the scratch memory holds the largest frame at the largest row length.
        unsafe {
            OSMesaMakeCurrent(context, scratch.start(), furniture::UNSIGNED_BYTE, width, height);
            OSMesaPixelStore(choices.pick(&[OSMESA_ROW_LENGTH, OSMESA_Y_UP]), choices.within(-1..=MOST as i32));
            OSMesaGetDepthBuffer(context, number, number, number, &raw mut address);
        }
    }

    fn call(&mut self, command: &'static Command) {
        self.watch(|caller| {
            caller.arguments.start(command.name);
            (command.call)(&mut caller.arguments);
        });
    }

    fn call_named(&mut self, name: &str) {
        self.call(table::COMMANDS.iter().find(|command| command.name == name).expect("GL has it"));
    }

    fn choose(&mut self) -> &'static Command {
        let choices = &mut self.arguments.choices;
        let family = &FAMILIES[choices.below(FAMILIES.len() as u32) as usize];
        choices.pick(family)
    }

    /// Makes a call, with those that it brackets, and says whether GL took them.
    fn step(&mut self) -> bool {
        let choices = &mut self.arguments.choices;
        let name = match choices.below(64) {
            0..16 => choices.pick(&FREQUENT),
            61 | 62 => {
                self.watch(Self::call_egl);
                "glRectf"
            }
            63 => {
                self.watch(Self::make_current);
                "glFinish"
            }
            _ => self.choose().name,
        };
        self.call_named(name);
        match name {
            "glBegin" => {
                self.bracket(&["glVertex3f", "glVertex4fv", "glVertex2f", "glColor4fv", "glArrayElement"], "glEnd")
            }
            "glNewList" => self.bracket(&["glCallList", "glDrawElements", "glRectf"], "glEndList"),
            _ => {}
        }
        // SAFETY: it takes no pointer.
        let error = unsafe { glGetError() };
        self.arguments.note(format_args!(" -> {error:#x}"));
        error == 0
    }

    fn bracket(&mut self, usual: &[&'static str], last: &str) {
        for _ in 0..self.arguments.choices.below(12) {
            let choices = &mut self.arguments.choices;
            let name = if choices.one_in(3) { self.choose().name } else { choices.pick(usual) };
            self.call_named(name);
        }
        if !self.arguments.choices.one_in(32) {
            self.call_named(last);
        }
    }
}

impl Drop for Caller<'_> {
    fn drop(&mut self) {
        for context in self.contexts {
            // SAFETY: it is alive, and is not used again.
            unsafe { OSMesaDestroyContext(context) };
        }
    }
}
