//! Mutations of a JSON tree that mostly keep its shape, so that inputs get past the parser.
//!
//! New content comes from a donor, which is the tree itself or another input: a value that
//! stands under the same key there, or a subterm or word of one of its strings.

use fastrand::Rng;
use reins_core::{Rule, Term};
use serde_json::{Value, json};

const NUMBERS: [i64; 12] = [0, 0, 1, 1, 2, 3, -1, -2, 64, 1 << 16, (1 << 32) - 1, i64::MAX];

/// Changes `input` in a few places. Gives `None` if it is not JSON.
pub fn mutate(input: &[u8], seed: u32) -> Option<Vec<u8>> {
    cross(input, input, seed)
}

/// Changes `input` in a few places, with parts of `donor`.
pub fn cross(input: &[u8], donor: &[u8], seed: u32) -> Option<Vec<u8>> {
    let mut tree: Value = serde_json::from_slice(input).ok()?;
    let donor = serde_json::from_slice(donor).ok()?;
    let mut mutator = Mutator { rng: Rng::with_seed(seed.into()), parts: Vec::new() };
    mutator.collect("", &donor);
    for _ in 0..mutator.rng.usize(1..=4).saturating_sub(1).max(1) {
        mutator.descend("", &mut tree);
    }
    serde_json::to_vec(&tree).ok()
}

struct Mutator<'a> {
    rng: Rng,
    /// Each value of the donor, with the nearest key above it.
    parts: Vec<(&'a str, &'a Value)>,
}

impl<'a> Mutator<'a> {
    fn collect(&mut self, key: &'a str, value: &'a Value) {
        self.parts.push((key, value));
        match value {
            Value::Array(items) => items.iter().for_each(|item| self.collect(key, item)),
            Value::Object(fields) => fields.iter().for_each(|(key, item)| self.collect(key, item)),
            _ => {}
        }
    }

    fn part(&mut self, accept: impl Fn(&str, &Value) -> bool) -> Option<&'a Value> {
        let fitting = Vec::from_iter(self.parts.iter().filter(|(key, value)| accept(key, value)));
        self.rng.choice(fitting).map(|(_, value)| *value)
    }

    /// Walks down to a random node and changes it.
    fn descend(&mut self, key: &str, value: &mut Value) -> Option<()> {
        let deeper = key.is_empty() || self.rng.u8(..8) > 0;
        match value {
            Value::Array(items) if deeper && !items.is_empty() => {
                let item = self.rng.choice(items)?;
                self.descend(key, item)
            }
            Value::Object(fields) if deeper && !fields.is_empty() => {
                // Plain fields are few and would otherwise take most of the changes.
                let pick = |rng: &mut Rng| rng.choice(fields.iter());
                let picks = [(); 3].map(|()| pick(&mut self.rng));
                let nested = picks.iter().flatten().find(|(_, v)| v.is_array() || v.is_object());
                let key = nested.copied().or(picks[0])?.0.clone();
                self.descend(&key, fields.get_mut(&key)?)
            }
            _ => self.change(key, value),
        }
    }

    fn change(&mut self, key: &str, value: &mut Value) -> Option<()> {
        if self.rng.u8(..4) == 0 {
            let kind = std::mem::discriminant(value);
            *value = self.part(|k, v| k == key && std::mem::discriminant(v) == kind)?.clone();
            return Some(());
        }
        match value {
            Value::Null => *value = self.part(|k, _| k == key)?.clone(),
            Value::Bool(flag) => *flag = !*flag,
            Value::Number(_) => *value = json!(self.rng.choice(NUMBERS)),
            Value::String(text) => *text = self.text(key, text)?,
            Value::Array(items) => match (self.rng.u8(..4), self.rng.choice(0..items.len())) {
                (0, Some(i)) => drop(items.remove(i)),
                (1, Some(i)) => items.swap(0, i),
                (2, Some(i)) => items.truncate(i),
                (_, i) => {
                    let item = self.part(|k, v| k == key && !v.is_array())?;
                    items.insert(i.unwrap_or(0), item.clone());
                }
            },
            Value::Object(fields) => {
                let old = self.rng.choice(fields.keys())?.clone();
                let item = fields.remove(&old)?;
                if self.rng.bool() {
                    fields.insert(self.words(&old, &old)?, item);
                }
            }
        }
        Some(())
    }

    fn text(&mut self, key: &str, text: &str) -> Option<String> {
        let written = match key {
            "strategy" => json!(self.rng.choice(["full", "innermost", "outermost", "on-demand"])),
            "start" if ["all", "ground"].contains(&text) => {
                json!(self.rng.choice(["all", "ground"]))
            }
            "problem" => return self.words(text, text),
            _ => match (text.parse::<Rule>(), text.parse::<Term>()) {
                (Ok(Rule { lhs, rhs }), _) => json!(match self.rng.u8(..5) {
                    0 => Rule::new(rhs, lhs),
                    1 | 2 => Rule::new(self.term(&lhs)?, rhs),
                    _ => Rule::new(lhs, self.term(&rhs)?),
                }),
                (_, Ok(term)) if self.rng.bool() => json!(self.term(&term)?),
                _ => {
                    let donor = self.part(|_, value| value.is_string())?.as_str()?;
                    return self.words(text, donor);
                }
            },
        };
        written.as_str().map(str::to_owned)
    }

    /// Puts a subterm of the donor in place of one of `term`.
    fn term(&mut self, term: &Term) -> Option<Term> {
        let donor = self.part(|_, value| value.is_string())?.as_str()?;
        let side = donor.parse::<Rule>().map(|rule| rule.rhs).or_else(|_| donor.parse());
        let donor = side.unwrap_or_else(|_| term.clone());
        let part = self.rng.choice(Vec::from_iter(donor.subterms()))?;
        let (position, _) = self.rng.choice(Vec::from_iter(term.positions()))?;
        term.replace(&position, part.clone())
    }

    /// Puts a number in place of a number of `text`, or a word of `donor` in place of a word.
    fn words(&mut self, text: &str, donor: &str) -> Option<String> {
        let words = |text| Vec::from_iter(str::split(text, |c: char| !c.is_alphanumeric()));
        let [mut olds, mut news] = [text, donor].map(words);
        olds.retain(|word| !word.is_empty());
        news.retain(|word| !word.is_empty());
        let old = self.rng.choice(olds)?;
        let new = match old.parse::<u64>() {
            Ok(_) => self.rng.choice(NUMBERS)?.to_string(),
            Err(_) => self.rng.choice(news)?.to_owned(),
        };
        let start = old.as_ptr().addr() - text.as_ptr().addr();
        Some([&text[..start], &new, &text[start + old.len()..]].concat())
    }
}
