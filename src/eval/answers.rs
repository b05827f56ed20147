//! Telling what comes from a student's answer and what from the sheet's solution.

use super::{Halt, Interpreter};
use crate::builtins::{Type, Value};
use crate::check::codes::ANSWER;
use crate::check::{Held, Node, NodeKind};
use crate::theory::{Block, Verdict};
use std::sync::Arc;

fn operands(node: &Node) -> Vec<&Node> {
    match &node.kind {
        NodeKind::Slot(_) | NodeKind::Constant(_) | NodeKind::Invalid => Vec::new(),
        NodeKind::StartedAt(inner, ..) | NodeKind::Not(inner) | NodeKind::AsNfa(inner) => vec![inner],
        NodeKind::Compare(left, _, right) => vec![left, right],
        NodeKind::Call { arguments: parts, .. }
        | NodeKind::And(parts)
        | NodeKind::Or(parts)
        | NodeKind::Subst(_, parts)
        | NodeKind::Set(_, parts)
        | NodeKind::List(parts, _) => parts.iter().collect(),
    }
}

fn is_input(node: &Node) -> bool {
    matches!(node.ty, Some(Type::Word | Type::Words | Type::Int))
}

impl Interpreter<'_> {
    /// Whether the value of an expression depends on somebody's answer.
    pub(super) fn mentions_answer(&self, node: &Node) -> bool {
        match &node.kind {
            NodeKind::Slot(slot) => self.answers.contains(slot),
            _ => !self.answers.is_empty() && operands(node).into_iter().any(|part| self.mentions_answer(part)),
        }
    }

    /// Whether a value is made from answers alone, apart from the words and numbers that the sheet feeds them.
    pub(super) fn is_students_own(&self, node: &Node) -> bool {
        let is_harmless = |part: &Node| self.is_students_own(part) || (is_input(part) && part.as_constant().is_some());
        let is_mixed = matches!(&node.kind, NodeKind::Slot(slot) if self.mixed.contains(slot));
        self.mentions_answer(node) && !is_mixed && operands(node).into_iter().all(is_harmless)
    }

    /// A table, tree or run of the sheet's own grammar or machine would show it to the student.
    pub(super) fn without_solution(&self, mut verdict: Arc<Verdict>, arguments: &[Node]) -> Value {
        if self.is_private && arguments.iter().all(|node| is_input(node) || !self.mentions_answer(node)) {
            let verdict = Arc::make_mut(&mut verdict);
            verdict.evidence.retain(|block| matches!(block, Block::Text(text) if !text.ends_with(':')));
            (verdict.chart, verdict.trace) = (None, None);
        }
        Value::Verdict(verdict)
    }

    /// Every language rejects a word with a foreign symbol, so such an answer must not pass for a counterexample.
    pub(super) fn require_own_symbols(&self, nodes: &[Node], arguments: &[Held]) -> Result<(), Halt> {
        let is_answer = |node: &Node| matches!(&node.kind, NodeKind::Slot(slot) if self.answers.contains(slot));
        let languages = arguments.iter().filter(|held| matches!(held.value, Value::Language(_)));
        for (node, held) in nodes.iter().zip(arguments).filter(|(node, _)| is_answer(node)) {
            let texts = match &held.value {
                Value::Word(word) => std::slice::from_ref(&word.text),
                Value::Words(list) => &list.texts,
                _ => continue,
            };
            let exercises = held.value.alphabet().filter(|alphabet| alphabet.declared).unwrap_or_default();
            let used = languages.clone().filter_map(|language| language.value.alphabet());
            let alphabet = used.fold(exercises, |all, more| all.union(&more));
            let mut symbols = texts.iter().flat_map(|text| alphabet.cut(text));
            // Without a declared alphabet, only the handout's placeholder is foreign for certain.
            if let Some(symbol) =
                symbols.find(|&symbol| !alphabet.contains(symbol) && (alphabet.declared || symbol == '…'.into()))
            {
                let message = format!("the answer has the symbol `{symbol}`, which is not in the alphabet {alphabet}");
                return Err(ANSWER.at(node.span, message, "this answer").into());
            }
        }
        Ok(())
    }
}
