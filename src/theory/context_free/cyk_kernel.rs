//! Filling the CYK chart, 64 split points at a time.
//!
//! Cell (i, j) covers the symbols between the boundaries i and j. Each variable has a bit row by start and one by end,
//! so a rule A → BC applies if the row of B at i meets the row of C at j. The chart is cut into tiles of 64 × 64
//! cells. The tiles of one diagonal only read earlier diagonals, so they are filled in parallel.

use super::Cfg;
use crate::theory::{Budget, Res, Sym, Symbol, Var};
use rayon::prelude::*;
use std::collections::BTreeMap;

const SIDE: usize = 64;
/// Below this many rule applications to tiles a diagonal is not worth waking other threads for.
const PARALLEL_FROM: usize = 128;

type Rows = [u64; SIDE];

/// The rules A → BC for one B and one C.
struct Pair {
    first: usize,
    second: usize,
    heads: Vec<usize>,
}

pub struct Chart {
    tiles: usize,
    /// For each band of 64 starts: by variable, then by start, the words from that band's own on.
    by_start: Vec<Vec<u64>>,
    /// For each band of 64 ends: by variable, then by end, the words up to that band's own.
    by_end: Vec<Vec<u64>>,
    /// For each band and variable, its tile on the main diagonal.
    diagonal: Vec<Vec<Rows>>,
    accepts_empty_word: bool,
}

struct Job<'a> {
    variables: usize,
    pairs: Vec<Pair>,
    producers: rustc_hash::FxHashMap<Symbol, Vec<usize>>,
    word: &'a [Symbol],
    vectors: bool,
}

impl Chart {
    /// The steps that `fill` takes: its memory, and O(rules · n³ / 64) word operations.
    pub fn cost(grammar: &Cfg, length: usize) -> u64 {
        let tiles = (length / SIDE + 1) as f64;
        let memory = grammar.variables.len() as f64 * 512.0 * tiles * (tiles + 1.0);
        let pairs = grammar.rules.iter().filter(|rule| rule.right.len() == 2).count() as f64;
        (memory + pairs * tiles * tiles * (100.0 + 2.0 * tiles)) as u64
    }

    /// The chart of a grammar in Chomsky normal form.
    pub fn fill(grammar: &Cfg, word: &[Symbol], budget: &Budget) -> Res<Chart> {
        let cost = Self::cost(grammar, word.len());
        budget.afford(cost)?;
        let (job, tiles) = (Job::new(grammar, word, budget.limits.vectors), word.len() / SIDE + 1);
        let mut chart = Chart {
            tiles,
            by_start: (0..tiles).map(|band| vec![0; job.variables * SIDE * (tiles - band)]).collect(),
            by_end: (0..tiles).map(|band| vec![0; job.variables * SIDE * (band + 1)]).collect(),
            diagonal: Vec::new(),
            accepts_empty_word: grammar.rules.iter().any(|rule| rule.left == grammar.start && rule.right.is_empty()),
        };
        for distance in 0..tiles {
            budget.spend(cost as usize / tiles)?;
            let fill = |band: usize| {
                let tile = job.tile(&chart, band, band + distance);
                (tile.iter().map(transposed).collect(), tile)
            };
            let filled: Vec<(Vec<Rows>, Vec<Rows>)> = match tiles > 20 || tiles * job.pairs.len() > PARALLEL_FROM {
                true => (0..tiles - distance).into_par_iter().map(fill).collect(),
                false => (0..tiles - distance).map(fill).collect(),
            };
            for (band, (columns, rows)) in filled.into_iter().enumerate() {
                let end = band + distance;
                store(&mut chart.by_start[band], tiles - band, distance, &rows);
                store(&mut chart.by_end[end], end + 1, band, &columns);
                chart.diagonal.extend((distance == 0).then_some(rows));
            }
        }
        Ok(chart)
    }

