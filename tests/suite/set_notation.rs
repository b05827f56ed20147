//! Set notation, against enumerating the values of its variables.

use fastrand::Rng;
use std::collections::BTreeSet;

const LONGEST: usize = 7;

type Test = Box<dyn Fn([usize; 2]) -> bool>;

/// A condition on two quantities, as text and as code.
fn condition(random: &mut Rng, [x, y]: [&str; 2], depth: usize) -> (String, Test) {
    let (k, c) = (random.usize(1..4), random.usize(..3));
    match random.u8(..if depth == 0 { 7 } else { 10 }) {
        0 => (format!("{x} == {k}*{y} + {c}"), Box::new(move |[x, y]| x == k * y + c)),
        1 => (format!("{k}*{x} <= {y} + {c}"), Box::new(move |[x, y]| k * x <= y + c)),
        2 => (format!("{x} != {y}"), Box::new(|[x, y]| x != y)),
        3 => (format!("({x} + {k}*{y}) % 3 == {c}"), Box::new(move |[x, y]| (x + k * y) % 3 == c)),
        4 => (format!("{c} < {x} + {y} <= 5"), Box::new(move |[x, y]| c < x + y && x + y <= 5)),
        5 => (format!("{y} >= {k}"), Box::new(move |[_, y]| y >= k)),
        6 => (format!("{x} * {y} > {c}"), Box::new(move |[x, y]| x * y > c)),
        joint => {
            let [(a, first), (b, second)] = [0; 2].map(|_| condition(random, [x, y], depth - 1));
            match joint {
                7 => (format!("({a}) and ({b})"), Box::new(move |at| first(at) && second(at))),
                8 => (format!("({a}) or ({b})"), Box::new(move |at| first(at) || second(at))),
                _ => (format!("not ({a})"), Box::new(move |at| !first(at))),
            }
        }
    }
}

fn all_words() -> Vec<String> {
    let word = |length: usize, bits: usize| (0..length).map(|at| ["a", "b"][bits >> at & 1]).collect();
    (0..=LONGEST).flat_map(|length| (0..1 << length).map(move |bits| word(length, bits))).collect()
}

fn random_language(random: &mut Rng) -> (String, BTreeSet<String>) {
    let (notation, mut words): (String, BTreeSet<String>) = if random.bool() {
        let (text, holds) = condition(random, ["i", "j"], 2);
        let mut parts = vec![("a", "i", [1, 0, 0]), ("b", "j", [0, 1, 0])];
        let extras =
            [("a", "j", [0, 1, 0]), ("(ab)", "i", [1, 0, 0]), ("b", "(2i+1)", [2, 0, 1]), ("a", "(i+j)", [1, 1, 0])];
        let count = random.usize(..3);
        parts.extend(random.choose_multiple(extras, count));
        random.shuffle(&mut parts);
        let pattern: String = parts.iter().map(|(base, exponent, _)| format!("{base}^{exponent} ")).collect();
        let word = |[i, j]: [usize; 2]| {
            parts.iter().map(|(base, _, [x, y, c])| base.trim_matches(['(', ')']).repeat(x * i + y * j + c)).collect()
        };
        let values = (0..=LONGEST).flat_map(|i| (0..=LONGEST).map(move |j| [i, j]));
        (format!("{pattern}| {text}"), values.filter(|&at| holds(at)).map(word).collect())
    } else {
        let (text, holds) = condition(random, ["count(a, w)", "count(b, w)"], 2);
        let pattern = random.choice(["w", "w", "w w^R", "w a w", "b w^R"]).unwrap();
        let word =
            |w: &String| pattern.replace("w^R", &String::from_iter(w.chars().rev())).replace('w', w).replace(' ', "");
        let fits = |w: &&String| holds(["a", "b"].map(|letter| w.matches(letter).count()));
        (format!("{pattern} | w in /(a+b)*/, {text}"), all_words().iter().filter(fits).map(word).collect())
    };
    words.retain(|word| word.len() <= LONGEST);
    (format!("language {{ {notation} }}"), words)
}

#[test]
fn words_and_comparisons_match_enumeration() {
    for seed in 0..120 {
        let mut random = Rng::with_seed(seed);
        let [(a, a_words), (b, b_words)] = [0; 2].map(|_| random_language(&mut random));
        let others = Vec::from_iter(all_words().into_iter().filter(|word| !a_words.contains(word)));
        let queries = format!("words A {LONGEST}\naccepts A {:?}\nrejects A {others:?}", Vec::from_iter(&a_words));
        let comparisons = format!("subset A B upto={LONGEST}\ndisjoint A B upto={LONGEST}");
        let report =
            fl::Session::new().run(&format!("alphabet: a, b\nlet A = {a}\nlet B = {b}\n{queries}\n{comparisons}"));
        let [words, accepts, rejects, subset, disjoint] = report.results() else { panic!("{a} {b} {}", report.json()) };
        assert_eq!(serde_json::from_str::<BTreeSet<String>>(words.value()).unwrap(), a_words, "{a}");
        assert_eq!([accepts.value(), rejects.value()], ["yes"; 2], "{a}");
        for (verdict, counterexamples) in [(subset, &a_words - &b_words), (disjoint, &a_words & &b_words)] {
            let first = counterexamples.iter().map(String::as_str).min_by_key(|word| word.len());
            assert_eq!(verdict.witness().filter(|word| word.len() <= LONGEST), first, "{a} {b} {verdict}");
        }
    }
}
