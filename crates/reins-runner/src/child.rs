//! One process, run to its end or to a deadline.
//!
//! The pipes close when the process ends, so waiting on their readers times it without polling.

use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

/// How much of each output stream is kept. The rest is read and dropped.
const KEPT_BYTES: u64 = 16 << 10;

/// What a process that ended by itself left behind.
pub(crate) struct Exit {
    pub(crate) status: ExitStatus,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

/// Gives `None` if the process had to be killed at `limit`.
pub(crate) fn run(command: &mut Command, limit: Duration) -> io::Result<Option<Exit>> {
    let start = Instant::now();
    let mut child =
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let exit = watch(&mut child, || limit.saturating_sub(start.elapsed()));
    if !matches!(exit, Ok(Some(_))) {
        child.kill()?;
        child.wait()?;
    }
    exit
}

fn watch(child: &mut Child, left: impl Fn() -> Duration) -> io::Result<Option<Exit>> {
    let (stdout, stderr) = (drain(child.stdout.take())?, drain(child.stderr.take())?);
    let (Ok(stdout), Ok(stderr)) = (stdout.recv_timeout(left()), stderr.recv_timeout(left()))
    else {
        return Ok(None);
    };
    // The status follows within microseconds, unless the process closed its pipes early.
    let mut pause = Duration::from_micros(20);
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(Exit { status, stdout: stdout?, stderr: stderr? }));
        }
        if left().is_zero() {
            return Ok(None);
        }
        thread::sleep(pause);
        pause = (pause * 2).min(Duration::from_millis(10));
    }
}

/// Reads the pipe to its end on a new thread, which then sends the start of the text.
fn drain(pipe: Option<impl Read + Send + 'static>) -> io::Result<Receiver<io::Result<String>>> {
    let mut pipe = pipe.ok_or_else(|| io::Error::other("the process has no pipe"))?;
    let mut read = move || {
        let mut kept = Vec::new();
        pipe.by_ref().take(KEPT_BYTES).read_to_end(&mut kept)?;
        io::copy(&mut pipe, &mut io::sink())?;
        Ok(String::from_utf8_lossy(&kept).into_owned())
    };
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || drop(sender.send(read())))?;
    Ok(receiver)
}
