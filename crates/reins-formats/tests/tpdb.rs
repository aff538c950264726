//! The readers and writers on every file of TPDB.

mod common;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use common::{FORMATS, assert_survives, meaning};
use reins_formats::{Format, Parsed, read, write};

fn shared(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("REINS_SHARED").expect("REINS_SHARED must be set")).join(path)
}

fn files(folder: &str) -> Vec<PathBuf> {
    let paths = walkdir::WalkDir::new(shared(folder)).into_iter().map(|e| e.unwrap().into_path());
    let is_problem = |path: &PathBuf| path.extension().is_some_and(|e| e == "ari" || e == "xml");
    let files: Vec<_> = paths.filter(is_problem).collect();
    assert!(!files.is_empty(), "no problems in {folder}");
    files
}

fn load(path: &Path) -> Parsed {
    read(&fs::read(path).unwrap(), &path.to_string_lossy(), None).unwrap()
}

#[test]
#[ignore = "needs TPDB"]
fn every_file_survives_every_format() {
    for path in files("tpdb") {
        let Parsed { problem, metadata, .. } = load(&path);
        for format in FORMATS {
            let written = write(&problem, &metadata, format).unwrap();
            assert_survives(&problem, &written, format, &path.to_string_lossy());
        }
    }
}

#[test]
#[ignore = "needs TPDB"]
fn twins_agree() {
    for path in files("tpdb/xtc") {
        let relative = path.strip_prefix(shared("tpdb/xtc")).unwrap();
        let xtc = load(&path).problem;
        let ari = load(&shared("tpdb/ari").join(relative).with_extension("ari")).problem;
        // The ARI twin states no strategy, spells a backslash as a colon, and may reorder rules.
        let [mut ari, mut xtc] = [ari.with_strategy(xtc.strategy), xtc]
            .map(|problem| meaning(&problem, |f| f.name().replace('\\', ":"), true));
        ari.0.sort();
        xtc.0.sort();
        assert_eq!(ari, xtc, "{}", path.display());
    }
}

#[test]
#[ignore = "needs TPDB, the schemas and xmllint"]
fn written_xtc_is_valid() {
    for batch in files("tpdb").chunks(500) {
        let folder = tempfile::tempdir().unwrap();
        let mut xmllint = Command::new("xmllint");
        xmllint.args(["--huge", "--noout", "--schema"]).arg(shared("schemas/xtc.xsd"));
        for (i, path) in batch.iter().enumerate() {
            let Parsed { problem, metadata, .. } = load(path);
            let target = folder.path().join(format!("{i}.xml"));
            fs::write(&target, write(&problem, &metadata, Format::Xtc).unwrap().text).unwrap();
            xmllint.arg(target);
        }
        let output = xmllint.output().expect("xmllint must be installed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}
