//! Bounds on some depths, and what a depth test can do to them.

use cullet_pipeline::Compare;

/// The least and the greatest of some depth words.
#[derive(Clone, Copy)]
pub(super) struct DepthRange {
    pub least: u32,
    pub most: u32,
}

impl DepthRange {
    /// Kernels compare depths as signed numbers, so none is greater than this.
    pub const ANY: Self = Self { least: 0, most: i32::MAX as u32 };
    pub const EMPTY: Self = Self { least: u32::MAX, most: 0 };

    pub fn only(depth: u32) -> Self {
        Self { least: depth, most: depth }
    }

    pub fn union(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }

    /// Whether `a compare b` is sure to hold for any `a` of these depths and any `b` of the `stored` ones.
    pub fn always_passes(self, compare: Compare, stored: Self) -> bool {
        match compare {
            Compare::Never | Compare::Equal => false,
            Compare::Less => self.most < stored.least,
            Compare::LessOrEqual => self.most <= stored.least,
            Compare::Greater => self.least > stored.most,
            Compare::GreaterOrEqual => self.least >= stored.most,
            Compare::NotEqual => self.most < stored.least || self.least > stored.most,
            Compare::Always => true,
        }
    }

    pub fn always_fails(self, compare: Compare, stored: Self) -> bool {
        self.always_passes(opposite(compare), stored)
    }

    /// Widens stored depths, since some samples may have passed the test and written one of the `drawn` ones.
    pub fn after_drawing(self, compare: Compare, drawn: Self) -> Self {
        match compare {
            Compare::Never | Compare::Equal => self,
            Compare::Less | Compare::LessOrEqual => Self { least: self.least.min(drawn.least), ..self },
            Compare::Greater | Compare::GreaterOrEqual => Self { most: self.most.max(drawn.most), ..self },
            Compare::NotEqual | Compare::Always => self.union(drawn),
        }
    }

    /// Narrows stored depths that [`Self::after_drawing`] has widened, since every sample met one of the `drawn` ones.
    pub fn after_filling(self, compare: Compare, drawn: Self) -> Self {
        match compare {
            Compare::Never | Compare::Equal => self,
            Compare::Less | Compare::LessOrEqual => Self { most: self.most.min(drawn.most), ..self },
            Compare::Greater | Compare::GreaterOrEqual => Self { least: self.least.max(drawn.least), ..self },
            Compare::NotEqual | Compare::Always => drawn,
        }
    }
}

/// A stored depth that lets through every sample that passes against any.
pub(super) fn passing_depth(compare: Compare) -> Option<u32> {
    match compare {
        Compare::Less | Compare::LessOrEqual | Compare::NotEqual | Compare::Always => Some(DepthRange::ANY.most),
        Compare::Greater | Compare::GreaterOrEqual => Some(DepthRange::ANY.least),
        Compare::Never | Compare::Equal => None,
    }
}

fn opposite(compare: Compare) -> Compare {
    match compare {
        Compare::Never => Compare::Always,
        Compare::Less => Compare::GreaterOrEqual,
        Compare::Equal => Compare::NotEqual,
        Compare::LessOrEqual => Compare::Greater,
        Compare::Greater => Compare::LessOrEqual,
        Compare::NotEqual => Compare::Equal,
        Compare::GreaterOrEqual => Compare::Less,
        Compare::Always => Compare::Never,
    }
}
