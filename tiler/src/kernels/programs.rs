//! Finds the program for a draw, mostly without going to the cache of kernels.
//!
//! Draws keep their programs alive until they are drawn. After that the cache does, for as long as it has had no
//! miss, and here there are only weak references. So a steady frame takes no lock, and evicted code is still freed.

use std::collections::HashMap;
use std::hash::BuildHasherDefault;
use std::sync::{Arc, Weak};

use arrayvec::ArrayVec;
use cullet_pipeline::{Attribute, Format, KernelKey, Kind, StageKeys, StateKey};

use super::key_hasher::KeyHasher;
use super::{Code, Library, Program};
use crate::input::formats;
use crate::{Array, Backend, Failure, Listing, SpecialPath, Stats, Watched};

/// What each of a draw's arrays holds, and how.
type Layout = ArrayVec<(Attribute, Format), { Attribute::COUNT }>;

#[derive(PartialEq, Eq, Hash)]
struct ProgramKey {
    state: StateKey,
    arrays: Layout,
    kind: Kind,
}

struct Linked {
    program: Weak<Program>,
    /// The look-ups in the cache that it took.
    look_ups: u64,
    /// The value of [`Programs::flushes`] when it was last used.
    last_used: u64,
}

/// What the last draw was, apart from its state, and its program.
struct LastDraw {
    arrays: Layout,
    kind: Kind,
    program: Arc<Program>,
}

pub(crate) struct Programs {
    pub library: Library,
    pub backend: Backend,
    by_key: HashMap<ProgramKey, Linked, BuildHasherDefault<KeyHasher>>,
    /// With this, an unchanged draw hashes nothing.
    last: Option<LastDraw>,
    /// The last draw's keys, while `last` is empty.
    last_keys: Option<StageKeys>,
    flushes: u64,
    /// How many programs have been used since the last flush, and whether any of them was linked.
    used: usize,
    has_linked: bool,
    /// A program that is used again counts the hits that its look-ups would have been.
    stats: Stats,
}

impl Programs {
    pub fn new(library: Library, backend: Backend) -> Self {
        Self {
            library,
            backend,
            by_key: HashMap::default(),
            last: None,
            last_keys: None,
            flushes: 0,
            used: 0,
            has_linked: false,
            stats: Stats::default(),
        }
    }

    /// The program for a draw, and whether the last draw may have had another.
    #[inline]
    pub fn find(
        &mut self,
        state: &mut Watched<StateKey>,
        arrays: &[Array],
        kind: Kind,
    ) -> Result<(&Arc<Program>, bool), Failure> {
        let layout = || arrays.iter().map(|array| (array.attribute, array.format));
        let is_like = |last: &LastDraw| last.kind == kind && last.arrays.iter().copied().eq(layout());
        let is_new = state.take_change() || !self.last.as_ref().is_some_and(is_like);
        if is_new {
            let found = self.look_up(ProgramKey { state: *state.get(), arrays: layout().collect(), kind }, arrays);
            let program = found.inspect_err(|_| self.release_last())?;
            self.last = Some(LastDraw { arrays: layout().collect(), kind, program });
        }
        Ok((&self.last.as_ref().expect("it has just been found").program, is_new))
    }

    fn look_up(&mut self, key: ProgramKey, arrays: &[Array]) -> Result<Arc<Program>, Failure> {
        if let Some(linked) = self.by_key.get_mut(&key)
            && let Some(program) = linked.program.upgrade()
        {
            if std::mem::replace(&mut linked.last_used, self.flushes) != self.flushes {
                self.used += 1;
                self.stats.cache_hits += linked.look_ups;
                self.stats.paths.note(SpecialPath::KeptProgram);
            }
            return Ok(program);
        }
        self.link(key, arrays)
    }

    #[cold]
    fn link(&mut self, key: ProgramKey, arrays: &[Array]) -> Result<Arc<Program>, Failure> {
        let keys = StageKeys::link(&key.state, &formats(arrays), key.kind);
        let before = self.library.stats();
        let program = Program::new(&keys, |key| self.library.find(key, self.backend))?;
        let after = self.library.stats();
        let hits = after.cache_hits - before.cache_hits;
        let misses = after.cache_misses - before.cache_misses;
        let linked = Linked { program: Arc::downgrade(&program), look_ups: hits + misses, last_used: self.flushes };
        self.by_key.insert(key, linked);
        self.used += 1;
        self.has_linked = true;
        // After a miss, one of its own kernels may have been evicted already.
        if misses == 0 && hits > 0 {
            self.library.keep(&program);
        }
        Ok(program)
    }

    /// How many programs the draws since the last flush may hold.
    #[inline]
    pub fn used(&self) -> usize {
        self.used
    }

    /// Makes later draws look their kernels up again.
    pub fn forget(&mut self) {
        self.release_last();
        self.by_key.clear();
    }

    /// Lets go of every kernel, once no draw is queued.
    pub fn release(&mut self) {
        self.release_last();
        self.flushes += 1;
        self.used = 0;
        if std::mem::take(&mut self.has_linked) {
            self.by_key.retain(|_, linked| linked.program.strong_count() > 0);
        }
    }

    fn release_last(&mut self) {
        if let Some(last) = self.last.take() {
            self.last_keys = Some(last.program.keys);
        }
    }

    pub fn stats(&self) -> Stats {
        let mut stats = self.stats;
        stats += self.library.stats();
        stats
    }

    pub fn reset_stats(&mut self) {
        self.stats = Stats::default();
        self.library.reset_stats();
    }

    /// The keys of the last draw's kernels.
    pub fn kernel_keys(&self) -> Vec<KernelKey> {
        let mut found = Vec::new();
        if let Some(keys) = self.last.as_ref().map(|last| last.program.keys).or(self.last_keys) {
            let _never_fails = Program::new(&keys, |key| {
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
