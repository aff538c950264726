//! The speed of each reader on one generated system.

use criterion::{Criterion, Throughput};
use reins_formats::{Format, read, write};

fn main() {
    let rule = |i| format!("f{i}(cons(x,s(y)),z) -> cons(g(x,nil),f{i}(y,s(z)))\n");
    let source = format!("(VAR x y z)(RULES {})", (0..2000).map(rule).collect::<String>());
    let parsed = read(source.as_bytes(), "generated", None).unwrap();
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("read");
    for format in [Format::Ari, Format::Xtc, Format::Wst] {
        let text = write(&parsed.problem, &parsed.metadata, format).unwrap().text;
        group.throughput(Throughput::Bytes(text.len() as u64));
        group.bench_function(format.to_string(), |bencher| {
            bencher.iter(|| read(text.as_bytes(), "generated", None).unwrap());
        });
    }
    group.finish();
    criterion.final_summary();
}
