//! A process group, which ends when it is dropped.
//!
//! The leader is reaped only after the last signal. Until then its id, which is the group's, cannot
//! pass to another process.

use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use rustix::io::retry_on_intr;
use rustix::process::{
    Pid, Signal, WaitId, WaitIdOptions, kill_process, kill_process_group, waitid,
};

use crate::interrupt;

/// Waits for an exit, and leaves the process to be reaped later.
const PEEK: WaitIdOptions = WaitIdOptions::EXITED.union(WaitIdOptions::NOWAIT);

pub(crate) struct Group {
    leader: Child,
    handle: Handle,
    is_reaped: bool,
}

/// What it takes to end a group.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Handle {
    id: Pid,
    grace: Duration,
}

impl Group {
    /// Starts `command` as the leader. To end it, the group gets `grace` after SIGTERM.
    pub(crate) fn spawn(command: &mut Command, grace: Duration) -> io::Result<Self> {
        let mut leftovers = interrupt::leftovers();
        leftovers.watch_signals()?;
        let leader = command.process_group(0).spawn()?;
        let handle = Handle { id: Pid::from_child(&leader), grace };
        leftovers.groups.push(handle);
        Ok(Group { leader, handle, is_reaped: false })
    }

    pub(crate) fn leader(&mut self) -> &mut Child {
        &mut self.leader
    }

    /// Calls `notify` on a new thread once the leader has exited.
    pub(crate) fn on_exit(&self, notify: impl FnOnce() + Send + 'static) -> io::Result<()> {
        let id = self.handle.id;
        let wait = move || {
            let _ = retry_on_intr(|| waitid(WaitId::Pid(id), PEEK));
            notify();
        };
        thread::Builder::new().spawn(wait).map(drop)
    }

    /// Kills whatever is left of the group, and gives the leader's status.
    pub(crate) fn finish(&mut self) -> io::Result<ExitStatus> {
        self.handle.kill();
        interrupt::leftovers().groups.retain(|other| *other != self.handle);
        self.is_reaped = true;
        self.leader.wait()
    }

    /// The resident memory of all members, or 0 without Linux's `/proc`.
    pub(crate) fn resident_bytes(&self) -> u64 {
        let id = self.handle.id.as_raw_nonzero().to_string();
        let pages = |process: fs::DirEntry| {
            let stat = fs::read(process.path().join("stat")).ok()?;
            let stat = String::from_utf8_lossy(&stat);
            // The fields after the name, from the third on: the group is field 5, the size 24.
            let fields: Vec<&str> = stat.rsplit_once(')')?.1.split_whitespace().collect();
            (*fields.get(2)? == id).then_some(fields.get(21)?.parse::<u64>().ok()?)
        };
        let processes = fs::read_dir("/proc").into_iter().flatten().flatten();
        processes.filter_map(pages).sum::<u64>() * rustix::param::page_size() as u64
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        if !self.is_reaped {
            end(&[self.handle]);
            let _ = self.finish();
        }
    }
}

impl Handle {
    /// Signals fail only where nothing is left to signal.
    fn kill(self) {
        let _ = kill_process_group(self.id, Signal::KILL);
        // The leader may have moved to another group.
        let _ = kill_process(self.id, Signal::KILL);
    }

    fn is_running(self) -> bool {
        matches!(waitid(WaitId::Pid(self.id), PEEK | WaitIdOptions::NOHANG), Ok(None))
    }
}

/// Asks the groups to end, and kills each when its leader has exited or its grace is over.
pub(crate) fn end(groups: &[Handle]) {
    let start = Instant::now();
    for group in groups {
        let _ = kill_process_group(group.id, Signal::TERM);
    }
    for group in groups {
        while group.is_running() && start.elapsed() < group.grace {
            thread::sleep(Duration::from_millis(1));
        }
        group.kill();
    }
}
