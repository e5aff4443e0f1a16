//! The thresholds by which a renderer bounds its memory and shares out its work. None of them changes a pixel.

use std::time::Duration;

/// When waiting work is done, and in what pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budgets {
    /// This many primitives fill a packet, if the caller is fast.
    pub(crate) packet_primitives: u64,
    /// With this many packets waiting, the caller stops to help.
    pub(crate) queued_packets: usize,
    /// The caller also stops with more bytes of copies and new buffers, meshes and planes than this: it may be streaming.
    pub(crate) queued_bytes: usize,
    /// The most programs that waiting draws hold, and so keep the cache from freeing.
    pub(crate) queued_programs: usize,
    /// The most bytes of borrowed arrays that a draw copies, so as to be run behind the caller.
    pub(crate) copied_bytes: usize,
    /// The most that it copies merely to be spared a phase of its own.
    pub(crate) cheaply_copied_bytes: usize,
    /// With more paints than this, the bins are drawn.
    pub(crate) paints: usize,
    /// A chain of more primitives than this is too much for the bins to take in one job.
    pub(crate) chained_primitives: usize,
    /// The least work, in primitives, that is worth handing to another thread.
    pub(crate) min_job: u64,
    /// The most work in a job. A larger one makes longer runs; a smaller one keeps the threads more even.
    pub(crate) max_job: u64,
    /// A mesh with fewer primitives is not worth clustering.
    pub(crate) least_clustered: usize,
    /// A mesh is clustered once it has been drawn this often with the same positions.
    pub(crate) draws_before_clustering: u32,
    /// It is clustered for other positions at most once in this many draws.
    pub(crate) draws_to_repay_clustering: u32,
    /// A mesh is not cut into sections for the threads' sake if they would have fewer primitives than about this.
    pub(crate) least_section: usize,
    /// The most primitives in a cluster. A smaller one is dropped more often, but there are more to judge.
    pub(crate) cluster_primitives: usize,
    /// Bins that hold more than this for every eight threads are drawn.
    pub(crate) bin_bytes: usize,
    /// The most links from tiles to runs that one thread makes before the tiles are drawn.
    pub(crate) links: usize,
    /// Tiles are joined into strips only as far as that leaves each thread this many, to keep them even.
    pub(crate) strips_for_a_thread: u64,
    /// It takes too many slivers that are narrower than this, in pixels, to hide anything.
    pub(crate) narrowest_occluder: u32,
    /// After so many of a tile's runs of small records in a row with none hidden, the rest are not tested.
    pub(crate) runs_in_view: usize,
    /// So few records in a depth-only tile are sketched in less time than it takes to look for hidden ones.
    pub(crate) plain_sketch_records: usize,
    /// The most large records of a tile that wait to see whether later ones hide them.
    pub(crate) pending_records: usize,
    /// Hierarchical Z reads a tile's stored depths if it has a large record for every so many of them.
    pub(crate) words_for_a_large_record: usize,
    /// To shade fewer pixels than this takes less time than to wake a thread.
    pub(crate) pixels_for_a_thread: u64,
    /// The least work, in pixels shaded, that repays a band's copies of its tile.
    pub(crate) pixels_for_a_band: u64,
    /// A band is drawn in parts of about this many bytes of records, since it copies them.
    pub(crate) band_bytes: usize,
    /// The least time between two tile phases that run only because a worker is idle.
    pub(crate) early_tiles_wait: Duration,
    /// A picture with more pixels than this would be out of the cache before its reader came to it.
    pub(crate) cached_pixels: u64,
}

impl Default for Budgets {
    fn default() -> Self {
        Self {
            packet_primitives: 4096,
            queued_packets: 64,
            queued_bytes: 2 << 20,
            queued_programs: 256,
            copied_bytes: 128 << 10,
            cheaply_copied_bytes: 1024,
            paints: 4096,
            chained_primitives: 1 << 14,
            min_job: 256,
            max_job: 4096,
            least_clustered: 128,
            draws_before_clustering: 64,
            draws_to_repay_clustering: 64,
            least_section: 4096,
            cluster_primitives: 64,
            bin_bytes: 6 << 20,
            links: 1 << 18,
            strips_for_a_thread: 24,
            narrowest_occluder: 6,
            runs_in_view: 16,
            plain_sketch_records: 8,
            pending_records: 4096,
            words_for_a_large_record: 512,
            pixels_for_a_thread: 16384,
            pixels_for_a_band: 8192,
            band_bytes: 128 << 10,
            early_tiles_wait: Duration::from_micros(200),
            cached_pixels: 1 << 19,
        }
    }
}

impl Budgets {
    /// For tests: with these, a small scene takes the paths that otherwise only a huge one takes.
    pub const TINY: Self = Self {
        packet_primitives: 60,
        queued_packets: 3,
        queued_bytes: 2000,
        queued_programs: 3,
        copied_bytes: 1500,
        cheaply_copied_bytes: 200,
        paints: 1,
        chained_primitives: 50,
        min_job: 9,
        max_job: 70,
        least_clustered: 4,
        draws_before_clustering: 0,
        draws_to_repay_clustering: 0,
        least_section: 100,
        cluster_primitives: 3,
        bin_bytes: 4000,
        links: 11,
        strips_for_a_thread: 1,
        narrowest_occluder: 0,
        runs_in_view: 2,
        plain_sketch_records: 1,
        pending_records: 5,
        words_for_a_large_record: 1 << 14,
        pixels_for_a_thread: 1500,
        pixels_for_a_band: 100,
        band_bytes: 500,
        early_tiles_wait: Duration::ZERO,
        cached_pixels: 200,
    };

    /// The most bytes of borrowed arrays that a draw of this many primitives copies.
    #[inline]
    pub(crate) fn copied_bytes_for(&self, primitives: usize, threads: usize) -> usize {
        /// To copy this many takes about as long as a primitive's geometry.
        const BYTES_FOR_A_PRIMITIVE: usize = 256;
        if threads == 1 {
            return self.cheaply_copied_bytes;
        }
        let worthwhile = primitives.saturating_mul(BYTES_FOR_A_PRIMITIVE).saturating_add(4 * self.cheaply_copied_bytes);
        worthwhile.min(self.copied_bytes)
    }

    /// How many of `threads` the work of shading about this many pixels is worth.
    pub(crate) fn threads_for(&self, pixels: u64, threads: usize) -> usize {
        let worthwhile = 1 + pixels / self.pixels_for_a_thread;
        worthwhile.min(threads as u64) as usize
    }
}
