//! The generator reaches every value of every key field, and each of them compiles at every width and for aarch64.

use std::collections::HashSet;
use std::sync::LazyLock;

use cullet_fuzz_harness::differential::REFERENCE;
use cullet_fuzz_harness::scene::{Player, Script};
use cullet_pipeline::{KernelKey, VectorWidth};

use crate::key_fields::{Census, Field};

/// Values that no GL state leads to.
const UNREACHABLE: &[&str] = &[
    // The front end drops what does nothing: a test that always passes, and the logic ops COPY and NOOP.
    "FragmentKey.alpha_test? = Always",
    "Merge::Logic = 3",
    "Merge::Logic = 5",
    // Every draw has positions.
    "VaryingKey.formats[0] = None",
    // GL has no sphere map for r, and no map at all for q.
    "TexCoordKey.generate[2]? = SphereMap",
    "TexCoordKey.generate[3]? = NormalMap",
    "TexCoordKey.generate[3]? = ReflectionMap",
    "TexCoordKey.generate[3]? = SphereMap",
];

const MOST_SEEDS: u64 = 4000;

/// The keys that each bring a new value, and the values that none has.
static SAMPLE: LazyLock<(Vec<KernelKey>, Vec<String>)> = LazyLock::new(|| {
    let (mut census, mut met, mut sample) = (Census::default(), HashSet::new(), Vec::new());
    for seed in 0..MOST_SEEDS {
        let outcome = Player { watches_draws: true, ..REFERENCE }.play(&Script::from_seed(seed));
        for key in outcome.keys.into_iter().flatten().filter(|&key| met.insert(key)) {
            let before = census.values_seen;
            key.report("stage", &mut census);
            sample.extend((census.values_seen > before).then_some(key));
        }
        if census.missing().all(|value| UNREACHABLE.contains(&value.as_str())) {
            break;
        }
    }
    (sample, census.missing().collect())
});

#[test]
fn the_generator_reaches_every_value_of_every_key_field() {
    let mut unreachable = UNREACHABLE.to_vec();
    unreachable.sort_unstable();
    assert_eq!(SAMPLE.1, unreachable, "the values that {MOST_SEEDS} seeds miss");
}

#[test]
fn keys_with_every_value_of_every_field_compile_for_aarch64() {
    for key in &SAMPLE.0 {
        let listing = cullet_jit::listing_for(key, "aarch64-unknown-linux-gnu");
        let assembly = listing.unwrap_or_else(|error| panic!("{key:?}: {error}")).assembly;
        assert!(assembly.contains("ret") && !assembly.contains("%r"), "this is not aarch64: {assembly}");
    }
}

#[test]
fn keys_with_every_value_of_every_field_compile_at_every_width() {
    for width in [VectorWidth::Bits128, cullet_jit::widest_vectors()] {
        for key in &SAMPLE.0 {
            let listing = cullet_jit::listing(key, width).unwrap_or_else(|error| panic!("{key:?}: {error}"));
            assert!(listing.assembly.contains("ret"), "{}", listing.assembly);
        }
    }
}
