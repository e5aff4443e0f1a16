//! A process of a test's own, and what Linux says about it.

use std::process::{Command, Output};

const VARIABLE: &str = "CULLET_TEST_ALONE";

/// Runs the calling test again in a child, which does `work`. Only the parent gets the output.
pub fn output_of<F: FnOnce()>(work: F) -> Option<Output> {
    if std::env::var_os(VARIABLE).is_some() {
        work();
        return None;
    }
    let path: Vec<_> = std::any::type_name::<F>().split("::").skip(1).filter(|part| !part.starts_with('{')).collect();
    let mut child = Command::new(std::env::current_exe().unwrap());
    child.args([&path.join("::"), "--exact", "--include-ignored", "--nocapture"]).env(VARIABLE, "");
    Some(child.output().unwrap())
}

/// Does `work`, which is a closure in a test's body, in a child. It must succeed.
pub fn alone(work: impl FnOnce()) {
    if let Some(Output { status, stdout, stderr }) = output_of(work) {
        let said = String::from_utf8_lossy(&[stdout, stderr].concat()).into_owned();
        println!("{said}");
        assert!(said.contains("1 passed"), "the child ended with {status}");
    }
}

/// The `status` file of each of the engine's threads with this name.
pub fn threads_named(name: &str) -> Vec<String> {
    let tasks = std::fs::read_dir("/proc/self/task").unwrap();
    let statuses = tasks.filter_map(|task| std::fs::read_to_string(task.ok()?.path().join("status")).ok());
    statuses.filter(|status| field(status, "Name").starts_with(name)).collect()
}

pub fn field<'a>(status: &'a str, name: &str) -> &'a str {
    status.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(':')).unwrap().trim()
}

/// A number from the process's `status` file.
pub fn status(name: &str) -> usize {
    field(&std::fs::read_to_string("/proc/self/status").unwrap(), name).trim_end_matches(" kB").parse().unwrap()
}
