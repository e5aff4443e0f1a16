//! The code of all the stages of a draw.

use std::sync::Arc;

use cullet_pipeline::{CLIP_PLANES, KernelKey, Kind, RasterKeys, SetupKey, ShadeKey, StageKeys};

use super::Code;
use crate::Failure;

/// Aligned, so that the threads that read it do not share a cache line with the counts of its `Arc`.
#[repr(align(64))]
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

impl RasterStages {
    fn new(keys: &RasterKeys, find: &mut impl FnMut(KernelKey) -> Result<Code, Failure>) -> Result<Self, Failure> {
        Ok(Self {
            setup_key: keys.setup,
            shade_key: keys.shade,
            setup: find(KernelKey::Setup(keys.setup))?,
            cover: find(KernelKey::Cover(keys.shade.cover()))?,
            shade: find(KernelKey::Shade(keys.shade))?,
        })
    }
}

impl Program {
    /// Keys and programs are large. Unoptimised, each move of one takes stack, of which the caller may have little.
    pub fn new(
        keys: &StageKeys,
        mut find: impl FnMut(KernelKey) -> Result<Code, Failure>,
    ) -> Result<Arc<Self>, Failure> {
        if usize::from(keys.position.clip_planes) > CLIP_PLANES {
            return Err(Failure::TooManyClipPlanes(keys.position.clip_planes));
        }
        let position = find(KernelKey::Position(keys.position))?;
        let cull = if keys.kind == Kind::Triangle { find(KernelKey::Cull(keys.cull))? } else { Code::INTERPRETER };
        let varying = find(KernelKey::Varying(keys.varying))?;
        let mut raster = [None, None, None];
        for raster_keys in keys.raster.iter().flatten() {
            raster[raster_keys.setup.kind as usize] = Some(RasterStages::new(raster_keys, &mut find)?);
        }
        Ok(Arc::new(Self { keys: *keys, position, cull, varying, raster }))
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
