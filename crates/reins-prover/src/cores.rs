//! Shares a number of cores among a larger number of threads.
//!
//! A thread runs only while it holds a core. Inside [`Budget::check`](reins_core::Budget::check)
//! it hands the core to a waiting thread that has had less than its share. So the loop finder and
//! the SAT solver keep their state while they take turns, and `--threads 1` means one core.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use reins_core::{Pacer, Stopped};

/// A turn lasts this long at first, so that whatever is easy is found at once.
const SHORTEST_TURN: Duration = Duration::from_micros(500);
const LONGEST_TURN: Duration = Duration::from_millis(20);

/// A function from a thread's running time to its claim; the lowest claim runs next.
pub(crate) type Share = fn(Duration) -> Duration;

pub(crate) struct Cores {
    queue: Mutex<Queue>,
    changed: Condvar,
    stopped: OnceLock<Stopped>,
    start: Instant,
}

struct Queue {
    free: usize,
    /// The claim and the number of each waiting thread.
    waiting: Vec<(Duration, usize)>,
    seats: usize,
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Cores {
    pub(crate) fn new(count: usize) -> Arc<Self> {
        Arc::new(Cores {
            queue: Mutex::new(Queue { free: count, waiting: Vec::new(), seats: 0 }),
            changed: Condvar::new(),
            stopped: OnceLock::new(),
            start: Instant::now(),
        })
    }

    /// Makes every later look at a budget fail with `reason`.
    pub(crate) fn stop(&self, reason: Stopped) {
        self.stopped.get_or_init(|| reason);
        let _queue = lock(&self.queue);
        self.changed.notify_all();
    }

    /// A place for the calling thread, which holds no core yet.
    pub(crate) fn seat(self: &Arc<Self>, share: Share) -> Arc<Seat> {
        let mut queue = lock(&self.queue);
        queue.seats += 1;
        Arc::new(Seat {
            cores: self.clone(),
            number: queue.seats,
            share,
            holds_core: AtomicBool::new(false),
            interrupted: AtomicBool::new(false),
            blocked: AtomicU64::new(0),
            idle_since: AtomicU64::new(0),
            turn_end: AtomicU64::new(0),
        })
    }

    fn nanos(&self, now: Instant) -> u64 {
        now.saturating_duration_since(self.start).as_nanos() as u64
    }
}

/// One thread's claim on the cores. Times are nanoseconds since the cores were made.
pub(crate) struct Seat {
    cores: Arc<Cores>,
    number: usize,
    share: Share,
    holds_core: AtomicBool,
    interrupted: AtomicBool,
    /// The total time without a core.
    blocked: AtomicU64,
    idle_since: AtomicU64,
    turn_end: AtomicU64,
}

impl Seat {
    /// How long the thread has held a core.
    pub(crate) fn running_time(&self) -> Duration {
        let until = match self.holds_core.load(Ordering::Relaxed) {
            true => self.cores.nanos(Instant::now()),
            false => self.idle_since.load(Ordering::Relaxed),
        };
        Duration::from_nanos(until.saturating_sub(self.blocked.load(Ordering::Relaxed)))
    }

    /// Makes the thread's budget fail, or work again.
    pub(crate) fn set_interrupted(&self, interrupted: bool) {
        self.interrupted.store(interrupted, Ordering::Relaxed);
    }

    /// Gives up the core, if the thread holds one.
    pub(crate) fn leave(&self) {
        self.release(&mut lock(&self.cores.queue));
        self.cores.changed.notify_all();
    }

    fn release(&self, queue: &mut Queue) {
        if self.holds_core.swap(false, Ordering::Relaxed) {
            self.idle_since.store(self.cores.nanos(Instant::now()), Ordering::Relaxed);
            queue.free += 1;
        }
    }

    /// Waits for a core, unless the thread holds one.
    pub(crate) fn resume(&self) -> Result<(), Stopped> {
        if self.holds_core.load(Ordering::Relaxed) { Ok(()) } else { self.take_turn() }
    }

    /// Lets threads with a lower claim go first, and returns with a core.
    fn take_turn(&self) -> Result<(), Stopped> {
        let cores = &self.cores;
        let mut queue = lock(&cores.queue);
        self.release(&mut queue);
        let ran = self.running_time();
        let claim = ((self.share)(ran), self.number);
        let ahead = |queue: &Queue| queue.waiting.iter().filter(|&&other| other < claim).count();
        if ahead(&queue) >= queue.free {
            queue.waiting.push(claim);
            cores.changed.notify_all();
            let held_up =
                |queue: &mut Queue| ahead(queue) >= queue.free && cores.stopped.get().is_none();
            queue =
                cores.changed.wait_while(queue, held_up).unwrap_or_else(PoisonError::into_inner);
            queue.waiting.retain(|&other| other != claim);
        }
        if let Some(&reason) = cores.stopped.get() {
            return Err(reason);
        }
        queue.free -= 1;
        let now = cores.nanos(Instant::now());
        self.blocked.fetch_add(now - self.idle_since.load(Ordering::Relaxed), Ordering::Relaxed);
        let turn = (ran / 8).clamp(SHORTEST_TURN, LONGEST_TURN);
        self.turn_end.store(now + turn.as_nanos() as u64, Ordering::Relaxed);
        self.holds_core.store(true, Ordering::Relaxed);
        Ok(())
    }
}

impl Pacer for Seat {
    fn pace(&self, now: Instant) -> Result<Instant, Stopped> {
        if let Some(&reason) = self.cores.stopped.get() {
            return Err(reason);
        }
        if self.interrupted.load(Ordering::Relaxed) {
            return Err(Stopped::Cancelled);
        }
        let now = self.cores.nanos(now);
        let ran = now.saturating_sub(self.blocked.load(Ordering::Relaxed));
        if now >= self.turn_end.load(Ordering::Relaxed) {
            self.take_turn()?;
        }
        Ok(self.cores.start + Duration::from_nanos(ran))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;

    use super::*;

    #[test]
    fn threads_take_turns_on_one_core() {
        let cores = Cores::new(1);
        let (inside, finished) = (AtomicUsize::new(0), AtomicUsize::new(0));
        std::thread::scope(|scope| {
            for _ in 0..3 {
                scope.spawn(|| {
                    let seat = cores.seat(|ran| ran);
                    seat.take_turn().unwrap();
                    finished.fetch_add(1, Ordering::SeqCst);
                    // No thread ends before all have run, so the core must change hands.
                    while finished.load(Ordering::SeqCst) < 3 {
                        assert_eq!(inside.fetch_add(1, Ordering::SeqCst), 0);
                        std::thread::yield_now();
                        inside.fetch_sub(1, Ordering::SeqCst);
                        seat.pace(Instant::now()).unwrap();
                    }
                    seat.leave();
                });
            }
        });
    }

    #[test]
    fn stopping_wakes_a_waiting_thread() {
        let cores = Cores::new(0);
        std::thread::scope(|scope| {
            let waiter = scope.spawn(|| cores.seat(|ran| ran).take_turn());
            cores.stop(Stopped::Memory);
            assert_eq!(waiter.join().unwrap(), Err(Stopped::Memory));
        });
    }
}
