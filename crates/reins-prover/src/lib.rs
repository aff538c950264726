//! The proof search of reins.

mod loops;

pub use loops::search as search_loop;
