//! Reading results files: one JSON [`Row`] a line.
//!
//! A row is written with its line end in one call. So a run that is killed can damage only the
//! last line, and that line then has no end.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use crate::Row;
use crate::row::VERSION;

/// How every row that we write begins.
const OPENING: &[u8] = br#"{"version":"#;

/// No row comes near this length.
const MAX_LINE: u64 = 16 << 20;

/// Why a results file could not be read.
#[derive(Debug, thiserror::Error)]
pub enum ResultsError {
    /// The file is missing or closed to us.
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A line is no row.
    #[error("{}:{line}:{column}: not a row of results: {cause}", path.display())]
    Malformed {
        /// The file.
        path: PathBuf,
        /// The line, from 1.
        line: usize,
        /// The column, from 1.
        column: usize,
        /// What is wrong there.
        cause: String,
    },
}

/// The rows of a results file, read one at a time. Blank lines are passed over, and so is a last
/// row that a kill cut short: see [`Results::torn_bytes`].
#[derive(Debug)]
pub struct Results {
    path: PathBuf,
    reader: BufReader<File>,
    line: usize,
    torn_bytes: u64,
}

impl Results {
    /// Opens the file.
    pub fn open(path: &Path) -> Result<Self, ResultsError> {
        let file = File::open(path).map_err(|cause| unreadable(path, cause))?;
        Ok(Results { path: path.to_owned(), reader: BufReader::new(file), line: 0, torn_bytes: 0 })
    }

    /// The line of the latest row, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// After the last row: the length of the unfinished row that ends the file, or 0.
    pub fn torn_bytes(&self) -> u64 {
        self.torn_bytes
    }

    fn read_row(&mut self) -> Result<Option<Row>, ResultsError> {
        let mut text = Vec::new();
        while text.trim_ascii().is_empty() {
            text.clear();
            let read = self.reader.by_ref().take(MAX_LINE).read_until(b'\n', &mut text);
            if read.map_err(|cause| unreadable(&self.path, cause))? == 0 {
                return Ok(None);
            }
            self.line += 1;
            if text.len() as u64 == MAX_LINE {
                return Err(self.malformed(1, format!("the line has over {} MiB", MAX_LINE >> 20)));
            }
        }
        match serde_json::from_slice::<Row>(text.trim_ascii_end()) {
            Ok(row) if row.version == VERSION => Ok(Some(row)),
            Ok(row) => Err(self.malformed(1, format!("version {} is unknown", row.version))),
            Err(_) if is_torn(&text) => {
                self.torn_bytes = text.len() as u64;
                Ok(None)
            }
            Err(error) => {
                let message = error.to_string();
                let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
                Err(self.malformed(error.column().max(1), cause.to_owned()))
            }
        }
    }

    fn malformed(&self, column: usize, cause: String) -> ResultsError {
        ResultsError::Malformed { path: self.path.clone(), line: self.line, column, cause }
    }
}

impl Iterator for Results {
    type Item = Result<Row, ResultsError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read_row().transpose()
    }
}

/// Whether the line is the start of a row, perhaps with the zeros that a power cut leaves.
fn is_torn(line: &[u8]) -> bool {
    let written = line.split(|&byte| byte == 0).next().unwrap_or_default();
    !line.ends_with(b"\n")
        && (written.starts_with(OPENING) || OPENING.starts_with(written))
        && serde_json::from_slice::<serde::de::IgnoredAny>(line).is_err()
}

fn unreadable(path: &Path, cause: io::Error) -> ResultsError {
    ResultsError::Unreadable { path: path.to_owned(), cause }
}
