//! The reader of JSON proofs.

#![no_main]

libfuzzer_sys::fuzz_target!(|json: &str| reins_fuzz::read_proof(json));
