//! What the fuzz targets run. Each function panics when it finds a fault.

mod case;
mod mutation;
mod readers;

pub use case::{check_case, read_proof};
pub use mutation::{cross, mutate};
pub use readers::read_and_write;
