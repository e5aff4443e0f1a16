//! The buffer that a render mode records into.

use crate::base::{OrGl, Result};

/// Values up to a limit. It takes memory only as it fills.
#[derive(Default)]
pub(super) struct Buffer<T> {
    values: Vec<T>,
    limit: Option<usize>,
    overflowed: bool,
}

impl<T: Copy> Buffer<T> {
    pub fn set_limit(&mut self, limit: usize) {
        self.limit = Some(limit);
    }

    pub fn is_sized(&self) -> bool {
        self.limit.is_some()
    }

    /// Its limit, as a query reports it.
    pub fn size(&self) -> i32 {
        self.limit.unwrap_or(0).try_into().unwrap_or(i32::MAX)
    }

    /// Appends as many of `values` as fit.
    pub fn extend(&mut self, values: &[T]) -> Result<()> {
        let fitting = values.len().min(self.limit.unwrap_or(0) - self.values.len());
        self.values.try_reserve(fitting).or_gl()?;
        self.values.extend_from_slice(&values[..fitting]);
        self.overflowed |= fitting < values.len();
        Ok(())
    }

    /// Empties it: its values, and whether any did not fit.
    pub fn take(&mut self) -> (Vec<T>, bool) {
        (std::mem::take(&mut self.values), std::mem::take(&mut self.overflowed))
    }
}
