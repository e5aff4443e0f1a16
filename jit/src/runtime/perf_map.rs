//! Gives kernels names in the profiles of Linux's `perf`.

use std::fs::OpenOptions;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use cullet_pipeline::KernelKey;

static IS_PROFILED: AtomicBool = AtomicBool::new(false);

/// Notes whether `perf record` started this process.
///
/// This reads the environment, so it belongs on one of the program's own threads. On ours it would race with `setenv`.
pub fn detect_profiler() {
    IS_PROFILED.store(cfg!(unix) && std::env::var_os("PERF_BUILDID_DIR").is_some(), Ordering::Relaxed);
}

/// Adds a line to the file in which `perf report` looks up generated code.
pub(super) fn announce(key: &KernelKey, code: &[u8]) {
    if !IS_PROFILED.load(Ordering::Relaxed) {
        return;
    }
    let tag = BuildHasherDefault::<DefaultHasher>::default().hash_one(key) as u16;
    let line = format!("{:x} {:x} cullet::{}::{tag:04x}\n", code.as_ptr().addr(), code.len(), key.stage());
    let map = OpenOptions::new().create(true).append(true).open(format!("/tmp/perf-{}.map", std::process::id()));
    let _only_names_are_lost = map.and_then(|mut map| map.write_all(line.as_bytes()));
}
