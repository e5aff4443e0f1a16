//! The pixel maps: tables that pixel transfer looks colours and indices up in.

use std::sync::Arc;

use crate::base::GlEnum;

gl_enum! {
    /// A table of pixel transfer, named for what it takes and gives: a colour index (I), a stencil value (S), or a
    /// channel (R, G, B, A).
    pub enum PixelMap {
        IToI: GL_PIXEL_MAP_I_TO_I = 0x0C70,
        SToS: GL_PIXEL_MAP_S_TO_S = 0x0C71,
        IToR: GL_PIXEL_MAP_I_TO_R = 0x0C72,
        IToG: GL_PIXEL_MAP_I_TO_G = 0x0C73,
        IToB: GL_PIXEL_MAP_I_TO_B = 0x0C74,
        IToA: GL_PIXEL_MAP_I_TO_A = 0x0C75,
        RToR: GL_PIXEL_MAP_R_TO_R = 0x0C76,
        GToG: GL_PIXEL_MAP_G_TO_G = 0x0C77,
        BToB: GL_PIXEL_MAP_B_TO_B = 0x0C78,
        AToA: GL_PIXEL_MAP_A_TO_A = 0x0C79,
    }
}

impl PixelMap {
    pub(crate) fn takes_indices(self) -> bool {
        !matches!(self, Self::RToR | Self::GToG | Self::BToB | Self::AToA)
    }

    pub(crate) fn gives_indices(self) -> bool {
        matches!(self, Self::IToI | Self::SToS)
    }
}

/// Every map's entries. One that was never set has a single zero.
#[derive(Clone, Default)]
pub(crate) struct Maps([Option<Arc<[f64]>>; PixelMap::ALL.len()]);

/// One map's entries, of which there is at least one.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a>(&'a [f64]);

impl Maps {
    pub fn set(&mut self, map: PixelMap, entries: Arc<[f64]>) {
        self.0[map as usize] = Some(entries);
    }

    pub fn entries(&self, map: PixelMap) -> &[f64] {
        self.table(map).0
    }

    pub fn table(&self, map: PixelMap) -> Table<'_> {
        Table(self.0[map as usize].as_deref().unwrap_or(&[0.0]))
    }
}

impl Table<'_> {
    /// The entry for an index. The table's length must be a power of two.
    #[inline]
    pub fn wrapped(self, index: u32) -> f64 {
        self.0[index as usize & (self.0.len() - 1)]
    }

    /// The entry for a channel from 0 to 1.
    #[inline]
    pub fn nearest(self, channel: f64) -> f64 {
        self.0[(channel * (self.0.len() - 1) as f64 + 0.5) as usize]
    }
}
