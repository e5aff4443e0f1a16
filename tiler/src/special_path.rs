//! The paths that only some inputs take, and how often each was taken.
//!
//! A shortcut that no test takes is not tested. So each has a counter, and a test insists that the fuzzer's scenes
//! raise every one. A new shortcut gets a line here.

use std::ops::AddAssign;

macro_rules! special_paths {
    ($($(#[$doc:meta])* $name:ident,)+) => {
        /// A shortcut, or what is done when one of the [`Budgets`](crate::Budgets) runs out.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum SpecialPath {
            $($(#[$doc])* $name,)+
        }

        impl SpecialPath {
            const ALL: &[Self] = &[$(Self::$name),+];
        }
    };
}

special_paths! {
    /// A draw is dropped whole, since both faces are culled.
    AllFacesCulled,
    /// A draw is dropped whole, since its viewport and scissor box leave no pixel.
    NoPixels,
    /// The front end joins short primitives in one draw.
    JoinedPrimitives,
    /// The front end has the threads copy a plane to a texture's rows.
    PlaneToTexels,
    /// A draw's indices are in a buffer, which keeps them as a mesh.
    CachedMesh,
    /// A draw copies the little that it borrows, and is queued.
    CopiedArrays,
    /// It copies only the vertices that its indices pick.
    GatheredVertices,
    /// A draw borrows too much to copy, so its geometry runs at once.
    BorrowedArrays,
    /// A draw has the paint of the one before.
    SharedPaint,
    /// A program from before the last flush is used again.
    KeptProgram,
    /// A clear or a change of target waits in the queue for the draws before it.
    QueuedEnding,
    /// The caller stops to help, for the number of packets that wait.
    TooManyPackets,
    /// The caller stops to help, for the bytes that they keep.
    TooManyBytes,
    /// The queue is flushed for its number of programs.
    TooManyPrograms,
    /// The bins are drawn for their number of paints.
    TooManyPaints,
    /// The bins are drawn for their size.
    FullBins,
    /// A worker leads a phase while the caller goes on.
    BehindTheCaller,
    /// A worker that has caught up with the caller draws the bins.
    EarlyTiles,
    /// A draw is split among jobs.
    SplitDraw,
    /// Several threads share a geometry phase.
    ParallelGeometry,
    /// A job runs past its end, to keep a chain of stippled lines together.
    UnbrokenChain,
    /// A chain that is too long for one job gets geometry phases to itself, on one thread.
    SerialGeometry,
    /// Clusters of a section are dropped, since they are outside the clip volume or beside the pixels.
    ClusterOutside,
    /// Clusters of a section are dropped, since they face away.
    ClusterFacesAway,
    /// A section's survivors stay in the order of its clusters, since their own cannot show.
    AnyOrder,
    /// The varying stage reads a section's own copy of its vertices.
    CopiedVertices,
    /// Survivors that were culled on welded positions get their own vertices back.
    Seams,
    /// The varying stage is given a new list, of only the vertices that survivors use.
    CompactedVertices,
    /// The varying stage skips the vertices that no survivor uses.
    OnlyNeededVertices,
    /// A batch goes from culling straight to setup.
    NothingToAssemble,
    /// A primitive goes through the clipper.
    Clipped,
    /// The clipper runs out of room for vertices, and starts again.
    FullClipper,
    /// A record is too large for the bins of single tiles.
    LargeRecord,
    /// A large record is linked to fewer tiles than its bounds touch.
    NarrowedBounds,
    /// The runs have too many links to be drawn at once, so the leader links them a part at a time.
    TooManyLinks,
    /// Several threads share a tile phase.
    ParallelTiles,
    /// A thread takes a strip of several tiles.
    LongStrip,
    /// Threads share a tile, in bands.
    SharedTile,
    /// A large record is dropped from a tile that it misses.
    MissesTile,
    /// Hierarchical Z drops a large record from a tile.
    BehindTile,
    /// Hierarchical Z drops a large record from a tile, for what is drawn after it.
    BehindLaterRecords,
    /// Hierarchical Z drops small records from a tile.
    HiddenSmallRecords,
    /// Hierarchical Z starts from the depths that a tile has stored.
    DepthsReadBack,
    /// An opaque patch fills a tile, and what is under it is dropped.
    HiddenUnderPatch,
    /// A depth tile is kept as a sketch.
    Sketched,
    /// A tile of a depth-only target cannot be sketched, and is drawn.
    SketchRefused,
    /// A sketch is turned into samples, to be drawn on.
    SketchDrawnOn,
    /// Tiles are copied out as soon as they are drawn.
    ReadWhileDrawing,
    /// A picture is copied out past the cache.
    StreamedOut,
    /// A plane is resolved or copied tile by tile.
    TileCopy,
}

/// How often each [`SpecialPath`] was taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PathCounts([u64; SpecialPath::ALL.len()]);

// Not derived: an array of more than 32 has no default.
impl Default for PathCounts {
    fn default() -> Self {
        Self([0; _])
    }
}

impl PathCounts {
    #[inline]
    pub(crate) fn note(&mut self, path: SpecialPath) {
        self.note_if(true, path);
    }

    #[inline]
    pub(crate) fn note_if(&mut self, is_taken: bool, path: SpecialPath) {
        self.0[path as usize] += u64::from(is_taken);
    }

    /// Every path with its count.
    pub fn iter(&self) -> impl Iterator<Item = (SpecialPath, u64)> {
        SpecialPath::ALL.iter().copied().zip(self.0)
    }
}

impl AddAssign for PathCounts {
    fn add_assign(&mut self, other: Self) {
        for (count, more) in self.0.iter_mut().zip(other.0) {
            *count += more;
        }
    }
}
