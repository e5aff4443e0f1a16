//! An Xvfb of the test's own.

use std::ffi::CString;
use std::io::{BufRead, BufReader};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

pub struct Server {
    process: Child,
    pub name: CString,
}

impl Server {
    /// One without GLX, which has a single visual of each depth.
    pub fn new() -> Self {
        Self::with("-screen 0 320x240x24 -extension GLX")
    }

    pub fn with(options: &str) -> Self {
        let mut command = Command::new("Xvfb");
        command.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset"]).args(options.split(' '));
        // A test that crashes must not leave its server running.
        let end_with_the_test = || {
            unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGTERM) };
            Ok(())
        };
        unsafe { command.pre_exec(end_with_the_test) };
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("the tests need Xvfb");
        let mut number = String::new();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        let server = Self { process, name: CString::new(format!(":{}", number.trim())).unwrap() };
        assert!(!number.is_empty(), "Xvfb did not start");
        server
    }

    /// How many of Cullet's shared-memory segments it has mapped.
    pub fn segments(&self) -> usize {
        let maps = std::fs::read_to_string(format!("/proc/{}/maps", self.process.id())).unwrap();
        maps.matches("memfd:cullet").count()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // Unlike `kill`, this lets it remove its socket.
        unsafe { libc::kill(self.process.id() as i32, libc::SIGTERM) };
        self.process.wait().unwrap();
    }
}
