//! A place in a term that can move and be rewritten without rebuilding the whole term.

use reins_core::{Position, Term};

/// A subterm with the path that leads to it. `T` is what the walker keeps for each ancestor.
pub(crate) struct Cursor<T> {
    pub(crate) focus: Term,
    /// The ancestors from the root down. Their argument on the path may be out of date.
    frames: Vec<(Term, usize, T)>,
}

fn rebuilt(parent: &Term, index: usize, child: Term) -> Term {
    if parent.args()[index].is_shared_with(&child) {
        parent.clone()
    } else {
        parent.with_arg(index, child)
    }
}

impl<T> Cursor<T> {
    pub(crate) fn new(term: Term) -> Self {
        Cursor { focus: term, frames: Vec::new() }
    }

    pub(crate) fn depth(&self) -> usize {
        self.frames.len()
    }

    pub(crate) fn down(&mut self, index: usize, note: T) {
        let arg = self.focus.args()[index].clone();
        self.frames.push((std::mem::replace(&mut self.focus, arg), index, note));
    }

    /// Moves to the parent. Gives the index of the argument that it comes from, and the note.
    pub(crate) fn up(&mut self) -> Option<(usize, T)> {
        let (parent, index, note) = self.frames.pop()?;
        self.focus = rebuilt(&parent, index, self.focus.clone());
        Some((index, note))
    }

    /// The focus, then its parent, and so on up to the root.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = Term> {
        let mut frames = self.frames.iter().rev();
        let mut current = None;
        std::iter::from_fn(move || {
            let next = match current.take() {
                None => self.focus.clone(),
                Some(child) => frames.next().map(|(parent, i, _)| rebuilt(parent, *i, child))?,
            };
            Some(current.insert(next).clone())
        })
        .fuse()
    }

    /// Whether the path to the focus ends in `suffix`.
    pub(crate) fn ends_with(&self, suffix: &[usize]) -> bool {
        let path = self.frames.iter().rev().map(|(_, index, _)| index);
        path.take(suffix.len()).eq(suffix.iter().rev())
    }

    /// The note of the parent.
    pub(crate) fn note(&self) -> Option<&T> {
        self.frames.last().map(|(.., note)| note)
    }

    pub(crate) fn position(&self) -> Position {
        self.frames.iter().map(|(_, index, _)| *index).collect::<Vec<_>>().into()
    }

    pub(crate) fn whole(&self) -> Term {
        self.ancestors().last().unwrap_or_else(|| self.focus.clone())
    }
}

impl Cursor<()> {
    /// Moves through the subterms in pre-order until `visit` gives something. It enters an
    /// argument if `enter` accepts its parent and index, and the argument itself.
    pub(crate) fn find<R>(
        &mut self,
        enter: impl Fn((&Term, usize), &Term) -> bool,
        visit: impl Fn(&Self) -> Option<R>,
    ) -> Option<R> {
        let mut next = 0;
        loop {
            if let Some(found) = (next == 0).then(|| visit(self)).flatten() {
                return Some(found);
            }
            let args = self.focus.args();
            match (next..args.len()).find(|&i| enter((&self.focus, i), &args[i])) {
                Some(index) => {
                    self.down(index, ());
                    next = 0;
                }
                None => next = self.up()?.0 + 1,
            }
        }
    }
}
