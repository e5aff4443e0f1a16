//! Each fuzz target, briefly.

use std::collections::HashSet;

use cullet::Backend;
use cullet_fuzz_harness::differential::REFERENCE;
use cullet_fuzz_harness::scene::{Player, Script};
use cullet_fuzz_harness::{Tally, differential, pixels, seeded_input};
use cullet_tiler::PathCounts;

use crate::support::compare_seeds;

fn run(target: fn(&[u8]) -> bool, seeds: u64) {
    let mut tally = Tally::default();
    for seed in 0..seeds {
        println!("seed {seed}");
        tally.count(target(&seeded_input(seed)));
    }
    println!("{tally}");
    assert!(tally.percent() >= 85, "{tally}");
}

#[test]
fn every_way_to_play_a_scene_gives_the_same_bytes() {
    let (mut tally, mut paths) = (Tally::default(), PathCounts::default());
    for script in (0..200).map(Script::from_seed) {
        println!("{script:?}");
        let expected = REFERENCE.play(&script);
        for player in differential::players(&script) {
            paths += differential::compare(&script, &expected, player).paths;
        }
        tally.count(differential::draws_pixels(&script));
    }
    assert!(tally.percent() >= 85, "{tally}");
    let missed: Vec<_> = paths.iter().filter(|&(_, count)| count == 0).collect();
    assert_eq!(missed, [], "the special paths that no scene takes through the JIT");
}

#[test]
fn even_the_plainest_inputs_draw_pixels() {
    for script in [&[][..], &[0; 4096]].map(Script::from_bytes) {
        assert!(differential::run(&script) > 0 && differential::draws_pixels(&script));
    }
}

#[test]
fn a_script_survives_as_bytes_and_a_mutation_mostly_keeps_its_kernels() {
    let keys = |script: &Script| -> HashSet<_> {
        Player { watches_draws: true, ..REFERENCE }.play(script).keys.into_iter().flatten().collect()
    };
    let (mut kept, mut all) = (0, 0);
    for seed in 0..40 {
        let mut script = Script::from_seed(seed);
        assert_eq!(Script::from_bytes(&script.to_bytes()), script);
        let before = keys(&script);
        script.mutate(seed + 1000);
        let after = keys(&script);
        kept += after.intersection(&before).count();
        all += after.len();
    }
    assert!(2 * kept > all, "{kept} of {all} kernels");
}

#[test]
fn images_survive_any_pixel_store() {
    run(pixels::run, 1500);
}

#[test]
fn a_kernel_may_be_evicted_while_a_queued_draw_holds_it() {
    // A draw needs five kernels or more, so each is evicted before the draw runs.
    let stats = compare_seeds(0..4, Player { backend: Backend::Jit, threads: 2, cache_capacity: 1, ..REFERENCE });
    assert!(stats.iter().all(|stats| stats.cache_evictions + 1 == stats.cache_misses && stats.cache_evictions > 4));
}

#[test]
fn the_interpreter_stands_in_until_a_kernel_is_ready() {
    let stats = compare_seeds(0..4, Player { backend: Backend::Auto, cache_capacity: 64, ..REFERENCE });
    assert!(stats.iter().all(|stats| stats.interpreted.not_ready > 0 && stats.interpreted.by_choice == 0));
    assert!(stats[0].to_string().contains("while compiling"));
}

#[cfg(unix)]
mod calls {
    use std::collections::BTreeSet;

    use cullet_fuzz_harness::calls;

    #[test]
    fn no_sequence_of_calls_panics() {
        super::run(calls::run, 400);
    }

    #[test]
    fn a_panic_is_seen_even_if_it_is_caught() {
        assert!(calls::panics_within(|| drop(std::panic::catch_unwind(|| panic!("on purpose")))));
        assert!(!calls::panics_within(|| ()));
    }

    #[test]
    fn every_entry_point_is_called_under_one_of_its_names() {
        let plain = |name: &'static str| {
            let vendors = ["ARB", "EXT", "INGR", "KHR", "MESA", "NV", "OES", "SGIS"];
            vendors.iter().find_map(|vendor| name.strip_suffix(vendor)).unwrap_or(name)
        };
        let called: BTreeSet<_> = calls::command_names().map(plain).collect();
        let exported = OSMesa::exported_names().filter(|name| name.starts_with("gl"));
        assert_eq!(exported.map(plain).filter(|name| !called.contains(name)).collect::<Vec<_>>(), [""; 0]);
    }
}
