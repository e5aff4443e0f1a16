//! Matching configs against an attribute list, as `eglChooseConfig` and `glXChooseFBConfig` both do it.
//!
//! Each API brings its specification's table of [`Rule`]s, and sorts what matches by its own key.

/// `EGL_DONT_CARE` and `GLX_DONT_CARE`.
pub const DONT_CARE: i32 = -1;

/// How a config's value must compare with the one that was asked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Match {
    Exact,
    AtLeast,
    /// It has all the bits.
    Mask,
    /// The attribute may be named, and means nothing.
    Ignored,
}

/// An attribute's name, its default, and how it matches.
pub type Rule = (i32, i32, Match);

/// The rules, with the values that a program asked for in place of the defaults.
pub struct Criteria(Vec<Rule>);

impl Criteria {
    /// The error is a name that has no rule.
    pub fn new(rules: &[Rule], asked: impl IntoIterator<Item = (i32, i32)>) -> Result<Self, i32> {
        let mut rules = rules.to_vec();
        for (name, value) in asked {
            let (_, wanted, _) = rules.iter_mut().find(|rule| rule.0 == name).ok_or(name)?;
            *wanted = value;
        }
        Ok(Self(rules))
    }

    pub fn wanted(&self, name: i32) -> i32 {
        self.0.iter().find(|rule| rule.0 == name).map_or(DONT_CARE, |&(_, wanted, _)| wanted)
    }

    /// Leaves an attribute out of the match.
    pub fn ignore(&mut self, name: i32) {
        self.0.retain(|rule| rule.0 != name);
    }

    /// Whether a config matches. `value_of` gives its attributes.
    pub fn accept(&self, value_of: impl Fn(i32) -> i32) -> bool {
        self.0.iter().all(|&(name, wanted, how)| match how {
            _ if wanted == DONT_CARE => true,
            Match::Exact => value_of(name) == wanted,
            Match::AtLeast => value_of(name) >= wanted,
            Match::Mask => value_of(name) & wanted == wanted,
            Match::Ignored => true,
        })
    }

    /// A config's bits in those of `channels` that were asked for. Both APIs sort the larger sum first.
    pub fn wanted_bits(&self, channels: &[i32], value_of: impl Fn(i32) -> i32) -> i32 {
        channels.iter().filter(|&&channel| self.wanted(channel) > 0).map(|&channel| value_of(channel)).sum()
    }
}
