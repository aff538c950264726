//! `--proof cpf` and `cpf2`. `scripts/certify.py` has other programs check the certificates.

use crate::{Desk, assert_contains};

#[test]
fn a_loop_is_stated_with_its_strategy() {
    let desk = Desk::new();
    for (strategy, stated) in [
        ("OUTERMOST", "<strategy><outermost/></strategy>"),
        ("INNERMOST", "<strategy><innermost/></strategy>"),
        ("CONTEXTSENSITIVE (<é 2)", "<arity>2</arity><position>2</position>"),
        ("FORBIDDEN (<é(x,y) 1 here)", "<position>1</position></positionInTerm><here/>"),
    ] {
        desk.write("a.trs", &format!("(VAR x y) (STRATEGY {strategy}) (RULES a -> <é(b, a))"));
        let certificate = desk.run("prove a.trs --proof cpf").stdout;
        assert!(certificate.starts_with("NO\n<?xml"), "{certificate}");
        assert_contains(&certificate, stated);
        assert_contains(&certificate, "<name>&lt;&#233;</name>");
    }
}

#[test]
fn the_versions_differ_in_their_terms() {
    let desk = Desk::with_samples();
    let certificate =
        |form| desk.run(&format!("prove fixtures/orders/swap.trs --proof {form}")).stdout;
    assert_contains(&certificate("cpf2"), "<lhs><funapp><name>f</name><arg><funapp><name>g</name>");
    assert_contains(&certificate("cpf"), "<rule><funapp><name>f</name><funapp><name>g</name>");
    assert_contains(&certificate("cpf"), "<answer><yes/></answer>");
}

#[test]
fn what_cpf_cannot_express_is_maybe() {
    let desk = Desk::with_samples();
    for (problem, reason) in [
        ("TRS_Outermost/A/retry.ari --timeout 0.2", "a proof of outermost termination"),
        ("fixtures/orders/natu.maude", "Maude modules"),
        ("fixtures/orders/addition.trs --ground", "a question about ground terms"),
    ] {
        let run = desk.run(&format!("prove {problem} --proof cpf"));
        assert_eq!(run.answer(), "MAYBE");
        assert_contains(&run.stdout, &format!("CPF cannot express {reason}"));
    }
}
