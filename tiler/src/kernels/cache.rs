//! The kernels that were last used, by their whole keys.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use cullet_jit::{CompileError, Kernel};
use cullet_pipeline::{KernelKey, VectorWidth};
use lru::LruCache;

use super::Program;
use crate::Stats;
use crate::system::{DefaultFloatMode, fork, lock};

/// Kernels in the process's cache. Each takes a page or a few.
const SHARED_CAPACITY: NonZeroUsize = NonZeroUsize::new(1024).unwrap();
/// Roughly the nanoseconds that a compile takes.
const COMPILE_COST: u64 = 500_000;

/// A host that refused memory may only have been short of it.
pub(super) const RETRY_AFTER: Duration = Duration::from_secs(1);

type Compiled = Result<Kernel, CompileError>;
type Compiler = fn(&KernelKey, VectorWidth) -> Compiled;

pub(super) struct Cache {
    slots: LruCache<(KernelKey, VectorWidth), Arc<Slot>, foldhash::fast::RandomState>,
    /// Programs that renderers use again without a look-up. All their kernels are in `slots`, until the next miss.
    programs: Vec<Arc<Program>>,
    /// Tests put a failing one here.
    pub compiler: Compiler,
}

impl Cache {
    pub fn new(capacity: NonZeroUsize) -> Self {
        let mut slots = LruCache::unbounded_with_hasher(Default::default());
        slots.resize(capacity);
        Self { slots, programs: Vec::new(), compiler: Kernel::compile }
    }

    pub fn with_shared<R>(using: impl FnOnce(&mut Self) -> R) -> R {
        static SHARED: Mutex<Option<Cache>> = Mutex::new(None);
        let _no_fork = fork::postpone();
        using(lock(&SHARED).get_or_insert_with(|| Self::new(SHARED_CAPACITY)))
    }

    /// The slot of a key, and whether it is new. Its compile will be counted in `stats`.
    pub fn find(&mut self, key: KernelKey, width: VectorWidth, stats: &Arc<Mutex<Stats>>) -> (Arc<Slot>, bool) {
        if let Some(slot) = self.slots.get(&(key, width))
            && !slot.deserves_another_try()
        {
            lock(stats).cache_hits += 1;
            return (slot.clone(), false);
        }
        // They must not keep evicted code alive. To link them again also marks their kernels as recently used.
        self.programs.clear();
        let slot = Arc::new(Slot {
            key,
            width,
            compiler: self.compiler,
            compiled: OnceLock::new(),
            refused_at: OnceLock::new(),
            interpreted: AtomicU64::new(0),
            stats: stats.clone(),
        });
        // Another try displaces the slot of the same key, which is no eviction.
        let displaced = self.slots.push((key, width), slot.clone());
        let has_evicted = displaced.is_some_and(|(old_key, _)| old_key != (key, width));
        let mut stats = lock(stats);
        stats.cache_misses += 1;
        stats.cache_evictions += u64::from(has_evicted);
        (slot, true)
    }

    /// Keeps a program alive until the next miss, or until its renderer has forgotten it.
    pub fn keep(&mut self, program: &Arc<Program>) {
        self.programs.retain(|program| Arc::weak_count(program) > 0);
        if self.programs.len() >= self.slots.cap().get() {
            self.programs.clear();
        }
        self.programs.push(program.clone());
    }
}

/// The place of one kernel. Its code is freed with the last reference to this.
pub(super) struct Slot {
    key: KernelKey,
    width: VectorWidth,
    compiler: Compiler,
    compiled: OnceLock<Compiled>,
    /// When the host refused the memory for it.
    refused_at: OnceLock<Instant>,
    /// Nanoseconds of work that the interpreter has done in its stead.
    interpreted: AtomicU64,
    stats: Arc<Mutex<Stats>>,
}

impl Slot {
    /// The kernel, if it is ready or if interpreting `cost` more would have taken as long in all as to compile it.
    #[inline]
    pub fn get(&self, cost: u64) -> Option<&Compiled> {
        if let Some(compiled) = self.compiled.get() {
            return Some(compiled);
        }
        let total = self.interpreted.fetch_add(cost, Ordering::Relaxed) + cost;
        if total > COMPILE_COST { Some(self.wait()) } else { None }
    }

    fn deserves_another_try(&self) -> bool {
        self.refused_at.get().is_some_and(|then| then.elapsed() >= RETRY_AFTER)
    }

    /// Compiles the kernel, or waits for the thread that is doing so.
    pub fn wait(&self) -> &Compiled {
        let _no_fork = fork::postpone();
        self.compiled.get_or_init(|| {
            let start = Instant::now();
            let _float_mode = DefaultFloatMode::enter();
            let compiled = (self.compiler)(&self.key, self.width);
            if matches!(compiled, Err(CompileError::NoExecutableMemory(_))) {
                self.refused_at.get_or_init(Instant::now);
            }
            let mut stats = lock(&self.stats);
            stats.kernels_compiled += u64::from(compiled.is_ok());
            stats.compile_time += start.elapsed();
            compiled
        })
    }
}
