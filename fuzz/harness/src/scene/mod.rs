//! Generates a scene, which is a run of state changes and draws, and plays it on a context.
//!
//! What is generated depends on the input alone, so every context is given the same calls.

mod arrays;
mod draws;
mod fragments;
mod lighting;
mod observation;
mod raster;
mod rectangles;
mod shapes;
mod targets;
mod textures;
mod transform;

use cullet::{Backend, Capability, Context, Result, Stats};
use cullet_pipeline::KernelKey;

pub use self::observation::Observation;
use self::targets::Offscreen;
use crate::Choices;

/// How a scene is played. None of it may change a pixel, but for [`Draws::Skipped`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Player {
    /// What runs the pipeline.
    pub backend: Backend,
    /// As [`cullet::ContextBuilder::threads`].
    pub threads: usize,
    /// As [`cullet::ContextBuilder::cache_capacity`].
    pub cache_capacity: usize,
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
    /// The context's counts at the end.
    pub stats: Stats,
}

impl Player {
    /// Plays the scene of this input.
    pub fn play(self, input: &[u8]) -> Outcome {
        let mut choices = Choices::new(input);
        let builder = targets::window(&mut choices).backend(self.backend).threads(self.threads);
        let gl = builder.cache_capacity(self.cache_capacity).build().expect("the window is small");
        let rarity = choices.pick(&[2, 3, 4, 8]);
        let (size, outcome) = (gl.size(), Outcome::default());
        let mut scene = Scene { gl, choices, player: self, outcome, rarity, size, scissor: None, offscreen: None };
        scene.attempt(targets::clear_all);
        for _ in 0..scene.choices.within(2..=6) {
            scene.round();
        }
        scene.attempt(targets::leave_offscreen);
        scene.observe_buffers();
        Outcome { stats: scene.gl.stats(), ..scene.outcome }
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

/// Steps that mostly change uniforms, so that one kernel meets many values.
const VALUES: &[Step] = &[
    transform::matrices,
    transform::viewport,
    transform::scissor,
    lighting::materials,
    textures::values,
    raster::values,
    fragments::values,
    fragments::depth,
    targets::clear,
];

struct Scene<'a> {
    gl: Context,
    choices: Choices<'a>,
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

impl Scene<'_> {
    fn round(&mut self) {
        self.attempt(targets::switch);
        for &step in MODES.iter().chain(VALUES) {
            if !self.choices.one_in(4) {
                self.attempt(step);
            }
        }
        self.attempt(draws::several);
        if self.choices.one_in(8) {
            self.attempt(rectangles::one);
        }
        if self.choices.one_in(8) {
            self.attempt(draws::traced);
        }
        if self.choices.flag() {
            self.observe_buffers();
        }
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
