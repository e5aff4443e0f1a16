//! The worker threads, which all contexts share.

use std::time::Duration;

use cullet::{Context, ContextBuilder, FrameLayout, ListMode};

use super::child::{alone, field, threads_named};

const SIDE: u32 = 512;

/// Calls list 1 on a target that is large enough to wake the workers.
fn paint(builder: &ContextBuilder, color: [u8; 4]) {
    let mut gl = builder.build().unwrap();
    if !gl.is_list(1).unwrap() {
        record_square(&mut gl);
    }
    gl.color(color);
    gl.call_list(1).unwrap();
    let mut pixels = vec![[0; 4]; (SIDE * SIDE) as usize];
    gl.read_frame(FrameLayout::default(), pixels.as_flattened_mut()).unwrap();
    assert!(pixels.iter().all(|&pixel| pixel == color));
}

fn record_square(gl: &mut Context) {
    gl.new_list(1, ListMode::Compile).and(gl.rect([-1.0; 2], [1.0; 2])).and(gl.end_list()).unwrap();
}

/// A thread that has only just been started has not named itself yet.
fn settled_workers() -> Vec<String> {
    let is_asleep = |status: &String| field(status, "State").starts_with('S');
    for _ in 0..200 {
        std::thread::sleep(Duration::from_millis(50));
        if threads_named("").iter().filter(|status| !is_asleep(status)).count() <= 1 {
            return threads_named("cullet-worker");
        }
    }
    panic!("other threads than this one stay awake");
}

#[test]
fn many_contexts_on_many_threads_share_the_workers() {
    alone(|| {
        let mut owner = Context::builder(1, 1).build().unwrap();
        record_square(&mut owner);
        let apart = Context::builder(SIDE, SIDE).threads(4);
        let builders = [apart.clone().share_with(&owner), apart];
        std::thread::scope(|scope| {
            for (thread, builder) in (0..12).zip(builders.iter().cycle()) {
                scope.spawn(move || (0..4).for_each(|frame| paint(builder, [thread, frame, 200, 255])));
            }
        });
        assert_eq!(settled_workers().len(), 3);
    });
}

#[test]
fn the_default_thread_count_follows_the_affinity() {
    alone(|| {
        let size = size_of::<libc::cpu_set_t>();
        // SAFETY: a set of CPUs is plain bits, and each call is given one of the size that it is told.
        unsafe {
            let [mut allowed, mut chosen] = [std::mem::zeroed(); 2];
            assert_eq!(libc::sched_getaffinity(0, size, &mut allowed), 0);
            let cpus = (0..8 * size).filter(|&cpu| libc::CPU_ISSET(cpu, &allowed));
            // A quota may allow fewer than the affinity does.
            for (others, cpu) in cpus.take(std::thread::available_parallelism().unwrap().get().min(3)).enumerate() {
                libc::CPU_SET(cpu, &mut chosen);
                assert_eq!(libc::sched_setaffinity(0, size, &chosen), 0);
                paint(&Context::builder(SIDE, SIDE), [255; 4]);
                assert_eq!(settled_workers().len(), others);
            }
        }
    });
}

#[test]
fn workers_block_every_signal_but_their_own_faults() {
    alone(|| {
        let blocked = |status: &str| u64::from_str_radix(field(status, "SigBlk"), 16).unwrap();
        let own_mask = || blocked(&std::fs::read_to_string("/proc/thread-self/status").unwrap());
        let before = own_mask();
        paint(&Context::builder(SIDE, SIDE).threads(3), [255; 4]);
        assert_eq!(own_mask(), before);
        let workers = settled_workers();
        assert_eq!(workers.len(), 2);
        for worker in workers {
            let blocks = |signal: i32| blocked(&worker) >> (signal - 1) & 1 == 1;
            let for_the_program = [libc::SIGINT, libc::SIGTERM, libc::SIGALRM, libc::SIGCHLD, libc::SIGRTMIN()];
            assert!(for_the_program.into_iter().all(blocks) && !blocks(libc::SIGSEGV));
        }
    });
}

#[test]
fn only_the_making_of_a_context_reads_the_environment() {
    unsafe extern "C" {
        static mut environ: *const *const libc::c_char;
    }
    alone(|| {
        let mut gl = Context::builder(SIDE, SIDE).threads(3).cache_capacity(64).build().unwrap();
        // SAFETY: the harness's thread only waits. From here on, whoever reads the environment faults.
        let real = unsafe { (&raw mut environ).replace(std::ptr::dangling()) };
        gl.rect([-1.0; 2], [1.0; 2]).unwrap();
        let stats = gl.stats();
        // SAFETY: as above.
        unsafe { (&raw mut environ).write(real) };
        assert!(stats.kernels_compiled > 0);
        assert_eq!(settled_workers().len(), 2);
    });
}

#[test]
fn idle_workers_sleep_and_are_not_woken() {
    alone(|| {
        paint(&Context::builder(SIDE, SIDE).threads(4), [255; 4]);
        let switches =
            || Vec::from_iter(settled_workers().iter().map(|it| field(it, "voluntary_ctxt_switches").to_owned()));
        let before = switches();
        std::thread::sleep(Duration::from_millis(300));
        assert_eq!((before.len(), switches()), (3, before));
    });
}
