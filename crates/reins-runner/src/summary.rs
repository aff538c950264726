//! The table at the end of a run: one line per category, and a total.

use std::collections::BTreeMap;
use std::fmt;

use crate::{Reply, Row};

const TITLES: [&str; 8] =
    ["category", "problems", "YES", "NO", "MAYBE", "errors", "contradictions", "median solved"];

/// The counts of a run. It displays as a table.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    categories: BTreeMap<String, Tally>,
    total: Tally,
}

#[derive(Clone, Debug, Default)]
struct Tally {
    yes: usize,
    no: usize,
    maybe: usize,
    errors: usize,
    contradictions: usize,
    /// The time of each YES and NO.
    seconds: Vec<f64>,
}

impl Summary {
    /// Counts a row.
    pub fn add(&mut self, row: &Row) {
        let category = row.category.as_deref().unwrap_or("(none)");
        self.categories.entry(category.to_owned()).or_default().add(row);
        self.total.add(row);
    }

    /// The number of YES and NO answers.
    pub fn solved(&self) -> usize {
        self.total.yes + self.total.no
    }

    /// The number of problems that ended in an error.
    pub fn errors(&self) -> usize {
        self.total.errors
    }

    /// The number of answers that go against the verdict tables.
    pub fn contradictions(&self) -> usize {
        self.total.contradictions
    }
}

impl Tally {
    fn add(&mut self, row: &Row) {
        match row.answer {
            Reply::Yes => self.yes += 1,
            Reply::No => self.no += 1,
            Reply::Maybe => self.maybe += 1,
            Reply::Error => self.errors += 1,
        }
        if matches!(row.answer, Reply::Yes | Reply::No) {
            self.seconds.push(row.seconds);
        }
        self.contradictions += usize::from(row.contradicts());
    }

    fn median(&self) -> Option<f64> {
        let mut seconds = self.seconds.clone();
        seconds.sort_by(f64::total_cmp);
        let last = seconds.len().checked_sub(1)?;
        Some(seconds[last / 2].midpoint(seconds[last.div_ceil(2)]))
    }

    fn cells(&self, title: &str) -> Vec<String> {
        let problems = self.yes + self.no + self.maybe + self.errors;
        let counts = [problems, self.yes, self.no, self.maybe, self.errors, self.contradictions];
        let median = self.median().map_or("-".to_owned(), |s| format!("{:.1} ms", s * 1e3));
        let counts = counts.map(|count| count.to_string());
        [title.to_owned()].into_iter().chain(counts).chain([median]).collect()
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = vec![TITLES.map(str::to_owned).to_vec()];
        lines.extend(self.categories.iter().map(|(title, tally)| tally.cells(title)));
        if self.categories.len() > 1 {
            lines.push(self.total.cells("total"));
        }
        let width = |column: usize| lines.iter().map(|line| line[column].len()).max().unwrap_or(0);
        for line in &lines {
            write!(f, "{:<1$}", line[0], width(0))?;
            for (column, cell) in line.iter().enumerate().skip(1) {
                write!(f, "  {cell:>0$}", width(column))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
