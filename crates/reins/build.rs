//! Links the SAT solver's C++ runtime into the program where the compiler has a static copy.
//! Loading the shared one is a large part of the time that an easy problem takes.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const ARCHIVE: &str = "libstdc++.a";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=CXX");
    if let Some(folder) = folder_with_archive() {
        // The linker looks here before it finds the shared library among the system's.
        println!("cargo::rustc-link-arg-bins=-L{}", folder.display());
    }
}

fn folder_with_archive() -> Option<PathBuf> {
    let target = env::var("TARGET").ok()?;
    if !target.ends_with("linux-gnu") || target != env::var("HOST").ok()? {
        return None;
    }
    let compiler = env::var_os("CXX").unwrap_or_else(|| "c++".into());
    let found = Command::new(compiler).arg(format!("-print-file-name={ARCHIVE}")).output().ok()?;
    let archive = Path::new(str::from_utf8(&found.stdout).ok()?.trim());
    let folder = PathBuf::from(env::var_os("OUT_DIR")?);
    fs::copy(archive, folder.join(ARCHIVE)).ok().map(|_| folder)
}
