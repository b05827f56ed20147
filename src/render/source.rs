//! Values as source that reads back as the same thing.

use crate::builtins::Value;
use crate::theory::context_free::{Ebnf, Vocabulary};
use crate::theory::language::{Derived, Operation};
use crate::theory::machines::{Pda, Tm};
use crate::theory::names::{is_capital, means_empty_word, quoted, takes_prime};
use crate::theory::regular::regex::Notation;
use crate::theory::regular::{Nfa, Regex, Transducer};
use crate::theory::{Alphabet, Language, StateId, Sym, Symbol};
use std::fmt::Write;

/// Text that the lexer would not hand over as one plain piece, or that has a meaning of its own.
fn needs_quotes(text: &str) -> bool {
    let is_special =
        |c: char| c.is_whitespace() || "|∣│,;{}\"“”„‘’‚′\\#→⟶⇒⟹εϵλ∅∈Σ…∗⋆–—−:".contains(c) || ('₀'..='ₜ').contains(&c);
    let has_loose_prime = text.match_indices('\'').any(|(at, _)| !takes_prime(&text[..at]));
    text.is_empty()
        || text.contains(is_special)
        || has_loose_prime
        || ["->", "=>", "//", ".."].iter().any(|token| text.contains(token))
        || (text.len() == 3 && text.as_bytes()[1] == b'-')
        || means_empty_word(text)
        || ["else", "same", "empty"].contains(&text)
}

/// A state's name or a symbol as one piece of a block.
pub fn piece(text: &str) -> String {
    if needs_quotes(text) { quoted(text) } else { text.into() }
}

fn symbol(symbol: Symbol) -> String {
    piece(&symbol.to_string())
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    Some(items.into_iter().collect::<Vec<_>>().join(", ")).filter(|list| !list.is_empty()).unwrap_or("{}".into())
}

pub fn alphabet_line(alphabet: &Alphabet) -> String {
    format!("alphabet: {}", list(alphabet.iter().map(symbol)))
}

/// Writes source. With `ascii`, the notation needs nothing beyond ASCII.
#[derive(Clone, Copy)]
pub struct Printer {
    pub ascii: bool,
}

/// A block under construction: its kind, and its indented lines.
struct Lines(&'static str, String);

impl Lines {
    fn new(kind: &'static str) -> Self {
        Self(kind, String::new())
    }

    fn add(&mut self, line: impl std::fmt::Display) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.1, "  {line}");
    }

    /// An `alphabet:` line, unless the symbols that occur say the same.
    fn alphabet(&mut self, alphabet: &Alphabet, used: impl IntoIterator<Item = Symbol>) {
        if alphabet.declared || alphabet.has_long_symbols() || Alphabet::of(used).len() < alphabet.len() {
            self.add(alphabet_line(alphabet));
        }
    }

    /// The start, and a `states:` line if some state would not be mentioned otherwise.
    fn states(&mut self, names: &[String], starts: &[StateId], mentioned: impl Iterator<Item = StateId>) {
        let mut seen = vec![false; names.len()];
        mentioned.chain(starts.iter().copied()).for_each(|state| seen[state.index()] = true);
        if seen.contains(&false) {
            self.add(format_args!("states: {}", names.join(", ")));
        }
        self.state_list("start", names, starts.iter().copied());
    }

    fn state_list(&mut self, header: &str, names: &[String], states: impl IntoIterator<Item = StateId>) {
        self.add(format_args!("{header}: {}", list(states.into_iter().map(|state| names[state.index()].clone()))));
    }
}

