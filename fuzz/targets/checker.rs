//! The checker and the printers, on damaged proofs and damaged problems.

#![no_main]

use libfuzzer_sys::{fuzz_crossover, fuzz_mutator, fuzz_target, fuzzer_mutate};

fuzz_target!(|bytes: &[u8]| reins_fuzz::check_case(bytes));

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mutant = reins_fuzz::mutate(&data[..size], seed);
    store(mutant, &mut data[..max_size]).unwrap_or_else(|| fuzzer_mutate(data, size, max_size))
});

fuzz_crossover!(|input: &[u8], donor: &[u8], out: &mut [u8], seed: u32| {
    store(reins_fuzz::cross(input, donor, seed), out).unwrap_or(0)
});

/// Copies `mutant` to `out` and gives its length, if it fits.
fn store(mutant: Option<Vec<u8>>, out: &mut [u8]) -> Option<usize> {
    let mutant = mutant?;
    out.get_mut(..mutant.len())?.copy_from_slice(&mutant);
    Some(mutant.len())
}
