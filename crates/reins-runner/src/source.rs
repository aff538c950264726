//! From a file to the question that it asks: reading, and settling the strategy.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use miette::Diagnostic;
use reins_core::{Start, Strategy};
use reins_formats::{Format, MAX_INPUT_BYTES, Options, Parsed, ReadError};

use crate::{Category, Placement};

/// What the user says about a problem. It takes precedence over the file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overrides<'a> {
    /// The format. Otherwise the content decides.
    pub format: Option<Format>,
    /// The Maude module. Otherwise it is the file's last.
    pub module: Option<&'a str>,
    /// The strategy.
    pub strategy: Option<Strategy>,
    /// The start terms.
    pub start: Start,
}

/// Why a problem has its strategy. It displays as the end of "The strategy is outermost, ...".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The user chose it.
    Chosen,
    /// The file states it.
    File,
    /// An ARI file that states none is in this category's folder.
    Folder(Category),
    /// Nothing names a strategy.
    Default,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Origin::Chosen => f.write_str("as requested"),
            Origin::File => f.write_str("as the file states"),
            Origin::Folder(category) => write!(f, "because the file is in the folder {category}"),
            Origin::Default => f.write_str("because the file names none"),
        }
    }
}

/// Why a problem could not be loaded.
#[derive(Debug, thiserror::Error, Diagnostic)]
pub enum LoadError {
    /// The bytes could not be had.
    #[error("cannot read {name}: {cause}")]
    Unreadable {
        /// The file.
        name: String,
        /// What the system said.
        cause: io::Error,
    },
    /// The bytes are not a problem.
    #[error(transparent)]
    #[diagnostic(transparent)]
    Malformed(Box<ReadError>),
}

/// A problem with its strategy settled.
#[derive(Debug)]
pub struct Loaded {
    /// What was read, with the overrides applied.
    pub parsed: Parsed,
    /// Where the strategy comes from.
    pub origin: Origin,
}

impl Loaded {
    /// Reads a file.
    pub fn from_file(path: &Path, overrides: Overrides) -> Result<Self, LoadError> {
        let name = path.to_string_lossy();
        let file = File::open(path).map_err(|cause| unreadable(&name, cause))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        reins_formats::check_size(size, &name).map_err(malformed)?;
        let mut loaded = Loaded::read(file, &name, Some(path), overrides)?;
        let Parsed { problem, format, .. } = &mut loaded.parsed;
        if loaded.origin == Origin::Default
            && *format == Format::Ari
            && let Some(category) = folder_that_decides(path, problem)
        {
            problem.strategy = category.strategy();
            loaded.origin = Origin::Folder(category);
        }
        Ok(loaded.compared_with_header())
    }

    /// Reads a stream, which messages call `name`. It stops just past the size limit.
    pub fn from_reader(
        reader: impl Read,
        name: &str,
        overrides: Overrides,
    ) -> Result<Self, LoadError> {
        Loaded::read(reader, name, None, overrides).map(Loaded::compared_with_header)
    }

    /// Warns if the file comes from a category of TPDB with another strategy. That is what
    /// happens to an ARI file that is copied out of its folder.
    fn compared_with_header(mut self) -> Self {
        let (used, origin) = (self.parsed.problem.strategy, self.origin);
        let source = self.parsed.tpdb_source().unwrap_or_default();
        if let Some(category) = source.split(['/', '\\']).find_map(Category::named)
            && category.strategy() != used
        {
            self.parsed.warn_of_source(format!(
                "the header names {category}, but the strategy is {used}, {origin}; for that \
                 category's question, use --strategy {}",
                category.strategy()
            ));
        }
        self
    }

    fn read(
        reader: impl Read,
        name: &str,
        path: Option<&Path>,
        overrides: Overrides,
    ) -> Result<Self, LoadError> {
        let mut bytes = Vec::new();
        let mut reader = reader.take(MAX_INPUT_BYTES as u64 + 1);
        reader.read_to_end(&mut bytes).map_err(|cause| unreadable(name, cause))?;
        let options = Options { format: overrides.format, module: overrides.module, path };
        let mut parsed = reins_formats::read_with(&bytes, name, options).map_err(malformed)?;
        let origin = match overrides.strategy {
            Some(_) => Origin::Chosen,
            None if parsed.states_strategy => Origin::File,
            None => Origin::Default,
        };
        parsed.problem.strategy = overrides.strategy.unwrap_or(parsed.problem.strategy);
        parsed.problem.start = overrides.start;
        Ok(Loaded { parsed, origin })
    }

    /// The sentences that open a proof: which question is answered, and why that one.
    pub fn preamble(&self) -> String {
        let problem = &self.parsed.problem;
        let restriction = match problem.replacement.is_full() {
            true => "",
            false => " Rewriting is context-sensitive.",
        };
        let patterns =
            if problem.forbidden.is_empty() { "" } else { " Patterns forbid some steps." };
        let terms = match problem.start {
            Start::All => "all terms",
            Start::Ground => "ground terms over the given signature",
        };
        let (strategy, origin) = (problem.strategy, self.origin);
        format!(
            "The strategy is {strategy}, {origin}.{restriction}{patterns}\nThe question is about {terms}."
        )
    }
}

/// The category that gives its strategy to an ARI file at `path` that holds `problem` and names
/// no strategy. No outermost problem has a replacement map, so such a file in `TRS_Outermost` is
/// a transformed one in a mirrored tree, and the folder does not speak for it.
pub fn folder_that_decides(path: &Path, problem: &reins_core::Problem) -> Option<Category> {
    let category = Placement::of(path)?.category;
    (category.strategy() != Strategy::Outermost || problem.replacement.is_full())
        .then_some(category)
}

fn unreadable(name: &str, cause: io::Error) -> LoadError {
    LoadError::Unreadable { name: name.to_owned(), cause }
}

fn malformed(error: ReadError) -> LoadError {
    LoadError::Malformed(error.into())
}
