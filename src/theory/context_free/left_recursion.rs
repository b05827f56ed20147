//! Removing left recursion.

use super::{Builder, Cfg, analysis, cnf, useless};
use crate::theory::symbol::splice;
use crate::theory::{Budget, Res, Steps, Sym, Var, graph};

/// What substitution may cost before the left-corner method, which cannot explode, takes over.
pub const SUBSTITUTION_STEPS: u64 = 2_000_000;

/// For each variable, the variables that one of its right sides can start with.
pub fn left_corners(grammar: &Cfg) -> Vec<Vec<usize>> {
    let nullable = analysis::nullable(grammar, &mut Steps::off());
    let mut corners = vec![Vec::new(); grammar.variables.len()];
    for rule in &grammar.rules {
        let reach = rule.right.iter().take_while(|sym| nullable.has_sym(sym)).count() + 1;
        corners[rule.left.index()].extend(rule.right.iter().take(reach).filter_map(|sym| sym.var()).map(Var::index));
    }
    corners
}

pub fn is_left_recursive(grammar: &Cfg) -> bool {
    let corners = left_corners(grammar);
    graph::components(&corners).0.len() < corners.len() || (0..corners.len()).any(|var| corners[var].contains(&var))
}

pub fn remove_left_recursion(grammar: &Cfg, budget: &Budget, steps: &mut Steps) -> Res<Cfg> {
    if !is_left_recursive(grammar) {
        steps.say("No variable is left recursive.");
        return Ok(grammar.clone());
    }
    let try_on = |grammar: &Cfg, steps: &mut Steps| -> Res<Option<Cfg>> {
        let mut draft = steps.draft();
        let allowance = SUBSTITUTION_STEPS + 1000 * grammar.size() as u64;
        let result = budget.attempt(allowance, || by_substitution(grammar, true, budget, &mut draft))?;
        Ok(result.filter(|result| !is_left_recursive(result)).inspect(|_| steps.append(draft)))
    };
    if let Some(result) = try_on(grammar, steps)? {
        return Ok(result);
    }
    steps.say("ε-rules or cycles hide some of the left recursion, so they are removed first.");
    let proper = cnf::proper(grammar, budget, steps)?;
    steps.heading("4. Remove left recursion");
    match try_on(&proper, steps)? {
        Some(result) => Ok(result),
        None => by_left_corners(grammar, budget, steps),
    }
}

/// The textbook method: substitute earlier variables, then turn `A → Aα | β` into `A → βA'`, `A' → αA' | ε`.
/// Without `use_epsilon` each new rule also gets a variant without `A'`.
pub fn by_substitution(grammar: &Cfg, use_epsilon: bool, budget: &Budget, steps: &mut Steps) -> Res<Cfg> {
    let (_, component) = graph::components(&left_corners(grammar));
    let (mut builder, mut sides) = (Builder::like(grammar), grammar.alternatives());
    for var in grammar.vars() {
        let is_earlier = |first: Var| first < var && component[first.index()] == component[var.index()];
        let own = expand_leading(&sides[var.index()], &sides, is_earlier, budget)?;
        if own != sides[var.index()] {
            steps.tell(|| {
                format!("Substitute the earlier variables: {}.", builder.vocabulary.show_alternatives(var, &own))
            });
        }
        let (loops, others): (Vec<_>, Vec<_>) = own.into_iter().partition(|side| side.first() == Some(&Sym::V(var)));
        let tails: Vec<Vec<Sym>> = loops.iter().filter(|side| side.len() > 1).map(|side| side[1..].to_vec()).collect();
        if tails.is_empty() {
            sides[var.index()] = others;
            continue;
        }
        let rest = builder.primed(var);
        let continued = |sides: Vec<Vec<Sym>>| {
            let longer = sides.iter().map(|side| [&side[..], &[Sym::V(rest)]].concat());
            sides.iter().filter(|_| !use_epsilon).cloned().chain(longer).collect::<Vec<_>>()
        };
        sides[var.index()] = continued(others);
        sides.push(continued(tails).into_iter().chain(use_epsilon.then(Vec::new)).collect());
        steps.tell(|| {
            let names = &builder.vocabulary;
            let [own, new] = [var, rest].map(|var| names.show_alternatives(var, &sides[var.index()]));
            format!("{} starts with itself. Its repeated parts move to the right: {own} and {new}.", names.name(var))
        });
    }
    for (var, sides) in sides.into_iter().enumerate() {
        sides.into_iter().try_for_each(|side| builder.paid_rule(Var::new(var), side, budget))?;
    }
    Ok(builder.finish())
}

/// `own` with leading variables replaced by their right sides for as long as `replace` picks them.
pub fn expand_leading(
    own: &[Vec<Sym>],
    sides: &[Vec<Vec<Sym>>],
    replace: impl Fn(Var) -> bool,
    budget: &Budget,
) -> Res<Vec<Vec<Sym>>> {
    let (mut open, mut done): (Vec<Vec<Sym>>, indexmap::IndexSet<_>) = (own.iter().rev().cloned().collect(), [].into());
    while let Some(side) = open.pop() {
        match side.first().and_then(|sym| sym.var()).filter(|&first| replace(first)) {
            None => _ = done.insert(side),
            Some(first) => {
                for start in sides[first.index()].iter().rev() {
                    budget.spend(60 + 8 * (side.len() + start.len()))?;
                    open.push(splice(&side, 0, 1, start));
                }
            }
        }
    }
    Ok(done.into_iter().collect())
}

/// Rosenkrantz's method, in polynomial size: `<A.B>` derives what must follow B to make an A.
pub fn by_left_corners(grammar: &Cfg, budget: &Budget, steps: &mut Steps) -> Res<Cfg> {
    steps.say(
        "Substitution would give too many rules, so the left-corner method is used on the Chomsky normal form: \
         <A.B> derives what must follow B to make an A.",
    );
    let grammar = cnf::cnf(grammar, budget, &mut Steps::off())?;
    let (mut builder, corners) = (Builder::like(&grammar), left_corners(&grammar));
    for goal in grammar.vars() {
        budget.spend(4 * grammar.size())?;
        let below = graph::reachable(corners.len(), [goal.index()], |var| corners[var].iter().copied());
        let name = |var: Var| crate::theory::names::angled(&[grammar.name(goal), grammar.name(var)]);
        let after: Vec<_> =
            grammar.vars().map(|var| below[var.index()].then(|| builder.variable(&name(var)))).collect();
        for rule in &grammar.rules {
            let Some(rest) = after[rule.left.index()] else { continue };
            let (left, first) = match rule.right[..] {
                [Sym::V(corner), second] => (after[corner.index()].unwrap_or(goal), second),
                [terminal] => (goal, terminal),
                _ => {
                    builder.rule(goal, []);
                    continue;
                }
            };
            builder.paid_rule(left, vec![first, Sym::V(rest)], budget)?;
            if rule.left == goal {
                builder.rule(left, [first]);
            }
        }
    }
    Ok(useless::trimmed(&builder.finish()))
}
