//! Where the nodes of a tree go when it is drawn top down.

use crate::theory::steps::Tree;

pub struct Placed {
    pub centres: Vec<usize>,
    pub children: Vec<Vec<usize>>,
    pub width: usize,
    pub depth: usize,
}

pub fn children(tree: &Tree) -> Vec<Vec<usize>> {
    let (mut children, mut path) = (vec![Vec::new(); tree.nodes.len()], Vec::<usize>::new());
    for (node, &(depth, _)) in tree.nodes.iter().enumerate() {
        path.truncate(depth);
        path.last().into_iter().for_each(|&parent| children[parent].push(node));
        path.push(node);
    }
    children
}

/// `room` is the width that a node needs for itself.
pub fn place(tree: &Tree, room: impl Fn(usize) -> usize) -> Placed {
    let (children, count) = (children(tree), tree.nodes.len());
    let (mut widths, mut lefts, mut centres) = (vec![0; count], vec![0; count], vec![0; count]);
    let below = |widths: &[usize], node: usize| children[node].iter().map(|&child| widths[child]).sum::<usize>();
    (0..count).rev().for_each(|node| widths[node] = room(node).max(below(&widths, node)));
    for node in 0..count {
        let mut left = lefts[node] + (widths[node] - below(&widths, node)) / 2;
        for &child in &children[node] {
            (lefts[child], left) = (left, left + widths[child]);
        }
    }
    for node in (0..count).rev() {
        let own = &children[node];
        centres[node] = match own.len() {
            0 => lefts[node] + widths[node] / 2,
            odd if odd % 2 == 1 => centres[own[odd / 2]],
            even => (centres[own[0]] + centres[own[even - 1]]) / 2,
        };
    }
    Placed {
        centres,
        width: widths.first().copied().unwrap_or(0),
        depth: tree.nodes.iter().map(|node| node.0).max().unwrap_or(0),
        children,
    }
}
