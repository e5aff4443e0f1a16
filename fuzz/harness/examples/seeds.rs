//! Runs a fuzz target on a range of seeds, without libFuzzer: `seeds TARGET FIRST [COUNT]`.

use std::process::ExitCode;

use cullet_fuzz_harness::{differential, seeded_input};

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().collect();
    let number = |at: usize| arguments.get(at).and_then(|text| text.parse::<u64>().ok());
    let target = match arguments.get(1).map(String::as_str) {
        Some("differential") => differential::run,
        _ => {
            eprintln!("usage: seeds differential|calls|pixels FIRST [COUNT]");
            return ExitCode::FAILURE;
        }
    };
    let (first, count) = (number(2).unwrap_or(0), number(3).unwrap_or(1));
    let (mut worked, mut failed) = (0, Vec::new());
    for seed in first..first + count {
        match std::panic::catch_unwind(|| target(&seeded_input(seed))) {
            Ok(did_work) => worked += u64::from(did_work),
            Err(_) => {
                eprintln!("That was seed {seed}.\n");
                failed.push(seed);
            }
        }
    }
    println!("{worked} of {count} inputs did real work, and these failed: {failed:?}");
    ExitCode::from(u8::from(!failed.is_empty()))
}
