//! The code of all the stages of a draw.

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
