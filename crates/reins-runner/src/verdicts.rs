//! Tables of known answers: tab-separated, with a header that names `problem` and `known`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use reins_core::Map;
use serde::{Deserialize, Serialize};

use crate::category::{Category, Placement, parts};

/// What a table knows about a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Known {
    /// It terminates.
    Yes,
    /// It does not terminate.
    No,
    /// No tool has answered.
    Open,
    /// Tools disagree.
    Conflict,
}

/// Why a table could not be used.
#[derive(Debug, thiserror::Error)]
pub enum VerdictError {
    /// The file is missing or closed to us.
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable {
        /// The table.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A line is not what a table holds.
    #[error("{}:{line}:{column}: {cause}", path.display())]
    Malformed {
        /// The table.
        path: PathBuf,
        /// The line, from 1.
        line: usize,
        /// The column, from 1.
        column: usize,
        /// What is wrong there.
        cause: String,
    },
}

/// The rows of any number of tables. Names repeat between TPDB's categories, so a table that is
/// named after a category, like `TRS_Outermost.tsv`, says nothing about the others.
#[derive(Clone, Debug, Default)]
pub struct Verdicts {
    rows: Map<String, Vec<(Option<Category>, Known)>>,
}

impl Verdicts {
    /// Reads the tables. They may repeat a row, but not disagree on it.
    pub fn read(tables: &[impl AsRef<Path>]) -> Result<Self, VerdictError> {
        let mut verdicts = Verdicts::default();
        for path in tables.iter().map(AsRef::as_ref) {
            let text = fs::read_to_string(path)
                .map_err(|cause| VerdictError::Unreadable { path: path.to_owned(), cause })?;
            verdicts.add(path, &text)?;
        }
        Ok(verdicts)
    }

    fn add(&mut self, path: &Path, text: &str) -> Result<(), VerdictError> {
        let malformed = |line, column, cause: String| VerdictError::Malformed {
            path: path.to_owned(),
            line,
            column,
            cause,
        };
        let category = path.file_stem().and_then(|stem| Category::named(stem.to_str()?));
        let mut lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
        let header = lines.next().map_or("", |(header, _)| header);
        let find = |title| {
            let place = header.split('\t').position(|found| found == title);
            let cause = || format!("the tab-separated header has no column `{title}`");
            place.ok_or_else(|| malformed(1, 1, cause()))
        };
        let (name_at, known_at) = (find("problem")?, find("known")?);

        for (line, number) in lines.filter(|(line, _)| !line.trim().is_empty()) {
            let fields: Vec<&str> = line.split('\t').collect();
            let (Some(&name), Some(&known)) = (fields.get(name_at), fields.get(known_at)) else {
                let cause = "the row has too few tab-separated fields".to_owned();
                return Err(malformed(number, line.chars().count() + 1, cause));
            };
            let before = fields[..known_at].iter().map(|field| field.chars().count() + 1);
            let column = before.sum::<usize>() + 1;
            let known = match known {
                "YES" => Known::Yes,
                "NO" => Known::No,
                "OPEN" => Known::Open,
                "CONFLICT" => Known::Conflict,
                other => {
                    let cause = format!("expected YES, NO, OPEN or CONFLICT, found `{other}`");
                    return Err(malformed(number, column, cause));
                }
            };
            let rows = self.rows.entry(name.to_owned()).or_default();
            if rows.iter().any(|&(other, earlier)| overlap(category, other) && earlier != known) {
                let cause = format!("an earlier row gives `{name}` another verdict");
                return Err(malformed(number, column, cause));
            }
            rows.push((category, known));
        }
        Ok(())
    }

    /// The verdict for the file's path below its category folder. A file outside any such folder
    /// takes the longest name that its path ends in, unless the tables of two categories differ.
    pub fn lookup(&self, file: &Path) -> Option<Known> {
        if let Some(Placement { category, name }) = Placement::of(file) {
            let mut rows = self.rows.get(&name)?.iter();
            return rows.find(|row| overlap(row.0, Some(category))).map(|row| row.1);
        }
        let parts = parts(&std::path::absolute(file).ok()?);
        let rows = (0..parts.len()).find_map(|start| self.rows.get(&parts[start..].join("/")))?;
        let known = rows.first()?.1;
        rows.iter().all(|row| row.1 == known).then_some(known)
    }
}

/// Whether some problem falls under both. `None` stands for every category.
fn overlap(one: Option<Category>, other: Option<Category>) -> bool {
    one.is_none() || other.is_none() || one == other
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tables(tables: &[(&str, &str)]) -> Result<Verdicts, String> {
        let mut verdicts = Verdicts::default();
        for (path, rows) in tables {
            let text = format!("problem\tknown\n{rows}");
            verdicts.add(Path::new(path), &text).map_err(|error| error.to_string())?;
        }
        Ok(verdicts)
    }

    #[test]
    fn a_table_named_after_a_category_keeps_to_it() {
        let both = [("TRS_Standard.tsv", "A/#1.2\tNO"), ("TRS_Innermost.tsv", "A/#1.2\tYES")];
        let verdicts = tables(&both).unwrap();
        let known = |folder| verdicts.lookup(&Path::new(folder).join("A/#1.2.ari"));
        assert_eq!(known("/TRS_Standard"), Some(Known::No));
        assert_eq!(known("/TRS_Innermost"), Some(Known::Yes));
        assert_eq!(known("/TRS_Outermost"), None);
        assert_eq!(known("/elsewhere"), None);
    }

    #[test]
    fn outside_a_category_the_longest_name_counts() {
        let verdicts = tables(&[("mine.tsv", "x\tNO\r\n\nA/x\tYES\n")]).unwrap();
        assert_eq!(verdicts.lookup(Path::new("/db/A/x.trs")), Some(Known::Yes));
        assert_eq!(verdicts.lookup(Path::new("/db/BA/x.trs")), Some(Known::No));
    }

    #[test]
    fn bad_rows_are_located() {
        let error = |rows| tables(&[("t.tsv", rows)]).unwrap_err();
        assert!(error("A/x\tyes").starts_with("t.tsv:2:5: expected YES"));
        assert!(error("A/x YES").starts_with("t.tsv:2:8: the row has too few"));
        assert!(error("x\tYES\nx\tNO").starts_with("t.tsv:3:3: an earlier row"));
    }
}
