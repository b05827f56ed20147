//! Simplifying regexes by the laws of Kleene algebra.

use super::Regex;
use super::regex::Kind;
use crate::theory::{Budget, Res, Steps, Table};

/// Unions wider than this only lose their repeats, since the other laws compare all pairs.
const WIDEST_UNION: usize = 48;

/// Builds regexes in simplified form from simplified parts, and notes each law that it uses.
#[derive(Default)]
pub struct Laws {
    pub used: Vec<&'static str>,
}

pub fn simplify(regex: &Regex, budget: &Budget, steps: &mut Steps) -> Res<Regex> {
    let mut rows = Vec::new();
    let result = simplify_parts(regex, budget, steps.is_on().then_some(&mut rows))?;
    if rows.is_empty() {
        steps.say("No law makes this regex shorter.");
    } else {
        steps.say("Apply the laws from the inside out.");
        steps.table(|| Table::new(["subexpression", "becomes", "by"], rows));
    }
    Ok(result)
}

fn simplify_parts(regex: &Regex, budget: &Budget, mut rows: Option<&mut Vec<Vec<String>>>) -> Res<Regex> {
    budget.spend(20 + regex.size().min(1000))?;
    let mut parts = Vec::new();
    for part in regex.kind().parts() {
        parts.push(simplify_parts(part, budget, rows.as_deref_mut())?);
    }
    let (before, mut laws) = (regex.with_parts(parts), Laws::default());
    let after = match before.kind() {
        Kind::Union(parts) => laws.union(parts.clone()),
        Kind::Concat(parts) => laws.concat(parts.clone()),
        Kind::Star(inner) | Kind::Repeat(inner, 0, None) => laws.star(inner),
        Kind::Plus(inner) if inner.nullable() => laws.law("E⁺ = E* if ε ∈ E").star(inner),
        Kind::Plus(inner) if inner.is_nothing() => laws.gives("∅⁺ = ∅", inner.clone()),
        Kind::Plus(inner) if matches!(inner.kind(), Kind::Plus(_)) => laws.gives("(E⁺)⁺ = E⁺", inner.clone()),
        Kind::Repeat(_, _, Some(0)) => laws.gives("E{0} = ε", Regex::epsilon()),
        Kind::Repeat(inner, 1, Some(1)) => laws.gives("E{1} = E", inner.clone()),
        Kind::Repeat(inner, 0, Some(1)) if inner.nullable() => laws.gives("E? = E if ε ∈ E", inner.clone()),
        _ => before.clone(),
    };
    if let Some(rows) = rows.filter(|rows| !laws.used.is_empty() && rows.len() <= Table::MOST_ROWS) {
        rows.push(vec![before.to_string(), after.to_string(), laws.used.join("; ")]);
    }
    Ok(after)
}

fn factors(regex: &Regex) -> &[Regex] {
    match regex.kind() {
        Kind::Concat(parts) => parts,
        Kind::Epsilon => &[],
        _ => std::slice::from_ref(regex),
    }
}

fn alternatives(regex: &Regex) -> &[Regex] {
    match regex.kind() {
        Kind::Union(parts) => parts,
        Kind::Nothing => &[],
        _ => std::slice::from_ref(regex),
    }
}

/// A quick sufficient test for L(small) ⊆ L(large), which looks `fuel` levels deep.
fn within(small: &Regex, large: &Regex, fuel: u8) -> bool {
    if small == large || (small.is_epsilon() && large.nullable()) {
        return true;
    }
    let Some(fuel) = fuel.checked_sub(1).filter(|_| small.size() + large.size() < 200) else { return false };
    match (small.kind(), large.kind()) {
        (Kind::Union(parts), _) => parts.iter().all(|part| within(part, large, fuel)),
        (_, Kind::Union(parts)) => parts.iter().any(|part| within(small, part, fuel)),
        (kind, Kind::Star(inner)) => {
            let is_built = !kind.parts().is_empty();
            within(small, inner, fuel) || (is_built && kind.parts().iter().all(|part| within(part, large, fuel)))
        }
        (_, Kind::Plus(inner)) => within(small, inner, fuel),
        (_, Kind::Concat(parts)) => {
            let mut rest = factors(small);
            let fits = parts.iter().all(|part| match rest.split_first() {
                Some((first, after)) if within(first, part, fuel) => {
                    rest = after;
                    true
                }
                _ => part.nullable(),
            });
            fits && rest.is_empty()
        }
        _ => false,
    }
}

/// `E*`, if `regex` is `EE*`, `E*E` or `E⁺`.
fn star_of_plus(regex: &Regex) -> Option<Regex> {
    let repeats = |star: &Regex, rest: &[Regex]| matches!(star.kind(), Kind::Star(inner) if factors(inner) == rest);
    match regex.kind() {
        Kind::Plus(inner) => Some(Kind::Star(inner.clone()).into()),
        Kind::Concat(parts) => {
            let ends = [parts.split_first(), parts.split_last()];
            ends.into_iter().flatten().find(|(star, rest)| repeats(star, rest)).map(|(star, _)| star.clone())
        }
        _ => None,
    }
}

