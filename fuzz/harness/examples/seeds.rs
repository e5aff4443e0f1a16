//! Runs a fuzz target on a range of seeds, without libFuzzer: `seeds TARGET FIRST [COUNT]`.

use std::process::ExitCode;

use cullet_fuzz_harness::scene::Script;
use cullet_fuzz_harness::{Capped, Tally, differential, pixels, seeded_input};

#[global_allocator]
static ALLOCATOR: Capped = Capped;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().collect();
    let number = |at: usize| arguments.get(at).and_then(|text| text.parse::<u64>().ok());
    let target: fn(u64) -> bool = match arguments.get(1).map(String::as_str) {
        Some("differential") => |seed| {
            let script = Script::from_seed(seed);
            differential::run(&script);
            differential::draws_pixels(&script)
        },
        #[cfg(unix)]
        Some("calls") => |seed| cullet_fuzz_harness::calls::run(&seeded_input(seed)),
        Some("pixels") => |seed| pixels::run(&seeded_input(seed)),
        _ => {
            eprintln!("usage: seeds differential|calls|pixels FIRST [COUNT]");
            return ExitCode::FAILURE;
        }
    };
    let (first, count) = (number(2).unwrap_or(0), number(3).unwrap_or(1));
    let (mut tally, mut failed) = (Tally::default(), Vec::new());
    for seed in first..first + count {
        match std::panic::catch_unwind(|| target(seed)) {
            Ok(did_work) => tally.count(did_work),
            Err(_) => {
                eprintln!("That was seed {seed}.\n");
                failed.push(seed);
            }
        }
    }
    println!("{tally}, and these seeds failed: {failed:?}");
    ExitCode::from(u8::from(!failed.is_empty()))
}