    /// Whether `var` derives the symbols from index `from` up to, but without, index `to`.
    pub fn has(&self, var: Var, from: usize, to: usize) -> bool {
        self.start_row(var.index(), from / SIDE, from % SIDE)[to / SIDE - from / SIDE] >> (to % SIDE) & 1 == 1
    }

    pub fn accepts(&self, start: Var, length: usize) -> bool {
        if length == 0 { self.accepts_empty_word } else { self.has(start, 0, length) }
    }

    #[inline]
    fn start_row(&self, var: usize, band: usize, row: usize) -> &[u64] {
        let width = self.tiles - band;
        &self.by_start[band][(var * SIDE + row) * width..][..width]
    }

    /// The rows of all 64 ends of a band, one after another.
    fn end_rows(&self, var: usize, band: usize) -> &[u64] {
        &self.by_end[band][var * SIDE * (band + 1)..][..SIDE * (band + 1)]
    }
}

fn store(band: &mut [u64], width: usize, column: usize, tile: &[Rows]) {
    for (row, &bits) in band.chunks_exact_mut(width).zip(tile.as_flattened()) {
        if bits != 0 {
            row[column] = bits;
        }
    }
}

fn transposed(rows: &Rows) -> Rows {
    let (mut rows, mut width, mut mask) = (*rows, 32, u64::from(u32::MAX));
    while width > 0 {
        for block in rows.chunks_exact_mut(2 * width) {
            let (upper, lower) = block.split_at_mut(width);
            for (a, b) in upper.iter_mut().zip(lower) {
                let swapped = (*a >> width ^ *b) & mask;
                *a ^= swapped << width;
                *b ^= swapped;
            }
        }
        width /= 2;
        mask ^= mask << width;
    }
    rows
}

#[inline(always)]
fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize % SIDE);
        word &= word.wrapping_sub(1);
        bit
    })
}

impl<'a> Job<'a> {
    fn new(grammar: &Cfg, word: &'a [Symbol], vectors: bool) -> Self {
        let (mut heads, mut producers) =
            (BTreeMap::<_, Vec<usize>>::new(), rustc_hash::FxHashMap::<_, Vec<_>>::default());
        for rule in &grammar.rules {
            match rule.right[..] {
                [Sym::V(b), Sym::V(c)] => heads.entry((b.index(), c.index())).or_default().push(rule.left.index()),
                [Sym::T(symbol)] => producers.entry(symbol).or_default().push(rule.left.index()),
                _ => {}
            }
        }
        let pairs = heads.into_iter().map(|((first, second), heads)| Pair { first, second, heads }).collect();
        Self { variables: grammar.variables.len(), pairs, producers, word, vectors }
    }

    fn tile(&self, chart: &Chart, band: usize, end: usize) -> Vec<Rows> {
        let mut tile = vec![[0; SIDE]; self.variables];
        if self.vectors {
            fill_with_vectors(self, chart, band, end, &mut tile)
        } else {
            self.fill::<false>(chart, band, end, &mut tile)
        }
        tile
    }

    #[inline(always)]
    fn fill<const VECTORS: bool>(&self, chart: &Chart, band: usize, end: usize, tile: &mut [Rows]) {
        if end > band + 1 {
            self.splits_between::<VECTORS>(chart, band, end, tile);
        }
        // Rows go upwards, since a cell needs those below it.
        let mut cells = vec![0u64; self.variables];
        for row in (0..SIDE).rev() {
            cells.iter_mut().zip(&*tile).for_each(|(cell, rows)| *cell = rows[row]);
            let start = band * SIDE + row;
            if (start + 1) / SIDE == end
                && let Some(producers) = self.word.get(start).and_then(|symbol| self.producers.get(symbol))
            {
                producers.iter().for_each(|&var| cells[var] |= 1 << ((start + 1) % SIDE));
            }
            if end > band {
                for pair in &self.pairs {
                    let found = union_of::<VECTORS>(&tile[pair.second], chart.diagonal[band][pair.first][row]);
                    pair.heads.iter().for_each(|&head| cells[head] |= found);
                }
            }
            self.splits_in_last_band::<VECTORS>(&mut cells, if end > band { &chart.diagonal[end] } else { tile });
            cells.iter().zip(&mut *tile).for_each(|(&cell, rows)| rows[row] = cell);
        }
    }

