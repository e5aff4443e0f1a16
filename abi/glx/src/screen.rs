//! A screen's configs, and which of them each visual stands for.
//!
//! GLX 1.2 names buffers by a visual, but a server without GLX may have only one. Where there are enough, each config
//! gets its own, the same in every process. The configs that are left over share the first. That one means the config
//! for which the program was given that very `XVisualInfo`, or else the one for which it was last given the visual.

use std::collections::HashMap;
use std::ffi::c_ulong;

use cullet_abi_gl::config::Config;
use cullet_abi_gl::lock::ForkSafeLock;
use cullet_abi_x11 as x11;

use crate::config::FbConfig;

pub struct Screen {
    pub configs: Vec<FbConfig>,
    meanings: ForkSafeLock<Meanings>,
}

#[derive(Default)]
struct Meanings {
    of_visual: HashMap<c_ulong, FbConfig>,
    /// By the address of an `XVisualInfo`, which the program may have freed.
    of_info: HashMap<usize, FbConfig>,
}

impl Screen {
    pub fn new(number: usize, screen: &x11::Screen) -> Self {
        let true_color = || screen.visuals.iter().filter(|visual| visual.is_true_color);
        let mut depths: Vec<u8> = true_color().take(1).map(|visual| visual.depth).collect();
        if depths != [32] {
            // A compositor blends these windows by their alpha. They come last, so that nobody gets one by chance.
            depths.push(32);
        }

        let mut configs = Vec::new();
        let mut meanings = Meanings::default();
        for depth in depths {
            let visuals: Vec<u32> =
                true_color().filter(|visual| visual.depth == depth).map(|visual| visual.id).collect();
            let Some(&shared_visual) = visuals.first() else { continue };
            let first = configs.len();
            let kinds = Config::all().into_iter().filter(|buffers| depth < 32 || buffers.alpha_bits > 0);
            for (place, buffers) in kinds.enumerate() {
                let visual = visuals.get(place).copied().unwrap_or(shared_visual);
                configs.push(FbConfig { screen: number, index: configs.len(), visual, buffers });
            }
            // The default visual gets the first kind, which has what most programs need.
            for (&visual, &config) in visuals.iter().zip(configs[first..].iter().cycle()) {
                meanings.of_visual.insert(visual.into(), config);
            }
        }
        Self { configs, meanings: ForkSafeLock::new(meanings) }
    }

    /// `info` is the address of the `XVisualInfo` that named the visual.
    pub fn config_of(&self, visual: c_ulong, info: Option<usize>) -> Option<FbConfig> {
        self.meanings.with(|meanings| {
            let given = info.and_then(|info| meanings.of_info.get(&info));
            given.filter(|config| c_ulong::from(config.visual) == visual).or(meanings.of_visual.get(&visual)).copied()
        })
    }

    /// Notes that the program was given the `XVisualInfo` at `info` for `config`.
    pub fn remember(&self, config: FbConfig, info: usize) {
        self.meanings.with(|meanings| {
            meanings.of_visual.insert(config.visual.into(), config);
            meanings.of_info.insert(info, config);
        });
    }
}
