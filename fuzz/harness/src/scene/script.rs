//! The input of a scene, and how the fuzzer changes it.
//!
//! Each step of a scene has a seed of its own. So a short input is a small scene, and a mutation changes one step and
//! leaves the rest of the state alone. That lets coverage lead the fuzzer on from a rare state, and lets one input draw
//! with the kernels that the last one compiled.

use crate::Choices;

/// Longer scripts are cut to this.
const MAX_STEPS: usize = 40;

/// A scene as seeds. As bytes it is these words in order, lowest byte first, and missing ones are zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Script {
    /// Decides the window, and how often features are on.
    pub setting: u32,
    /// Decides the shapes of all draws and who plays them, but no state.
    pub take: u32,
    /// The low byte of each says which step it is, and the whole decides its values.
    pub steps: Vec<u32>,
}

impl Script {
    /// The script that any bytes stand for.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut words = bytes.chunks(4).map(|word| word.iter().rfold(0, |sum, &byte| sum << 8 | u32::from(byte)));
        let setting = words.next().unwrap_or(0);
        let take = words.next().unwrap_or(0);
        Self { setting, take, steps: words.take(MAX_STEPS).collect() }
    }

    /// The reverse of [`Self::from_bytes`].
    pub fn to_bytes(&self) -> Vec<u8> {
        [self.setting, self.take].iter().chain(&self.steps).flat_map(|word| word.to_le_bytes()).collect()
    }

    /// The script that stands for a seed.
    pub fn from_seed(seed: u64) -> Self {
        let noise = &mut Choices::from_seed(seed);
        let len = noise.within(1..=MAX_STEPS as i32);
        Self { setting: noise.bits(), take: noise.bits(), steps: (0..len).map(|_| noise.bits()).collect() }
    }

    /// Changes one thing, or now and then everything.
    pub fn mutate(&mut self, seed: u64) {
        let noise = &mut Choices::from_seed(seed);
        if self.steps.is_empty() || noise.one_in(32) {
            *self = Self::from_seed(seed);
            return;
        }
        // The same shapes in the same state would test nothing new.
        self.take = noise.bits();
        let place = noise.below(self.steps.len() as u32) as usize;
        match noise.below(16) {
            0 => self.setting = noise.bits(),
            1..5 => _ = self.steps.remove(place),
            5..8 => self.steps.insert(place, noise.bits()),
            8..10 => self.steps[place] = noise.bits(),
            // The same step, with other values.
            10..14 => self.steps[place] ^= noise.bits() << 8,
            _ => {}
        }
        self.steps.truncate(MAX_STEPS);
    }
}
