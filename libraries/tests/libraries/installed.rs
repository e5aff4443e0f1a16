//! The installed libraries, as the linker and the loader see them.

use std::ffi::{CString, c_char};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

const SONAMES: [&str; 5] = ["libOSMesa.so.8", "libGL.so.1", "libOpenGL.so.0", "libGLX.so.0", "libEGL.so.1"];

/// What the command prints. It must succeed.
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}: {}", output.status, String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The `lib` folder of a new installation.
static LIB: LazyLock<PathBuf> = LazyLock::new(|| {
    let prefix = Path::new(env!("CARGO_TARGET_TMPDIR")).join("installed");
    let _absent = std::fs::remove_dir_all(&prefix);
    // Cargo puts the library beside the test's executable.
    let engine = std::env::current_exe().unwrap().with_file_name("libCulletGL.so");
    run(Command::new(source("install")).arg(&prefix).arg(engine).env_remove("DESTDIR"));
    prefix.join("lib")
});

fn exports(library: &str) -> Vec<String> {
    let listing = run(Command::new("nm").args(["-D", "--defined-only"]).arg(LIB.join(library)));
    listing.lines().map(|line| line.rsplit(' ').next().unwrap().to_owned()).collect()
}

/// The names in an ELF file's dynamic entries of one kind.
fn dynamic_entries(file: &Path, kind: &str) -> Vec<String> {
    let listing = run(Command::new("readelf").arg("-d").arg(file));
    let lines = listing.lines().filter(|line| line.contains(kind));
    lines.map(|line| line.split(['[', ']']).nth(1).unwrap().to_owned()).collect()
}

#[test]
fn each_library_has_its_soname_and_needs_only_the_engine() {
    for soname in SONAMES {
        let link = LIB.join(soname.rsplit_once('.').unwrap().0);
        assert_eq!(dynamic_entries(&link, "(SONAME)"), [soname]);
        assert!(dynamic_entries(&link, "(NEEDED)").iter().all(|needed| needed == "libCulletGL.so.0"));
    }
    let engine = LIB.join("libCulletGL.so.0");
    assert_eq!(dynamic_entries(&engine, "(SONAME)"), ["libCulletGL.so.0"]);
    for needed in dynamic_entries(&engine, "(NEEDED)") {
        let of_c = ["libc.", "libm.", "libdl.", "libpthread.", "librt.", "libgcc_s.", "ld-"];
        assert!(of_c.iter().any(|start| needed.starts_with(start)), "it needs {needed}");
    }
}

#[test]
fn every_forwarder_finds_its_namesake_in_the_engine() {
    let path = CString::new(LIB.join("libCulletGL.so.0").to_str().unwrap()).unwrap();
    let engine = unsafe { libc::dlopen(path.as_ptr(), libc::RTLD_NOW) };
    assert!(!engine.is_null());
    let find: extern "C" fn(*const c_char) -> *mut libc::c_void =
        unsafe { std::mem::transmute(libc::dlsym(engine, c"cullet_entry_point".as_ptr())) };

    // GNU ld adds `_end` and its like.
    let names: Vec<_> = SONAMES.into_iter().flat_map(exports).filter(|name| !name.starts_with('_')).collect();
    assert!(names.len() > 3 * 3300);
    for name in names.into_iter().map(|name| CString::new(name).unwrap()) {
        assert_eq!(find(name.as_ptr()), unsafe { libc::dlsym(engine, name.as_ptr()) }, "{name:?}");
    }
}

/// Builds `mixed.c` with `flags`.
fn build_program(name: &str, flags: &[&str]) -> PathBuf {
    let program = LIB.with_file_name(name);
    let mut compiler = Command::new("cc");
    run(compiler.arg(source("tests/libraries/mixed.c")).arg("-o").arg(&program).arg("-L").arg(&*LIB).args(flags));
    program
}

const MIXED_OUTPUT: &str = "EGL 0 255 51\nOSMesa 255 0 102\nEGL 0 255 51\n";

#[test]
fn a_linked_program_mixes_the_libraries() {
    for gl in ["-lGL", "-lOpenGL"] {
        let program = build_program(&format!("linked{gl}"), &["-Wl,-z,now", gl, "-lEGL", "-lOSMesa"]);
        assert!(!dynamic_entries(&program, "(NEEDED)").iter().any(|needed| needed.contains("Cullet")));
        assert_eq!(run(Command::new(&program).env_remove("DISPLAY").env("LD_LIBRARY_PATH", &*LIB)), MIXED_OUTPUT);

        let preloaded = std::env::join_paths(SONAMES.map(|soname| LIB.join(soname))).unwrap();
        assert_eq!(run(Command::new(&program).env_remove("DISPLAY").env("LD_PRELOAD", preloaded)), MIXED_OUTPUT);
    }
}

#[test]
fn a_program_that_opens_the_libraries_mixes_them() {
    let program = build_program("opening", &["-DOPENS", "-ldl"]);
    assert_eq!(run(Command::new(program).env_remove("DISPLAY").env("LD_LIBRARY_PATH", &*LIB)), MIXED_OUTPUT);
}
