//! From the files and folders of a command line to a list of problem files.

use std::io;
use std::path::{Path, PathBuf};

use reins_core::Set;
use walkdir::WalkDir;

const EXTENSIONS: [&str; 6] = ["ari", "maude", "trs", "wst", "xml", "xtc"];

/// Why the problems could not be listed.
#[derive(Debug, thiserror::Error)]
pub enum DiscoveryError {
    /// A path is missing or closed to us.
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A folder holds no problem.
    #[error("{} holds no problem file (.{})", .0.display(), EXTENSIONS.join(", ."))]
    Empty(PathBuf),
}

/// Each path that is a file, and the problem files below each that is a folder, sorted by name.
/// Hidden files and folders below a path are passed over, and no path is listed twice.
pub fn find_problems(paths: &[impl AsRef<Path>]) -> Result<Vec<PathBuf>, DiscoveryError> {
    let mut problems = Set::default();
    for path in paths {
        problems.extend(find_below(path.as_ref())?);
    }
    Ok(problems.into_iter().collect())
}

fn find_below(root: &Path) -> Result<Vec<PathBuf>, DiscoveryError> {
    let walk = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
    let visible = walk.filter_entry(|entry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    });
    let mut problems = Vec::new();
    for entry in visible {
        let entry = entry.map_err(|error| DiscoveryError::Unreadable {
            path: error.path().unwrap_or(root).to_owned(),
            cause: error.into_io_error().unwrap_or_else(|| io::Error::other("its links loop")),
        })?;
        let wanted = match entry.depth() {
            0 => !entry.file_type().is_dir(),
            _ => entry.file_type().is_file() && has_problem_extension(entry.path()),
        };
        if wanted {
            problems.push(entry.into_path());
        }
    }
    if problems.is_empty() { Err(DiscoveryError::Empty(root.to_owned())) } else { Ok(problems) }
}

fn has_problem_extension(file: &Path) -> bool {
    file.extension().is_some_and(|found| EXTENSIONS.iter().any(|e| found.eq_ignore_ascii_case(e)))
}