impl Laws {
    fn law(&mut self, name: &'static str) -> &mut Self {
        if !self.used.contains(&name) {
            self.used.push(name);
        }
        self
    }

    fn gives(&mut self, name: &'static str, result: Regex) -> Regex {
        self.law(name);
        result
    }

    pub fn union(&mut self, parts: Vec<Regex>) -> Regex {
        if parts.len() > 1 && parts.iter().any(Regex::is_nothing) {
            self.law("∅+E = E");
        }
        let all: Vec<&Regex> = parts.iter().flat_map(alternatives).collect();
        let distinct: indexmap::IndexSet<&Regex> = all.iter().copied().collect();
        if distinct.len() < all.len() {
            self.law("E+E = E");
        }
        let mut parts: Vec<Regex> = distinct.into_iter().cloned().collect();
        while parts.len() <= WIDEST_UNION && self.shorten_union(&mut parts) {}
        Regex::union(parts)
    }

    fn shorten_union(&mut self, parts: &mut Vec<Regex>) -> bool {
        let count = parts.len();
        let pairs = || (0..count).flat_map(|i| (0..count).map(move |j| (i, j))).filter(|(i, j)| i != j);
        if parts.iter().any(Regex::nullable)
            && let Some((at, star)) = parts.iter().enumerate().find_map(|(at, part)| Some((at, star_of_plus(part)?)))
        {
            parts[at] = self.gives("ε+EE* = E*", star);
            return true;
        }
        if let Some((small, _)) = pairs().find(|&(i, j)| within(&parts[i], &parts[j], 4)) {
            self.law("E+F = F if E ⊆ F");
            parts.remove(small);
            return true;
        }
        for (i, j) in pairs().filter(|(i, j)| i < j) {
            if let Some(factored) = self.factored(&parts[i], &parts[j]) {
                parts[i] = factored;
                parts.remove(j);
                return true;
            }
        }
        false
    }

    /// `a + b` with what they share at both ends pulled out, if that is no longer.
    fn factored(&mut self, a: &Regex, b: &Regex) -> Option<Regex> {
        let (x, y) = (factors(a), factors(b));
        let front = x.iter().zip(y).take_while(|(p, q)| p == q).count();
        let back = x[front..].iter().rev().zip(y[front..].iter().rev()).take_while(|(p, q)| p == q).count();
        if front + back == 0 {
            return None;
        }
        let middle = self.union([x, y].map(|side| Regex::concat(side[front..side.len() - back].to_vec())).to_vec());
        let result = self.concat([&x[..front], &[middle], &x[x.len() - back..]].concat());
        (result.size() <= a.size() + b.size()).then(|| self.gives("EF+EG = E(F+G)", result))
    }

    pub fn concat(&mut self, parts: Vec<Regex>) -> Regex {
        if parts.iter().any(Regex::is_nothing) {
            return self.gives("∅E = ∅ = E∅", Regex::nothing());
        }
        if parts.len() > 1 && parts.iter().any(Regex::is_epsilon) {
            self.law("εE = E = Eε");
        }
        let absorbs =
            |star: &Regex, e: &Regex| matches!(star.kind(), Kind::Star(_)) && e.nullable() && within(e, star, 4);
        let mut kept: Vec<Regex> = Vec::new();
        for part in parts.iter().flat_map(factors) {
            while kept.last().is_some_and(|last| absorbs(part, last)) {
                self.law("EF* = F* if ε ∈ E ⊆ F*");
                kept.pop();
            }
            if kept.last().is_some_and(|last| absorbs(last, part)) {
                self.law("F*E = F* if ε ∈ E ⊆ F*");
            } else {
                kept.push(part.clone());
            }
        }
        Regex::concat(kept)
    }

    pub fn star(&mut self, inner: &Regex) -> Regex {
        let (mut open, mut parts): (Vec<Regex>, _) = (alternatives(inner).iter().rev().cloned().collect(), Vec::new());
        while let Some(part) = open.pop() {
            let law = match part.kind() {
                Kind::Union(_) | Kind::Nothing => None,
                Kind::Epsilon => Some("(ε+E)* = E*"),
                Kind::Star(_) | Kind::Plus(_) | Kind::Repeat(_, 0 | 1, None | Some(1..)) => Some("(E*)* = E*"),
                Kind::Concat(_) if part.nullable() => Some("(E*F*)* = (E+F)*"),
                _ => {
                    match star_of_plus(&part) {
                        Some(star) => open.push(self.gives("(EE*)* = E*", star)),
                        None => parts.push(part),
                    }
                    continue;
                }
            };
            law.into_iter().for_each(|law| _ = self.law(law));
            open.extend(part.kind().parts().iter().rev().cloned());
        }
        if parts.is_empty() {
            self.used.clear();
            return self.gives("∅* = ε* = ε", Regex::epsilon());
        }
        Kind::Star(self.union(parts)).into()
    }
}
