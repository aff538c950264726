//! Positions in terms.

use std::fmt;
use std::ops::Deref;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// A path of argument indices from the root.
///
/// Indices count from 0 in memory. Everything that users see counts from 1: files, JSON, and
/// `Display`, which prints `2.1` or `root`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position(Vec<usize>);

impl Position {
    /// The empty path.
    pub fn root() -> Self {
        Position::default()
    }

    /// The position of argument `index` below this one.
    pub fn child(&self, index: usize) -> Self {
        self.join(&[index])
    }

    /// This path followed by `rest`.
    pub fn join(&self, rest: &[usize]) -> Self {
        Position([&self.0, rest].concat())
    }
}

impl Deref for Position {
    type Target = [usize];

    fn deref(&self) -> &[usize] {
        &self.0
    }
}

impl From<Vec<usize>> for Position {
    fn from(path: Vec<usize>) -> Self {
        Position(path)
    }
}

impl From<&[usize]> for Position {
    fn from(path: &[usize]) -> Self {
        Position(path.to_vec())
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, rest)) = self.split_first() else { return f.write_str("root") };
        write!(f, "{}", first + 1)?;
        rest.iter().try_for_each(|index| write!(f, ".{}", index + 1))
    }
}

impl Serialize for Position {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(|index| index + 1))
    }
}

impl<'de> Deserialize<'de> for Position {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let path = Vec::<usize>::deserialize(deserializer)?;
        let path: Option<Vec<usize>> = path.iter().map(|index| index.checked_sub(1)).collect();
        path.map(Position).ok_or_else(|| de::Error::custom("positions count from 1"))
    }
}
