//! TPDB's layout: `CATEGORY/Family/name.ari`. For an ARI file, the category folder is the only
//! record of the strategy.

use std::fmt;
use std::path::{self, Component, Path};

use reins_core::Strategy;

const CATEGORIES: [(&str, Strategy); 11] = [
    ("SRS_Relative", Strategy::Full),
    ("SRS_Standard", Strategy::Full),
    ("TRS_Conditional", Strategy::Full),
    ("TRS_Conditional_Operational_Termination", Strategy::Full),
    ("TRS_Conditional_Termination", Strategy::Full),
    ("TRS_Contextsensitive", Strategy::Full),
    ("TRS_Equational", Strategy::Full),
    ("TRS_Innermost", Strategy::Innermost),
    ("TRS_Outermost", Strategy::Outermost),
    ("TRS_Relative", Strategy::Full),
    ("TRS_Standard", Strategy::Full),
];

/// A category of first-order termination problems in TPDB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Category {
    name: &'static str,
    strategy: Strategy,
}

impl Category {
    /// The category whose folder has this name.
    pub fn named(folder: &str) -> Option<Self> {
        let (name, strategy) = CATEGORIES.into_iter().find(|(name, _)| *name == folder)?;
        Some(Category { name, strategy })
    }

    /// The strategy of its problems.
    pub fn strategy(self) -> Strategy {
        self.strategy
    }
}

impl fmt::Display for Category {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// Where a file stands in TPDB's layout.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Placement {
    /// The nearest category folder above the file.
    pub category: Category,
    /// The path below that folder, with `/` between its parts and without the extension.
    pub name: String,
}

impl Placement {
    /// Looks at the path as written, continued by the working directory, and then at the path
    /// that its symbolic links lead to.
    pub fn of(file: &Path) -> Option<Self> {
        let as_written = path::absolute(file).ok().and_then(|file| Self::within(&file));
        as_written.or_else(|| Self::within(&file.canonicalize().ok()?))
    }

    fn within(file: &Path) -> Option<Self> {
        let parts = parts(file);
        let folders = parts.split_last()?.1.iter().enumerate();
        folders.rev().find_map(|(i, folder)| {
            Some(Placement { category: Category::named(folder)?, name: parts[i + 1..].join("/") })
        })
    }
}

/// The folders of the path, with each `..` applied, and then the file's name without extension.
pub(crate) fn parts(file: &Path) -> Vec<String> {
    let mut parts = Vec::new();
    for component in file.with_extension("").components() {
        match component {
            Component::Normal(part) => parts.push(part.to_string_lossy().into_owned()),
            Component::ParentDir => drop(parts.pop()),
            Component::Prefix(_) | Component::RootDir | Component::CurDir => {}
        }
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    fn place(path: &str) -> Option<String> {
        Placement::of(Path::new(path)).map(|place| format!("{} {}", place.category, place.name))
    }

    #[test]
    fn the_name_loses_only_its_last_extension() {
        assert_eq!(place("/db/TRS_Standard/A/#3.1.ari").unwrap(), "TRS_Standard A/#3.1");
    }

    #[test]
    fn the_nearest_category_counts() {
        assert_eq!(place("/TRS_Outermost/TRS_Innermost/x.ari").unwrap(), "TRS_Innermost x");
    }

    #[test]
    fn only_a_whole_folder_name_above_the_file_is_a_category() {
        assert_eq!(place("/db/TRS_Outermost/../mine/x.ari"), None);
        assert_eq!(place("/db/TRS_Outermost_old/x.ari"), None);
        assert_eq!(place("/db/TRS_Outermost.ari"), None);
    }
}
