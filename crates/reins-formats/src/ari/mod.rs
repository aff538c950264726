//! ARI, in the dialects of the termination and the confluence competition. We add the line
//! `(STRATEGY ...)`, as AProVE does.

mod lexer;
mod read;
mod write;

pub(crate) use read::{read, read_term};
pub(crate) use write::{allows, write, write_term};
