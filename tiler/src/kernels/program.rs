//! The code of all the stages of a draw.

use std::collections::HashMap;
use std::ops::Index;

use cullet_pipeline::{CLIP_PLANES, Formats, KernelKey, Kind, RasterKeys, SetupKey, ShadeKey, StageKeys, StateKey};

use super::{Code, Library};
use crate::{Backend, Failure, Listing, Watched};

pub(crate) struct Program {
    pub keys: StageKeys,
    pub position: Code,
    pub cull: Code,
    pub varying: Code,
    raster: [Option<RasterStages>; 3],
}

/// The stages from setup on, for one [`Kind`].
pub(crate) struct RasterStages {
    pub setup_key: SetupKey,
    pub shade_key: ShadeKey,
    pub setup: Code,
    pub cover: Code,
    pub shade: Code,
}

impl Program {
    pub fn new(keys: StageKeys, mut find: impl FnMut(KernelKey) -> Result<Code, Failure>) -> Result<Self, Failure> {
        if usize::from(keys.position.clip_planes) > CLIP_PLANES {
            return Err(Failure::TooManyClipPlanes(keys.position.clip_planes));
        }
        let mut program = Self {
            keys,
            position: find(KernelKey::Position(keys.position))?,
            cull: if keys.kind == Kind::Triangle { find(KernelKey::Cull(keys.cull))? } else { Code::INTERPRETER },
            varying: find(KernelKey::Varying(keys.varying))?,
            raster: [None, None, None],
        };
        for RasterKeys { setup: setup_key, shade: shade_key } in keys.raster.into_iter().flatten() {
            program.raster[setup_key.kind as usize] = Some(RasterStages {
                setup_key,
                shade_key,
                setup: find(KernelKey::Setup(setup_key))?,
                cover: find(KernelKey::Cover(shade_key.cover()))?,
                shade: find(KernelKey::Shade(shade_key))?,
            });
        }
        Ok(program)
    }

    #[inline]
    pub fn raster(&self, kind: Kind) -> &RasterStages {
        self.raster[kind as usize].as_ref().expect("linking foresees every kind that is rasterized")
    }

    /// Whether a line's stipple pattern goes on from the one before, which keeps them on one thread.
    pub fn stipples_lines(&self) -> bool {
        self.raster[Kind::Line as usize].as_ref().is_some_and(|stages| stages.shade_key.stipple)
    }
}

#[derive(PartialEq, Eq, Hash)]
struct ProgramKey {
    state: StateKey,
    formats: Formats,
    kind: Kind,
}

/// What the last draw was, apart from its state, and the number of its program.
struct LastDraw {
    formats: Formats,
    kind: Kind,
    program: u32,
}

/// The programs of the queued draws.
pub(crate) struct Programs {
    pub library: Library,
    pub backend: Backend,
    linked: Vec<Program>,
    by_key: HashMap<ProgramKey, u32, foldhash::fast::RandomState>,
    /// `None` once the state has changed. With this, an unchanged draw hashes nothing.
    last: Option<LastDraw>,
    /// The last draw's keys, once `linked` is cleared.
    last_keys: Option<StageKeys>,
}

impl Programs {
    pub fn new(library: Library, backend: Backend) -> Self {
        Self { library, backend, linked: Vec::new(), by_key: HashMap::default(), last: None, last_keys: None }
    }

    /// The number of the program for a draw.
    pub fn find(&mut self, state: &mut Watched<StateKey>, formats: &Formats, kind: Kind) -> Result<u32, Failure> {
        if state.take_change() {
            self.last = None;
        }
        if let Some(last) = &self.last
            && last.kind == kind
            && last.formats == *formats
        {
            return Ok(last.program);
        }
        let key = ProgramKey { state: *state.get(), formats: *formats, kind };
        let number = match self.by_key.get(&key) {
            Some(&number) => number,
            None => {
                let keys = StageKeys::link(&key.state, formats, kind);
                let number = self.linked.len() as u32;
                self.linked.push(Program::new(keys, |key| self.library.find(key, self.backend))?);
                self.by_key.insert(key, number);
                number
            }
        };
        self.last = Some(LastDraw { formats: *formats, kind, program: number });
        Ok(number)
    }

    pub fn len(&self) -> usize {
        self.linked.len()
    }

    /// Makes later draws look their kernels up again.
    pub fn forget(&mut self) {
        self.last_keys = self.last_keys();
        self.last = None;
        self.by_key.clear();
    }

    /// Lets go of every kernel, once no draw is queued.
    pub fn clear(&mut self) {
        self.forget();
        self.linked.clear();
    }

    fn last_keys(&self) -> Option<StageKeys> {
        match &self.last {
            Some(last) => Some(self[last.program].keys),
            None => self.last_keys,
        }
    }

    /// The keys of the last draw's kernels.
    pub fn kernel_keys(&self) -> Vec<KernelKey> {
        let mut found = Vec::new();
        if let Some(keys) = self.last_keys() {
            let _never_fails = Program::new(keys, |key| {
                found.push(key);
                Ok(Code::INTERPRETER)
            });
        }
        found
    }

    /// The kernels of the last draw, as text.
    pub fn listings(&self) -> Result<Vec<Listing>, Failure> {
        self.kernel_keys().into_iter().map(|key| self.library.listing(key)).collect()
    }
}

impl Index<u32> for Programs {
    type Output = Program;

    #[inline]
    fn index(&self, number: u32) -> &Program {
        &self.linked[number as usize]
    }
}
