//! Which viewports are worth a round trip for the window's size.

/// Beyond this many, the oldest is forgotten.
const MOST_SIZES: usize = 32;

/// What has been asked since the last picture was shown.
#[derive(Default)]
pub(crate) struct SizeQuestions {
    has_asked: bool,
    /// Those of viewports that might have been the whole window.
    sizes: Vec<[u32; 2]>,
}

impl SizeQuestions {
    /// Notes a viewport, and says whether to ask. `whole` is its size if it may be meant to fill the window.
    pub fn should_ask(&mut self, whole: Option<[u32; 2]>) -> bool {
        let is_first = !std::mem::replace(&mut self.has_asked, true);
        // A frame may have many insets and framebuffer objects. They share one round trip.
        let Some(size) = whole else { return is_first };
        if self.sizes.contains(&size) {
            return false;
        }
        if self.sizes.len() == MOST_SIZES {
            self.sizes.remove(0);
        }
        self.sizes.push(size);
        true
    }

    /// A window that is being resized may come to any of the sizes yet.
    pub fn forget_sizes(&mut self) {
        self.sizes.clear();
    }
}
