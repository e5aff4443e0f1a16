//! Generated code: the CPUs that it suits, the memory that it touches and the pages that it lives in.

use std::os::unix::process::ExitStatusExt;

use cullet::{Backend, Context};
use cullet_fuzz_harness::differential::REFERENCE;
use cullet_fuzz_harness::scene::{Player, Script};
use cullet_jit::InstructionSet;

use super::allocator::{Guard, guard};
use super::child::{alone, output_of};
use crate::support::compare_seeds;

const JIT: Player = Player { backend: Backend::Jit, threads: 2, ..REFERENCE };

fn check_restricted(instructions: InstructionSet) {
    cullet_jit::restrict(instructions);
    compare_seeds(0..40, JIT);
    let mut gl = Context::builder(8, 8).build().unwrap();
    gl.rect([-1.0; 2], [1.0; 2]).and(gl.finish()).unwrap();
    for listing in gl.kernel_listings().unwrap() {
        assert!(!listing.assembly.contains("vmov"), "{} has AVX", listing.stage);
        assert!(instructions != InstructionSet::Portable || !listing.ir.contains("x86_"), "{}", listing.ir);
    }
}

#[test]
fn kernels_without_avx_and_fma_give_the_same_bits() {
    alone(|| check_restricted(InstructionSet::Baseline));
}

#[test]
fn kernels_in_their_portable_forms_give_the_same_bits() {
    alone(|| check_restricted(InstructionSet::Portable));
}

#[test]
fn kernels_stay_inside_their_buffers() {
    alone(|| {
        for (seed, max_vector_bits) in (200..240).zip([128, 256].into_iter().cycle()) {
            let script = Script::from_seed(seed);
            let player = Player { max_vector_bits, ..JIT };
            // This fills the cache: Cranelift allocates too often to be guarded.
            let expected = player.play(&script);
            for side in [Guard::Before, Guard::After] {
                guard(side);
                let outcome = player.play(&script);
                guard(Guard::Nowhere);
                assert!(outcome.observations == expected.observations);
            }
        }
    });
}

#[test]
fn a_read_just_past_a_guarded_block_faults() {
    let output = output_of(|| {
        guard(Guard::After);
        let block = std::hint::black_box(vec![1u8; 13]);
        // SAFETY: there is none. The child is meant to die here.
        unsafe { block.as_ptr().wrapping_add(13).read_volatile() };
    });
    assert_eq!(output.and_then(|output| output.status.signal()), Some(libc::SIGSEGV));
}

/// Makes Linux answer with `action` when this thread, or one that it starts, asks for all of `protection` on a page.
fn forbid_protection(protection: i32, action: u32) {
    use libc::{BPF_ABS, BPF_ALU, BPF_AND, BPF_JEQ, BPF_JMP, BPF_LD, BPF_RET, BPF_W, seccomp_data, sock_filter};
    let step = |code: u32, k: u32, [jt, jf]: [u8; 2]| sock_filter { code: code as u16, jt, jf, k };
    let load = |offset: usize| step(BPF_LD | BPF_W | BPF_ABS, offset as u32, [0; 2]);
    let skip_if_equal = |value: u32, skips| step(BPF_JMP | BPF_JEQ, value, skips);
    let mut steps = [
        load(std::mem::offset_of!(seccomp_data, nr)),
        skip_if_equal(libc::SYS_mmap as u32, [1, 0]),
        skip_if_equal(libc::SYS_mprotect as u32, [0, 4]),
        load(std::mem::offset_of!(seccomp_data, args) + 2 * size_of::<u64>()),
        step(BPF_ALU | BPF_AND, protection as u32, [0; 2]),
        skip_if_equal(protection as u32, [0, 1]),
        step(BPF_RET, action, [0; 2]),
        step(BPF_RET, libc::SECCOMP_RET_ALLOW, [0; 2]),
    ];
    let program = libc::sock_fprog { len: steps.len() as u16, filter: steps.as_mut_ptr() };
    // SAFETY: the program outlives the call, which copies it.
    unsafe {
        assert_eq!(libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1_u64, 0_u64, 0_u64, 0_u64), 0);
        assert_eq!(libc::prctl(libc::PR_SET_SECCOMP, u64::from(libc::SECCOMP_MODE_FILTER), &raw const program), 0);
    }
}

#[test]
fn no_page_is_ever_writable_and_executable() {
    alone(|| {
        forbid_protection(libc::PROT_WRITE | libc::PROT_EXEC, libc::SECCOMP_RET_KILL_PROCESS);
        let stats = compare_seeds(0..3, Player { cache_capacity: 8, ..JIT });
        assert!(stats.iter().all(|stats| stats.kernels_compiled > 0));
    });
}

#[test]
fn the_interpreter_takes_over_where_executable_memory_is_refused() {
    alone(|| {
        forbid_protection(libc::PROT_EXEC, libc::SECCOMP_RET_ERRNO | libc::EACCES as u32);
        compare_seeds(0..3, Player { backend: Backend::Auto, ..JIT });

        let mut gl = Context::builder(512, 512).build().unwrap();
        gl.rect([-1.0; 2], [1.0; 2]).unwrap();
        let stats = gl.stats();
        assert!(stats.interpreted.no_executable_memory > 0 && stats.kernels_compiled == 0, "{stats}");
        assert!(stats.to_string().contains("for lack of executable memory"));

        gl.set_backend(Backend::Jit).unwrap();
        // The rectangle may wait for more vertices, so either call may be the one that fails.
        let _latched = gl.rect([-1.0; 2], [1.0; 2]).and(gl.finish());
        let error = gl.get_error().expect("Backend::Jit does not fall back");
        assert!(error.message().contains("refused executable memory"), "{error}");
    });
}
