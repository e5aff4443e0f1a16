//! Estimates how a program's frames would scale to more cores than the machine has.
//!
//! With `CULLET_SCALING=1`, work is planned for the renderer's threads as usual, but the caller does and times every job.
//! Each phase is then played back on paper, with each job going to the thread that is free first. A frame lasts from the
//! first clear or draw to the next read of colours. The estimate leaves out what runs behind the caller, which would
//! shorten it, and the costs of barriers and of shared memory, which would lengthen it.

use std::io::Write;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::lock;

/// Each report gives the means of this many frames.
const FRAMES: u32 = 16;

static IS_ON: AtomicBool = AtomicBool::new(false);
static STUDY: Mutex<Option<Study>> = Mutex::new(None);

#[derive(Default)]
struct Study {
    frame_start: Option<Instant>,
    /// When each job of the present phase was asked for.
    job_starts: Vec<Instant>,
    sums: Sums,
}

#[derive(Default)]
struct Sums {
    frames: u32,
    whole: Duration,
    /// The part of that in which the caller ran the engine, and the part of that which only this study took.
    in_engine: Duration,
    overhead: Duration,
    /// The phases that have several seats, the time that they took, and the time that they would take.
    phases: u32,
    shared: Duration,
    shared_on_paper: Duration,
    /// The sum of each frame's longest job, and that of the present frame.
    longest_jobs: Duration,
    longest_job: Duration,
}

/// Reads the environment, which only the making of a renderer may do.
pub(crate) fn detect() {
    IS_ON.store(std::env::var_os("CULLET_SCALING").is_some_and(|value| value == "1"), Ordering::Relaxed);
}

#[inline]
pub(crate) fn is_on() -> bool {
    IS_ON.load(Ordering::Relaxed)
}

#[cold]
fn with_study(change: impl FnOnce(&mut Study)) {
    change(lock(&STUDY).get_or_insert_default());
}

/// Starts a frame, unless one has begun.
#[inline]
pub(crate) fn note_work() {
    if is_on() {
        with_study(|study| study.frame_start = study.frame_start.or_else(|| Some(Instant::now())));
    }
}

/// Notes that a thread asks for its next job.
#[inline]
pub(super) fn note_job() {
    if is_on() {
        with_study(|study| study.job_starts.push(Instant::now()));
    }
}

/// Runs what is the engine's work, and not that of the caller's GL calls.
#[inline]
pub(crate) fn time_engine<R>(work: impl FnOnce() -> R) -> R {
    let start = is_on().then(Instant::now);
    let result = work();
    if let Some(start) = start {
        with_study(|study| study.sums.in_engine += start.elapsed());
    }
    result
}

/// Runs a phase that is planned for this many seats.
pub(super) fn time_phase(seats: usize, work: impl FnOnce()) {
    with_study(|study| study.job_starts.clear());
    note_job();
    work();
    let end = Instant::now();
    with_study(|study| {
        study.job_starts.push(end);
        let jobs: Vec<Duration> = study.job_starts.array_windows().map(|&[start, end]| end - start).collect();
        study.sums.phases += 1;
        study.sums.shared += jobs.iter().sum::<Duration>();
        study.sums.shared_on_paper += time_on_paper(&jobs, seats);
        study.sums.longest_job = jobs.into_iter().fold(study.sums.longest_job, Duration::max);
        study.sums.overhead += end.elapsed();
    });
}

fn time_on_paper(jobs: &[Duration], seats: usize) -> Duration {
    let mut busy_until = vec![Duration::ZERO; seats];
    for &job in jobs {
        if let Some(first_free) = busy_until.iter_mut().min() {
            *first_free += job;
        }
    }
    busy_until.into_iter().max().unwrap_or_default()
}

/// Ends the frame, if one has begun.
pub(crate) fn note_read(threads: usize) {
    if !is_on() {
        return;
    }
    with_study(|study| {
        let Some(start) = study.frame_start.take() else { return };
        study.job_starts.clear();
        study.sums.frames += 1;
        study.sums.whole += start.elapsed();
        study.sums.longest_jobs += std::mem::take(&mut study.sums.longest_job);
        if study.sums.frames == FRAMES {
            report(std::mem::take(&mut study.sums), threads);
        }
    });
}

fn report(sums: Sums, threads: usize) {
    let milliseconds = |sum: Duration| 1e3 * sum.as_secs_f64() / f64::from(sums.frames);
    let whole = milliseconds(sums.whole) - milliseconds(sums.overhead);
    let serial = whole - milliseconds(sums.shared);
    let estimate = serial + milliseconds(sums.shared_on_paper);
    let _nobody_is_listening = writeln!(
        std::io::stderr(),
        "cullet: frame {whole:.2} ms, serial {serial:.3} ms ({:.1}%) of which {:.3} ms in the engine, \
         {} shared phases, longest job {:.3} ms; on {threads} threads {estimate:.2} ms ({:.1}x)",
        100.0 * serial / whole,
        serial - (milliseconds(sums.whole) - milliseconds(sums.in_engine)),
        sums.phases / sums.frames,
        milliseconds(sums.longest_jobs),
        whole / estimate,
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_job_goes_to_the_thread_that_is_free_first() {
        let jobs = [5, 1, 1, 4, 1].map(Duration::from_secs);
        assert_eq!([1, 2, 8].map(|seats| time_on_paper(&jobs, seats).as_secs()), [12, 6, 5]);
    }
}