impl Printer {
    fn epsilon(self) -> &'static str {
        if self.ascii { "eps" } else { "ε" }
    }

    fn names(self, states: &crate::theory::States) -> Vec<String> {
        let names = states.names();
        let plain = |name: &String| {
            piece(if self.ascii && name == "∅" && !names.iter().any(|other| other == "{}") { "{}" } else { name })
        };
        names.iter().map(plain).collect()
    }

    /// Symbols side by side where that cannot be misread, else with spaces.
    fn string(self, pieces: Vec<String>) -> String {
        let is_short = |piece: &String| piece.chars().count() == 1 || (is_capital(piece) && !piece.contains('_'));
        let joined = pieces.concat();
        match pieces.iter().all(is_short) && !needs_quotes(&joined) && !joined.contains('_') {
            _ if pieces.is_empty() => self.epsilon().into(),
            true => joined,
            false => pieces.join(" "),
        }
    }

    fn word(self, word: &[Symbol], known: &Alphabet) -> String {
        let pieces: Vec<String> = word.iter().copied().map(symbol).collect();
        if known.has_long_symbols() && !word.is_empty() { pieces.join(" ") } else { self.string(pieces) }
    }

    /// The value as an expression; `None` for a verdict or a report, which cannot be written.
    pub fn expression(self, value: &Value) -> Option<String> {
        Some(match (self.block(value), value) {
            (Some(Lines(kind, lines)), _) => format!("{kind} {{\n{lines}}}"),
            (_, Value::Language(Language::Regex(regex))) => format!("/{}/", self.regex(&regex.regex)),
            (_, Value::Language(Language::Derived(derived))) => self.derived(derived)?,
            (_, Value::Word(word)) => quoted(&word.text),
            (_, Value::Words(words)) => {
                format!("[{}]", Vec::from_iter(words.texts.iter().map(|text| quoted(text))).join(", "))
            }
            (_, Value::Names(names)) => format!(
                "{{{}}}",
                Vec::from_iter(names.iter().map(|name| if name == "ε" { self.epsilon().into() } else { piece(name) }))
                    .join(", ")
            ),
            (_, Value::Int(number)) => number.to_string(),
            _ => return None,
        })
    }

    /// Statements that bind the value to `name`.
    pub fn declaration(self, name: &str, value: &Value) -> Option<String> {
        Some(match (self.block(value), value) {
            (Some(Lines(kind, lines)), _) => format!("{kind} {name} {{\n{lines}}}\n"),
            (_, Value::Language(Language::Regex(regex))) => {
                let alphabet =
                    if regex.alphabet.declared { alphabet_line(&regex.alphabet) + "\n" } else { String::new() };
                format!("{alphabet}regex {name} = {}\n", self.expression(value)?)
            }
            _ => format!("let {name} = {}\n", self.expression(value)?),
        })
    }

    fn regex(self, regex: &Regex) -> String {
        let leaf = |sym: Sym| match sym
            .terminal()
            .filter(|long| long.as_char().is_none())
            .map(|long| long.to_string().replace('/', "\\/"))
        {
            Some(long) if self.ascii && !long.contains('}') => format!("\\symbol{{{long}}}"),
            Some(long) => format!("⟨{long}⟩"),
            None => (Notation::SOURCE.leaf)(sym),
        };
        let [epsilon, nothing] = if self.ascii { ["\\epsilon", "\\emptyset"] } else { ["ε", "∅"] };
        let tight = regex.spelled(&Notation { epsilon, nothing, leaf: &leaf, ..Notation::SOURCE });
        // Side by side, symbols could spell `eps` or a declared long symbol.
        let is_risky =
            ["eps", "lambda"].iter().any(|word| tight.replace("\\epsilon", "").to_lowercase().contains(word))
                || tight.contains('⟨');
        if is_risky {
            // Between spaces, a bare U could be union.
            let leaf = |sym: Sym| if sym == Sym::T('U'.into()) { quoted("U") } else { leaf(sym) };
            regex.spelled(&Notation { epsilon, nothing, then: " ", leaf: &leaf, ..Notation::SOURCE })
        } else {
            tight
        }
    }

    fn derived(self, derived: &Derived) -> Option<String> {
        let mut operands: Vec<Value> = derived.operands.iter().cloned().map(Value::Language).collect();
        let function = match &derived.operation {
            Operation::Boolean(boolean) => ["union", "intersect", "difference"][*boolean as usize],
            Operation::Concat => "concat",
            Operation::Star => "star",
            Operation::Plus => "plus",
            Operation::Reverse => "reverse",
            Operation::Preimage(hom) => (operands.insert(0, Value::Hom(hom.clone())), "preimage").1,
        };
        operands
            .iter()
            .try_fold(function.to_string(), |call, operand| Some(format!("{call} ({})", self.expression(operand)?)))
    }

    fn block(self, value: &Value) -> Option<Lines> {
        let mut lines = Lines::new(value.type_of().name());
        match value {
            Value::Language(Language::Dfa(dfa)) => self.automaton(&dfa.to_nfa(), &mut lines),
            Value::Language(Language::Nfa(nfa)) => self.automaton(nfa, &mut lines),
            Value::Language(Language::Cfg(grammar)) => {
                let lefts: Vec<[Sym; 1]> = grammar.rules.iter().map(|rule| [Sym::V(rule.left)]).collect();
                self.rules(
                    grammar,
                    lefts.iter().zip(&grammar.rules).map(|(left, rule)| (&left[..], &rule.right[..])),
                    &mut lines,
                );
            }
            Value::Language(Language::Type1(grammar) | Language::Type0(grammar)) => {
                self.rules(grammar, grammar.rules.iter().map(|rule| (&rule.left[..], &rule.right[..])), &mut lines);
            }
            Value::Language(Language::Ebnf(grammar)) => self.ebnf(grammar, &mut lines),
            Value::Language(Language::Pda(pda)) => self.pushdown(pda, &mut lines),
            Value::Language(Language::Tm(tm)) => self.turing(tm, &mut lines),
            Value::Language(Language::Set(notation)) => {
                lines.alphabet(&notation.alphabet, notation.alphabet.iter());
                lines.add(&notation.text);
            }
            Value::Transducer(machine) => self.transducer(machine, &mut lines),
            Value::Hom(hom) => {
                let known = Alphabet::of(
                    hom.domain().iter().chain(hom.range().iter().filter(|symbol| symbol.as_char().is_none())),
                );
                lines.alphabet(&known, known.iter());
                hom.images.iter().for_each(|(&from, image)| {
                    lines.add(format_args!("{} -> {}", symbol(from), self.word(image, &known)))
                });
            }
            Value::Subst(subst) => {
                lines.alphabet(&Alphabet::of(subst.domain().iter()), subst.domain().iter());
                for (&from, image) in &subst.images {
                    lines.add(format_args!(
                        "{} -> {}",
                        symbol(from),
                        self.expression(&Value::Language(image.clone()))?.replace('\n', "\n  ")
                    ));
                }
            }
            Value::CykTable(table) => {
                let cells = |row: &Vec<Vec<String>>| {
                    Vec::from_iter(row.iter().map(|cell| list(cell.iter().map(|name| piece(name))))).join(" | ")
                };
                table
                    .rows
                    .iter()
                    .zip(1..)
                    .for_each(|(row, length): (_, usize)| lines.add(format_args!("{length}: {}", cells(row))));
            }
            Value::Derivation(derivation) => {
                let form = |pieces: &Vec<(String, bool)>| {
                    Vec::from_iter(
                        pieces.iter().map(|(text, is_quoted)| if *is_quoted { quoted(text) } else { text.clone() }),
                    )
                    .join(" ")
                };
                lines.add(Vec::from_iter(derivation.forms.iter().map(form)).join(" => "));
            }
            _ => return None,
        }
        Some(lines)
    }

    fn automaton(self, nfa: &Nfa, lines: &mut Lines) {
        let names = self.names(&nfa.states);
        lines.alphabet(&nfa.alphabet, nfa.edges().iter().filter_map(|edge| edge.read));
        lines.states(
            &names,
            &nfa.starts,
            nfa.edges().iter().flat_map(|edge| [edge.from, edge.to]).chain(nfa.accepting_states()),
        );
        lines.state_list("accept", &names, nfa.accepting_states());
        for from in nfa.states.ids() {
            let mut by_targets = indexmap::IndexMap::<Vec<StateId>, Vec<Option<Symbol>>>::new();
            for group in nfa.edges_from(from).chunk_by(|a, b| a.read == b.read) {
                by_targets.entry(group.iter().map(|edge| edge.to).collect()).or_default().push(group[0].read);
            }
            for (targets, reads) in by_targets {
                let targets = Vec::from_iter(targets.iter().map(|to| names[to.index()].as_str())).join(" | ");
                let reads =
                    super::diagram::ranges(&reads, "..", |read| read.map_or(self.epsilon().into(), symbol)).join("|");
                lines.add(format_args!("{}, {reads} -> {targets}", names[from.index()]));
            }
        }
    }

    fn transducer(self, machine: &Transducer, lines: &mut Lines) {
        let (nfa, names) = (machine.dfa.to_nfa(), self.names(&machine.dfa.states));
        lines.alphabet(&nfa.alphabet, nfa.edges().iter().filter_map(|edge| edge.read));
        lines.states(&names, &nfa.starts, nfa.edges().iter().flat_map(|edge| [edge.from, edge.to]));
        let protected =
            |text: &str| if text.contains('=') && !text.starts_with('"') { quoted(text) } else { text.into() };
        if machine.is_moore {
            let output = |word: &[Symbol]| match word.contains(&'='.into()) {
                true => Vec::from_iter(word.iter().map(|symbol| quoted(&symbol.to_string()))).join(" "),
                false => self.word(word, &nfa.alphabet),
            };
            lines.add(format_args!(
                "output: {}",
                list(names.iter().zip(&machine.outputs).map(|(name, word)| format!(
                    "{} = {}",
                    protected(name),
                    output(word)
                )))
            ));
        }
        for (edge, read) in nfa.edges().iter().filter_map(|edge| Some((edge, edge.read?))) {
            let output = machine
                .step(edge.from, read)
                .filter(|_| !machine.is_moore)
                .map(|(_, output)| format!(", {}", self.word(output, &nfa.alphabet)));
            lines.add(format_args!(
                "{}, {} -> {}{}",
                names[edge.from.index()],
                symbol(read),
                names[edge.to.index()],
                output.unwrap_or_default()
            ));
        }
    }

    fn pushdown(self, pda: &Pda, lines: &mut Lines) {
        let (names, stack) = (self.names(&pda.states), pda.stack_alphabet());
        lines.alphabet(&pda.alphabet, pda.moves.iter().filter_map(|m| m.read));
        let is_unlisted = |own: Symbol| {
            own.as_char().is_none()
                && Some(own) != pda.bottom
                && (!is_capital(&own.to_string()) || needs_quotes(&own.to_string()))
        };
        if stack.iter().any(is_unlisted) || (pda.alphabet.has_long_symbols() && !stack.is_empty()) {
            lines.add(format_args!("stack: {}", list(stack.iter().map(symbol))));
        }
        lines.states(
            &names,
            &[pda.start],
            pda.moves.iter().flat_map(|m| [m.from, m.to]).chain(pda.accepting.iter().flatten().copied()),
        );
        pda.bottom.into_iter().for_each(|bottom| lines.add(format_args!("bottom: {}", symbol(bottom))));
        match &pda.accepting {
            Some(accepting) => lines.state_list("accept", &names, accepting.iter().copied()),
            None => lines.add("accept: empty"),
        }
        for m in &pda.moves {
            let (read, [pop, push]) = (
                m.read.map_or(self.epsilon().into(), symbol),
                [&m.pop, &m.push].map(|string| self.word(string, &stack)),
            );
            lines.add(format_args!("{}, {read}, {pop} -> {}, {push}", names[m.from.index()], names[m.to.index()]));
        }
    }

    fn turing(self, tm: &Tm, lines: &mut Lines) {
        let (names, tape) = (self.names(&tm.states), tm.tape_alphabet());
        let spell = |own: Symbol| {
            if own != tm.blank && matches!(own.as_char(), Some('_' | '□' | '⊔')) {
                quoted(&own.to_string())
            } else {
                symbol(own)
            }
        };
        let used =
            Alphabet::of(tm.moves.iter().flat_map(|m| &m.actions).flat_map(|action| [action.read, action.write]));
        if tm.alphabet.declared {
            lines.add(alphabet_line(&tm.alphabet));
        }
        if tape.iter().any(|own| {
            (own.as_char().is_none() || !used.contains(own))
                && own != tm.blank
                && !(tm.alphabet.declared && tm.alphabet.contains(own))
                && tm.markers.is_none_or(|markers| !markers.contains(&own))
        }) {
            lines.add(format_args!("tape: {}", list(tape.iter().map(spell))));
        }
        let headers = [
            (tm.tapes > 1).then(|| format!("tapes: {}", tm.tapes)),
            (tm.blank != '_'.into()).then(|| format!("blank: {}", spell(tm.blank))),
            tm.markers
                .filter(|&markers| markers != ['<', '>'].map(Symbol::from))
                .map(|markers| format!("markers: {}", list(markers.map(spell)))),
        ];
        headers.into_iter().flatten().for_each(|header| lines.add(header));
        lines.states(
            &names,
            &[tm.start],
            tm.moves.iter().flat_map(|m| [m.from, m.to]).chain(tm.accepting.iter().chain(&tm.rejecting).copied()),
        );
        lines.state_list("accept", &names, tm.accepting.iter().copied());
        if !tm.rejecting.is_empty() {
            lines.state_list("reject", &names, tm.rejecting.iter().copied());
        }
        let mut moves: Vec<_> = tm.moves.iter().collect();
        moves.sort_by_key(|m| m.from);
        for group in moves.chunk_by(|a, b| a.from == b.from) {
            for (m, passed) in super::diagram::passes(group) {
                let [read, write, direction] = m.fields(spell);
                let [read, write] = if passed.len() > 1 {
                    [Vec::from_iter(passed.into_iter().map(spell)).join("|"), "same".into()]
                } else {
                    [read, write]
                };
                lines.add(format_args!(
                    "{}, {read} -> {}, {write}, {direction}",
                    names[m.from.index()],
                    names[m.to.index()]
                ));
            }
        }
    }

    /// How each symbol of a grammar is spelled, and whether symbols may stand side by side.
    fn spelling(vocabulary: &Vocabulary, also_quoted: &'static str) -> (impl Fn(Sym) -> String, bool) {
        let are_capitals = vocabulary.variables.iter().all(|name| is_capital(name));
        let taken: rustc_hash::FxHashSet<&str> = vocabulary.variables.iter().map(String::as_str).collect();
        let uses_angles = vocabulary.variables.iter().any(|name| name.starts_with('<'));
        let spell = move |sym: Sym| {
            let text = vocabulary.show_sym(sym);
            let is_misread = taken.contains(&*text)
                || text.starts_with(char::is_uppercase)
                || also_quoted.contains(&*text)
                || (uses_angles && text.contains(['<', '>']));
            if sym.var().is_some() {
                text
            } else if is_misread {
                quoted(&text)
            } else {
                piece(&text)
            }
        };
        (spell, are_capitals && !vocabulary.alphabet.has_long_symbols())
    }

    fn headers(vocabulary: &Vocabulary, lefts: &[&[Sym]], used: impl Iterator<Item = Sym>, lines: &mut Lines) {
        let mut has_rules = vec![false; vocabulary.variables.len()];
        lefts
            .iter()
            .flat_map(|left| left.iter().filter_map(|sym| sym.var()))
            .for_each(|var| has_rules[var.index()] = true);
        let is_plain = |(name, has_rules): (&String, bool)| {
            has_rules
                && !vocabulary.alphabet.contains(Symbol::new(name))
                && (is_capital(name)
                    || (matches!(lines.0, "grammar" | "ebnf") && !name.contains(char::is_numeric))
                    || name.starts_with('<') && lines.0 == "grammar")
        };
        let all_plain = vocabulary.variables.iter().zip(has_rules).all(is_plain);
        lines.alphabet(&vocabulary.alphabet, used.filter_map(Sym::terminal));
        if !all_plain {
            lines.add(format_args!("variables: {}", list(vocabulary.variables.iter().map(|name| piece(name)))));
        }
        if lefts.first().is_none_or(|first| *first != [Sym::V(vocabulary.start)]) {
            lines.add(format_args!("start: {}", piece(vocabulary.name(vocabulary.start))));
        }
    }

    fn aligned(rows: Vec<(String, Vec<String>)>, lines: &mut Lines) {
        let width = rows.iter().map(|(left, _)| left.chars().count()).filter(|&width| width <= 20).max().unwrap_or(0);
        for (left, sides) in rows {
            let is_wide = sides.iter().map(|side| side.len() + 3).sum::<usize>() > 100;
            let gap = if is_wide { format!("\n{}| ", " ".repeat(width + 4)) } else { " | ".into() };
            lines.add(format_args!("{left:width$} -> {}", sides.join(&gap)));
        }
    }

    fn rules<'a>(
        self,
        vocabulary: &Vocabulary,
        rules: impl Iterator<Item = (&'a [Sym], &'a [Sym])> + Clone,
        lines: &mut Lines,
    ) {
        let mut by_left = indexmap::IndexMap::<&[Sym], Vec<&[Sym]>>::new();
        rules.clone().for_each(|(left, right)| by_left.entry(left).or_default().push(right));
        Self::headers(
            vocabulary,
            &Vec::from_iter(by_left.keys().copied()),
            rules.flat_map(|(left, right)| left.iter().chain(right)).copied(),
            lines,
        );
        let (spell, is_tight) = Self::spelling(vocabulary, "");
        let form = |form: &[Sym]| {
            let pieces: Vec<String> = form.iter().map(|&sym| spell(sym)).collect();
            if is_tight || form.is_empty() { self.string(pieces) } else { pieces.join(" ") }
        };
        Self::aligned(
            by_left.iter().map(|(left, sides)| (form(left), sides.iter().map(|side| form(side)).collect())).collect(),
            lines,
        );
    }

    fn ebnf(self, grammar: &Ebnf, lines: &mut Lines) {
        let (spell, _) = Self::spelling(&grammar.vocabulary, "()[]*+?⁺");
        let notation =
            Notation { or: " | ", then: " ", plus: "+", epsilon: self.epsilon(), leaf: &spell, ..Notation::SOURCE };
        let mut by_left = indexmap::IndexMap::<[Sym; 1], Vec<String>>::new();
        for (left, regex) in &grammar.rules {
            let is_union = matches!(regex.kind(), crate::theory::regular::regex::Kind::Union(_));
            by_left.entry([Sym::V(*left)]).or_default().push(if is_union {
                format!("({})", regex.spelled(&notation))
            } else {
                regex.spelled(&notation)
            });
        }
        let lefts: Vec<&[Sym]> = by_left.keys().map(|left| &left[..]).collect();
        Self::headers(&grammar.vocabulary, &lefts, grammar.rules.iter().flat_map(|(_, regex)| regex.leaves()), lines);
        Self::aligned(by_left.into_iter().map(|([left], sides)| (spell(left), sides)).collect(), lines);
    }
}

/// A name that can be bound, made from any text.
pub fn identifier(text: &str) -> String {
    let name: String = text
        .chars()
        .map(|c| if c.is_ascii_alphanumeric() || ('À'..='ÿ').contains(&c) && c.is_alphabetic() { c } else { '_' })
        .collect();
    if name.starts_with(char::is_alphabetic) { name } else { format!("M{name}") }
}