    /// The splits in the bands strictly between a tile's starts and its ends. This is the cubic part.
    #[inline(always)]
    fn splits_between<const VECTORS: bool>(&self, chart: &Chart, band: usize, end: usize, tile: &mut [Rows]) {
        for pair in &self.pairs {
            let columns = chart.end_rows(pair.second, end);
            let column = |index: usize| &columns[index * (end + 1)..][band + 1..end];
            let mut live = 0u64;
            for index in 0..SIDE {
                live |= u64::from(meet::<VECTORS>(column(index), column(index))) << index;
            }
            for row in (0..SIDE).filter(|_| live != 0) {
                let open = live & !pair.heads.iter().fold(u64::MAX, |all, &head| all & tile[head][row]);
                let starts = &chart.start_row(pair.first, band, row)[1..end - band];
                let Some(first) = starts.iter().position(|&word| word != 0).filter(|_| open != 0) else { continue };
                let last = starts.iter().rposition(|&word| word != 0).unwrap_or(first);
                let mut found = 0;
                for index in bits(open) {
                    found |= u64::from(meet::<VECTORS>(&starts[first..=last], &column(index)[first..=last])) << index;
                }
                pair.heads.iter().for_each(|&head| tile[head][row] |= found);
            }
        }
    }

    /// The splits in the band of a tile's ends, where each new cell of the row can lead to more.
    #[inline(always)]
    fn splits_in_last_band<const VECTORS: bool>(&self, cells: &mut [u64], diagonal: &[Rows]) {
        let mut used: smallvec::SmallVec<[u64; 32]> = smallvec::smallvec![0; self.pairs.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (pair, used) in self.pairs.iter().zip(&mut used) {
                let fresh = cells[pair.first] & !std::mem::replace(used, cells[pair.first]);
                if fresh != 0 {
                    let found = union_of::<VECTORS>(&diagonal[pair.second], fresh);
                    pair.heads.iter().for_each(|&head| cells[head] |= found);
                    changed = true;
                }
            }
        }
    }
}

/// Only what is inlined here gets the vector instructions. A `fold` may not be, so the hot loops are plain ones.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt", "aarch64+neon"))]
fn fill_with_vectors(job: &Job<'_>, chart: &Chart, band: usize, end: usize, tile: &mut [Rows]) {
    job.fill::<true>(chart, band, end, tile);
}

/// The union of the rows that `picks` picks.
#[inline(always)]
fn union_of<const VECTORS: bool>(rows: &Rows, picks: u64) -> u64 {
    let mut union = 0;
    if VECTORS && picks.count_ones() > 10 {
        for (row, &word) in rows.iter().enumerate() {
            union |= word & (picks >> row & 1).wrapping_neg();
        }
    } else {
        for row in bits(picks) {
            union |= rows[row];
        }
    }
    union
}

/// Whether two rows of equal length share a bit.
#[inline(always)]
fn meet<const VECTORS: bool>(a: &[u64], b: &[u64]) -> bool {
    const LANES: usize = 8;
    let Some(last) = a.last_chunk::<LANES>().zip(b.last_chunk()).filter(|_| VECTORS) else {
        return a.iter().zip(b).any(|(a, b)| a & b != 0);
    };
    if lanes_meet(last) {
        return true;
    }
    for chunks in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks().0) {
        if lanes_meet(chunks) {
            return true;
        }
    }
    false
}

#[inline(always)]
fn lanes_meet<const LANES: usize>((a, b): (&[u64; LANES], &[u64; LANES])) -> bool {
    let mut shared = 0;
    for (a, b) in a.iter().zip(b) {
        shared |= a & b;
    }
    shared != 0
}
