//! The oracle that every way of playing a scene gives the same bytes.

use cullet::{Backend, InterpretedWork, Stats};
use cullet_tiler::SpecialPath;

use crate::Choices;
use crate::scene::{Draws, Observation, Outcome, Player, Script};

/// The plainest way to play a scene, against which the others are held.
pub const REFERENCE: Player = Player {
    backend: Backend::Interpreter,
    threads: 1,
    max_vector_bits: 0,
    cache_capacity: 0,
    has_tiny_budgets: false,
    draws: Draws::Whole,
    watches_draws: false,
};

/// Holds each of the script's [`players`] against the interpreter, and returns how many draws the scene has.
///
/// # Panics
///
/// If one differs.
pub fn run(script: &Script) -> u64 {
    let expected = REFERENCE.play(script);
    for player in players(script) {
        compare(script, &expected, player);
    }
    expected.draws
}

/// The JIT, and now and then another way to play the scene.
pub fn players(script: &Script) -> Vec<Player> {
    let choices = &mut Choices::from_seed(script.take.into());
    let threads = if choices.one_in(4) { choices.within(2..=4) as usize } else { 1 };
    let has_tiny_budgets = choices.flag();
    let max_vector_bits = choices.pick(&[128, 256, 256]);
    let jit = Player { backend: Backend::Jit, threads, max_vector_bits, has_tiny_budgets, ..REFERENCE };
    match choices.below(8) {
        // Auto comes first, while the new kernels are not yet in the cache.
        0 => vec![Player { backend: Backend::Auto, threads: 5 - threads, ..jit }, jit],
        1 => vec![jit, Player { draws: Draws::InPieces, threads: 1, ..jit }],
        _ => vec![jit],
    }
}

/// Whether the scene's draws change any pixel.
pub fn draws_pixels(script: &Script) -> bool {
    let [with, without] = [Draws::Whole, Draws::Skipped].map(|draws| Player { draws, ..REFERENCE }.play(script));
    !buffers(&with).eq(buffers(&without))
}

fn buffers(outcome: &Outcome) -> impl Iterator<Item = &Observation> {
    outcome.observations.iter().filter(|observation| matches!(observation, Observation::Buffer { .. }))
}

/// Plays a scene, and returns what that gave.
///
/// # Panics
///
/// Unless it gives `expected`, which is what [`REFERENCE`] gave.
pub fn compare(script: &Script, expected: &Outcome, player: Player) -> Outcome {
    let outcome = player.play(script);
    if let Some(difference) = first_difference(expected, &outcome) {
        // Reading after every draw finds the draw at fault, unless that hides the fault.
        let [expected, outcome] =
            [REFERENCE, player].map(|player| Player { watches_draws: true, ..player }.play(script));
        let closer = first_difference(&expected, &outcome).unwrap_or("nothing differs".into());
        panic!("the interpreter against {player:?}: {difference}\nWhen every draw is watched: {closer}");
    }
    assert_eq!(expected.observations.len(), outcome.observations.len(), "observations of {player:?}");
    let stats = outcome.stats;
    if player.draws == Draws::Whole {
        compare_facets(expected, &outcome, player);
    }
    if player.backend == Backend::Jit {
        assert_eq!(stats.interpreted, InterpretedWork::default(), "{player:?} fell back");
    }
    outcome
}

fn compare_facets(expected: &Outcome, outcome: &Outcome, player: Player) {
    let facets = |s: Stats| [s.facets_submitted, s.facets_culled, s.facets_clipped, s.facets_empty, s.facets_drawn];
    let [wanted, got] = [expected.stats, outcome.stats].map(facets);
    // The budgets decide what is clustered, and a cluster outside the view counts as clipped whichever way it faces.
    let drops_clusters = outcome.paths.iter().any(|(path, count)| path == SpecialPath::ClusterOutside && count > 0);
    if player.has_tiny_budgets && drops_clusters {
        assert_eq!(wanted[0], got[0], "the facets submitted by {player:?}");
        assert_eq!(wanted[1..].iter().sum::<u64>(), got[1..].iter().sum(), "the facets counted by {player:?}");
    } else {
        assert_eq!(wanted, got, "submitted, culled, clipped, empty and drawn by {player:?}");
    }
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
