//! The oracle that every way of playing a scene gives the same bytes.

use cullet::{Backend, InterpretedWork, Stats};

use crate::scene::{Draws, Observation, Outcome, Player};

/// The plainest way to play a scene, against which the others are held.
pub const REFERENCE: Player =
    Player { backend: Backend::Interpreter, threads: 1, cache_capacity: 0, draws: Draws::Whole, watches_draws: false };

/// Plays the input's scene in several ways, and returns whether its draws changed any pixel.
///
/// # Panics
///
/// If two ways differ.
pub fn run(input: &[u8]) -> bool {
    let variety = input.iter().fold(0, |sum: u8, &byte| sum.wrapping_add(byte));
    let threads = usize::from(variety % 4) + 1;
    let expected = REFERENCE.play(input);
    // Auto comes first, while the kernels are not yet in the cache.
    compare(input, &expected, Player { backend: Backend::Auto, threads: 5 - threads, ..REFERENCE });
    let jit = Player { backend: Backend::Jit, threads, ..REFERENCE };
    compare(input, &expected, jit);
    compare(input, &expected, Player { draws: Draws::InPieces, ..jit });
    !buffers(&Player { draws: Draws::Skipped, ..REFERENCE }.play(input)).eq(buffers(&expected))
}

fn buffers(outcome: &Outcome) -> impl Iterator<Item = &Observation> {
    outcome.observations.iter().filter(|observation| matches!(observation, Observation::Buffer { .. }))
}

/// Plays the input's scene, and returns the counts.
///
/// # Panics
///
/// Unless it gives `expected`, which is what [`REFERENCE`] gave.
pub fn compare(input: &[u8], expected: &Outcome, player: Player) -> Stats {
    let outcome = player.play(input);
    if let Some(difference) = first_difference(expected, &outcome) {
        // Reading after every draw finds the draw at fault, unless that hides the fault.
        let [expected, outcome] =
            [REFERENCE, player].map(|player| Player { watches_draws: true, ..player }.play(input));
        let closer = first_difference(&expected, &outcome).unwrap_or("nothing differs".into());
        panic!("the interpreter against {player:?}: {difference}\nWhen every draw is watched: {closer}");
    }
    assert_eq!(expected.observations.len(), outcome.observations.len(), "observations of {player:?}");
    let stats = outcome.stats;
    if player.draws == Draws::Whole {
        let facets = |s: Stats| [s.facets_submitted, s.facets_culled, s.facets_clipped, s.facets_empty, s.facets_drawn];
        assert_eq!(facets(expected.stats), facets(stats), "submitted, culled, clipped, empty and drawn by {player:?}");
    }
    if player.backend == Backend::Jit {
        assert_eq!(stats.interpreted, InterpretedWork::default(), "{player:?} fell back");
    }
    stats
}

fn first_difference(expected: &Outcome, outcome: &Outcome) -> Option<String> {
    let (wanted, got) = expected.observations.iter().zip(&outcome.observations).find(|(wanted, got)| wanted != got)?;
    let mut text = wanted.difference(got);
    if let Observation::Buffer { draws: draws @ 1.., .. } = *wanted {
        text += &format!("\nafter draw {draws}, whose keys are");
        text.extend(expected.keys[draws - 1].iter().map(|key| format!("\n  {key:?}")));
    }
    Some(text)
}
