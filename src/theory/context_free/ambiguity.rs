//! Finding the words that have two parse trees, length by length.

use super::Cfg;
use super::binary::{Binary, Piece};
use crate::theory::word_sets::{WordSet, WordSets};
use crate::theory::{Budget, Res};

pub struct Ambiguity {
    binary: Binary,
    start: usize,
    /// For each piece and length, the words that it derives in two ways.
    twice: Vec<Vec<WordSet>>,
}

impl Ambiguity {
    pub fn new(grammar: &Cfg) -> Self {
        let binary = Binary::new(grammar);
        Self { twice: vec![Vec::new(); binary.pieces.len()], binary, start: grammar.start.index() }
    }

    /// The ambiguous words of `length`. Lengths must be asked for in order, from 0.
    pub fn words(&mut self, length: usize, sets: &mut WordSets, budget: &Budget) -> Res<WordSet> {
        self.binary.slice(self.start, length, sets, budget)?;
        self.twice.iter_mut().for_each(|known| known.resize(length + 1, WordSet::NONE));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &piece in self.binary.components.iter().flatten() {
                let words = self.evaluate(piece, length, sets, budget)?;
                changed |= std::mem::replace(&mut self.twice[piece][length], words) != words;
            }
        }
        Ok(self.twice[self.start][length])
    }

    fn evaluate(&self, piece: usize, length: usize, sets: &mut WordSets, budget: &Budget) -> Res<WordSet> {
        let (once, twice) = (&self.binary.words, &self.twice);
        let (ways, mut found): (Vec<WordSet>, _) = match self.binary.pieces[piece] {
            Piece::Pair(a, b) => {
                let front = sets.convolve(&twice[a], &once[b], length, budget)?;
                let back = sets.convolve(&once[a], &twice[b], length, budget)?;
                let splits = (0..=length).map(|split| sets.concat(once[a][split], once[b][length - split], budget));
                (splits.collect::<Res<_>>()?, sets.union(front, back, budget)?)
            }
            Piece::Choice(var) => {
                let sides = &self.binary.choices[var];
                let inherited =
                    sides.iter().try_fold(WordSet::NONE, |all, &side| sets.union(all, twice[side][length], budget))?;
                (sides.iter().map(|&side| once[side][length]).collect(), inherited)
            }
            Piece::Empty | Piece::Terminal(_) => return Ok(WordSet::NONE),
        };
        let mut seen = WordSet::NONE;
        for way in ways {
            let again = sets.intersection(seen, way, budget)?;
            (found, seen) = (sets.union(found, again, budget)?, sets.union(seen, way, budget)?);
        }
        Ok(found)
    }
}
