//! Generates a scene, which is a run of state changes and draws, and plays it on a context.
//!
//! What is generated depends on the [`Script`] alone, so every context is given the same calls.

mod arrays;
mod draws;
mod fragments;
mod lighting;
mod observation;
mod raster;
mod rectangles;
mod script;
mod shapes;
mod targets;
mod textures;
mod transform;

use cullet::{Backend, Capability, Context, Result, Stats};
use cullet_pipeline::KernelKey;
use cullet_tiler::PathCounts;

pub use self::observation::Observation;
pub use self::script::Script;
use self::targets::Offscreen;
use crate::Choices;

/// How a scene is played. None of it may change a pixel, but for [`Draws::Skipped`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Player {
    /// What runs the pipeline.
    pub backend: Backend,
    /// As [`cullet::ContextBuilder::threads`].
    pub threads: usize,
    /// As [`cullet::ContextBuilder::max_vector_bits`].
    pub max_vector_bits: usize,
    /// As [`cullet::ContextBuilder::cache_capacity`].
    pub cache_capacity: usize,
    /// Takes a small scene down the paths that the engine has for huge ones.
    pub has_tiny_budgets: bool,
    /// How draws are issued.
    pub draws: Draws,
    /// Reads the buffers after every draw, and notes its keys.
    pub watches_draws: bool,
}

/// How a [`Player`] issues each draw.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Draws {
    /// Once.
    #[default]
    Whole,
    /// Once for each of many small scissor boxes, in which no primitive is large enough to hide another.
    InPieces,
    /// Not at all.
    Skipped,
}

/// What playing a scene gave.
#[derive(Default)]
pub struct Outcome {
    /// Every buffer, error and query result that was read, in order.
    pub observations: Vec<Observation>,
    /// The keys of each draw, if the player watches them.
    pub keys: Vec<Vec<KernelKey>>,
    /// How many draws the scene has.
    pub draws: u64,
    /// The context's counts at the end.
    pub stats: Stats,
    /// The special paths that the engine took.
    pub paths: PathCounts,
}

impl Player {
    /// Plays a script's scene.
    pub fn play(self, script: &Script) -> Outcome {
        let mut choices = Choices::from_seed(script.setting.into());
        let builder = targets::window(&mut choices)
            .backend(self.backend)
            .threads(self.threads)
            .max_vector_bits(self.max_vector_bits)
            .cache_capacity(self.cache_capacity)
            .tiny_budgets(self.has_tiny_budgets);
        let gl = builder.build().expect("the window is small");
        let mut scene = Scene {
            size: gl.size(),
            gl,
            rarity: choices.pick(&[2, 2, 3, 5]),
            choices,
            take: script.take,
            player: self,
            outcome: Outcome::default(),
            scissor: None,
            offscreen: None,
        };
        scene.attempt(targets::clear_all);
        for &seed in &script.steps {
            scene.choices = Choices::from_seed(seed.into());
            scene.attempt(step_of(seed));
        }
        // However the script ends, its last state is drawn with.
        scene.attempt(draws::several);
        scene.attempt(targets::leave_offscreen);
        scene.observe_buffers();
        Outcome { stats: scene.gl.stats(), paths: scene.gl.special_paths(), ..scene.outcome }
    }
}

/// Some calls. The first that fails ends them.
type Step = fn(&mut Scene) -> Result<()>;

/// Steps that may change the keys, and so cost a compile.
const MODES: &[Step] = &[
    transform::clip_planes,
    lighting::model,
    textures::units,
    raster::facets,
    raster::points_and_lines,
    fragments::fog,
    fragments::samples,
    fragments::alpha_test,
    fragments::stencil,
    fragments::depth,
    fragments::merge,
];

/// Steps that change uniforms, so that one kernel meets many values.
const VALUES: &[Step] = &[
    transform::matrices,
    transform::viewport,
    transform::scissor,
    lighting::materials,
    textures::values,
    raster::values,
    fragments::values,
    targets::clear,
];

/// The step that a seed's low byte stands for.
fn step_of(seed: u32) -> Step {
    match seed as u8 {
        byte @ 0..99 => MODES[usize::from(byte) % MODES.len()],
        byte @ 99..123 => VALUES[usize::from(byte) % VALUES.len()],
        123..143 => most_state,
        143..210 => draws::several,
        210..218 => draws::layers,
        218 => draws::scanned_model,
        219..223 => draws::traced,
        223..229 => rectangles::one,
        229..235 => targets::switch,
        235..238 => targets::shadow_pass,
        238..244 => observation::frame,
        244.. => observation::buffers,
    }
}

fn most_state(scene: &mut Scene) -> Result<()> {
    for &step in MODES.iter().chain(VALUES) {
        if !scene.choices.one_in(4) {
            scene.attempt(step);
        }
    }
    Ok(())
}

struct Scene {
    gl: Context,
    /// Those of the running step.
    choices: Choices<'static>,
    /// See [`Script::take`].
    take: u32,
    player: Player,
    outcome: Outcome,
    /// A feature is on once in this many times. Some scenes have many at once, and others few.
    rarity: u32,
    /// The size of what is drawn into.
    size: [u32; 2],
    /// Left, bottom, right and top.
    scissor: Option<[i32; 4]>,
    offscreen: Option<Offscreen>,
}

impl Scene {
    /// From here on, the step's choices differ from one take to the next.
    fn improvise(&mut self) {
        self.choices = Choices::from_seed(u64::from(self.take) << 32 | u64::from(self.choices.bits()));
    }

    fn change_values(&mut self) {
        let step = self.choices.pick(VALUES);
        self.attempt(step);
    }

    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> Result<()>) {
        let result = step(self);
        let latched = self.gl.get_error();
        if result.is_err() || latched.is_some() {
            self.observe_text(format!("{result:?}, and {latched:?} latched"));
        }
    }

    /// Whether to use a feature.
    fn wants(&mut self) -> bool {
        self.choices.one_in(self.rarity)
    }

    /// Switches a feature on or off, and says which.
    fn toggle(&mut self, capability: Capability) -> Result<bool> {
        let on = self.wants();
        self.gl.set_enabled(capability, on).map(|()| on)
    }
}
