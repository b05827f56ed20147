//! The file that students start from.

use crate::builtins::Type;
use crate::check::{Answer, Exercise};
use crate::render::source::alphabet_line;

fn template(answer: &Answer, alphabet: Option<&str>) -> String {
    let name = &answer.name;
    let literal = match answer.ty {
        Type::Regex => "/…/",
        Type::Word => "\"…\"",
        Type::Words => "[\"…\", \"…\"]",
        Type::Names => "{…}",
        Type::Int => "…",
        block => {
            return format!(
                "{} {name} {{\n{}\n}}\n",
                block.name(),
                alphabet.map_or(String::new(), |line| format!("  {line}\n"))
            );
        }
    };
    // There is no empty literal that could not be taken for an answer.
    format!("// Remove the slashes before the next line, and fill it in:\n// {} {name} = {literal}\n", answer.ty.name())
}

pub fn handout(exercises: &[Exercise]) -> String {
    let (mut text, mut current) =
        (String::from("// Fill in your answers, and keep their names. `fl check` on this file finds slips.\n"), None);
    for (index, exercise) in exercises.iter().enumerate() {
        let worth = exercise.max_points();
        text += &format!(
            "\n// Exercise {} ({worth} point{})\n",
            exercise.name,
            if worth == crate::check::Points::ONE { "" } else { "s" }
        );
        text.extend(exercise.tasks.iter().map(|task| format!("// {task}\n")));
        // An `alphabet:` line cannot be taken back, so it goes into the block if a later exercise has none.
        let is_lasting =
            exercises[index..].iter().flat_map(|later| &later.answers).all(|answer| answer.alphabet.is_some());
        for answer in &exercise.answers {
            let line = answer.alphabet.as_ref().map(alphabet_line);
            if is_lasting && line != current {
                text.extend(line.iter().map(|line| format!("{line}\n")));
                current = line.clone();
            }
            text += &template(answer, line.as_deref().filter(|_| !is_lasting));
        }
    }
    text
}
