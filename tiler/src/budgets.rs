//! The thresholds by which a renderer bounds its memory and shares out its work. None of them changes a pixel.

/// When waiting work is done, and in what pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budgets {
    /// The most draws that wait.
    pub(crate) queued_draws: usize,
    /// With more bytes of new buffers and meshes than this, the draws stop waiting: their user may be streaming.
    pub(crate) queued_bytes: usize,
    /// The most programs that waiting draws hold, and so keep the cache from freeing.
    pub(crate) queued_programs: usize,
    /// This many primitives make a geometry phase.
    pub(crate) phase_primitives: usize,
    /// The least work, in primitives, that is worth handing to another thread.
    pub(crate) min_job: usize,
    /// The most work in a job. A larger one makes longer runs; a smaller one keeps the threads more even.
    pub(crate) max_job: usize,
    /// Bins that hold more than this are drawn.
    pub(crate) bin_bytes: usize,
    /// With more links from tiles to runs than this, the tiles are drawn before any more are made.
    pub(crate) links: usize,
    /// Tiles are joined into strips only as far as that leaves each thread this many, to keep them even.
    pub(crate) strips_for_a_thread: usize,
    /// The most large records of a tile that wait to see whether later ones hide them.
    pub(crate) pending_records: usize,
    /// Hierarchical Z reads a tile's stored depths if it has a large record for every so many of them.
    pub(crate) words_for_a_large_record: usize,
    /// To shade fewer pixels than this takes less time than to wake a thread.
    pub(crate) pixels_for_a_thread: u64,
    /// A picture with more pixels than this would be out of the cache before its reader came to it.
    pub(crate) cached_pixels: u64,
}

impl Default for Budgets {
    fn default() -> Self {
        Self {
            queued_draws: 8192,
            queued_bytes: 16 << 20,
            queued_programs: 256,
            phase_primitives: 1 << 16,
            min_job: 256,
            max_job: 4096,
            bin_bytes: 6 << 20,
            links: 1 << 18,
            strips_for_a_thread: 24,
            pending_records: 4096,
            words_for_a_large_record: 512,
            pixels_for_a_thread: 16384,
            cached_pixels: 1 << 19,
        }
    }
}

impl Budgets {
    /// For tests: with these, a small scene takes the paths that otherwise only a huge one takes.
    pub const TINY: Self = Self {
        queued_draws: 7,
        queued_bytes: 2000,
        queued_programs: 3,
        phase_primitives: 150,
        min_job: 9,
        max_job: 70,
        bin_bytes: 4000,
        links: 11,
        strips_for_a_thread: 1,
        pending_records: 5,
        words_for_a_large_record: 1 << 14,
        pixels_for_a_thread: 1500,
        cached_pixels: 200,
    };

    /// How many of `threads` the work of shading about this many pixels is worth.
    pub(crate) fn threads_for(&self, pixels: u64, threads: usize) -> usize {
        let worthwhile = 1 + pixels / self.pixels_for_a_thread;
        worthwhile.min(threads as u64) as usize
    }
}
