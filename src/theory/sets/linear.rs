//! The conditions that are linear, which automata can follow.

use super::{Arithmetic, Condition, Quantity, Relation, Term, all_of, any_of};
use std::collections::BTreeMap;
use std::convert::Infallible;

/// Numbers in linear forms stay below this, so that no sum or carry overflows.
const LARGEST: i64 = 1 << 40;

#[derive(Clone, PartialEq, Eq, Default, Debug)]
pub struct Linear {
    pub constant: i64,
    /// No factor is 0.
    pub factors: BTreeMap<Quantity, i64>,
}

impl Linear {
    pub fn of(term: &Term) -> Option<Linear> {
        let Term::Binary(operator, a, b) = term else {
            let constant = if let Term::Constant(value) = *term { value } else { 0 };
            let factors = if let Term::Quantity(quantity) = *term { [(quantity, 1)].into() } else { BTreeMap::new() };
            return Linear::default().plus(1, &Linear { constant, factors });
        };
        let (a, b) = (Linear::of(a)?, Linear::of(b)?);
        match operator {
            Arithmetic::Add => a.plus(1, &b),
            Arithmetic::Subtract => a.plus(-1, &b),
            Arithmetic::Multiply if a.factors.is_empty() => Linear::default().plus(a.constant, &b),
            Arithmetic::Multiply if b.factors.is_empty() => Linear::default().plus(b.constant, &a),
            Arithmetic::Multiply | Arithmetic::Remainder => None,
        }
    }

    /// `self + times · other`.
    pub fn plus(mut self, times: i64, other: &Linear) -> Option<Linear> {
        let add = |sum: i64, more: i64| sum.checked_add(more.checked_mul(times)?).filter(|sum| sum.abs() < LARGEST);
        self.constant = add(self.constant, other.constant)?;
        for (&quantity, &factor) in &other.factors {
            let sum = self.factors.entry(quantity).or_default();
            *sum = add(*sum, factor)?;
        }
        self.factors.retain(|_, factor| *factor != 0);
        Some(self)
    }

    pub fn factor(&self, quantity: Quantity) -> i64 {
        self.factors.get(&quantity).copied().unwrap_or(0)
    }

    /// The number variables that occur.
    pub fn numbers(&self) -> impl Iterator<Item = usize> + '_ {
        self.factors.keys().filter_map(|quantity| if let Quantity::Number(var) = *quantity { Some(var) } else { None })
    }
}

#[derive(Clone, Debug)]
pub enum Atom {
    /// `form ⋈ 0`.
    Sign(Linear, Relation),
    /// `form % modulus ⋈ value`.
    Residue(Linear, i64, Relation, i64),
    In(usize, usize),
}

/// A Boolean combination of atoms, which it names by their indices.
#[derive(Clone, Debug)]
pub enum Formula {
    All(Vec<Formula>),
    Any(Vec<Formula>),
    Not(Box<Formula>),
    Atom(usize),
}

impl Formula {
    /// `condition` with its atoms added to `atoms`, if all of them are linear.
    pub fn of(condition: &Condition, atoms: &mut Vec<Atom>) -> Option<Formula> {
        let mut each =
            |parts: &[Condition]| parts.iter().map(|part| Formula::of(part, atoms)).collect::<Option<Vec<_>>>();
        let constant = |term: &Term| Linear::of(term).filter(|form| form.factors.is_empty()).map(|form| form.constant);
        let atom = match condition {
            Condition::All(parts) => return each(parts).map(Formula::All),
            Condition::Any(parts) => return each(parts).map(Formula::Any),
            Condition::Not(inner) => return Some(Formula::Not(Formula::of(inner, atoms)?.into())),
            Condition::Prime(_) | Condition::Same(..) => return None,
            Condition::In(var, language) => Atom::In(*var, *language),
            Condition::Compare(Term::Binary(Arithmetic::Remainder, form, modulus), relation, other) => {
                let (form, modulus) =
                    (Linear::of(form)?, constant(modulus).filter(|modulus| (1..1 << 20).contains(modulus))?);
                match other {
                    Term::Binary(Arithmetic::Remainder, second, same)
                        if matches!(relation, Relation::Equal | Relation::Unequal) =>
                    {
                        constant(same).filter(|&same| same == modulus)?;
                        Atom::Residue(form.plus(-1, &Linear::of(second)?)?, modulus, *relation, 0)
                    }
                    _ => Atom::Residue(form, modulus, *relation, constant(other)?),
                }
            }
            Condition::Compare(
                a,
                relation @ (Relation::Equal | Relation::Unequal),
                b @ Term::Binary(Arithmetic::Remainder, ..),
            ) => {
                return Formula::of(&Condition::Compare(b.clone(), *relation, a.clone()), atoms);
            }
            Condition::Compare(a, relation, b) => Atom::Sign(Linear::of(a)?.plus(-1, &Linear::of(b)?)?, *relation),
        };
        Some(Formula::atom(atom, atoms))
    }

    pub fn atom(atom: Atom, atoms: &mut Vec<Atom>) -> Formula {
        atoms.push(atom);
        Formula::Atom(atoms.len() - 1)
    }

    /// `None` if the atoms that are known do not settle it.
    pub fn value(&self, atom: &impl Fn(usize) -> Option<bool>) -> Option<bool> {
        let value = |part: &Formula| Ok::<_, Infallible>(part.value(atom));
        let Ok(value) = match self {
            Formula::All(parts) => all_of(parts.iter().map(value)),
            Formula::Any(parts) => any_of(parts.iter().map(value)),
            Formula::Not(inner) => Ok(inner.value(atom).map(|holds| !holds)),
            Formula::Atom(index) => Ok(atom(*index)),
        };
        value
    }
}
