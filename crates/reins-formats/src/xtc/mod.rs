//! XTC, the XML format of TPDB, after version 0.4 of its schema `xtc.xsd`.

mod cursor;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

/// The key under which TPDB's ARI files hold XTC's `originalfilename`.
const ORIGINAL_NAME: &str = "origtpdbfilename";
