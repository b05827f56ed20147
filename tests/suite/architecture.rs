use crate::support::*;

/// Each folder with those that it may use.
const LAYERS: [(&str, &str); 9] = [
    ("theory", ""),
    ("diagnostics", ""),
    ("syntax", "diagnostics"),
    ("builtins", "theory"),
    ("jflap", "theory diagnostics"),
    ("check", "theory diagnostics syntax builtins jflap"),
    ("render", "theory builtins"),
    ("eval", "theory diagnostics syntax builtins jflap check render"),
    ("grade", "theory diagnostics syntax builtins jflap check render eval"),
];

#[test]
fn dependencies_point_one_way_and_only_the_command_touches_the_world() {
    let mut breaches = Vec::new();
    for (folder, allowed) in LAYERS {
        for path in files_ending(&format!("src/{folder}"), "rs") {
            let code = std::fs::read_to_string(&path).unwrap();
            let others = LAYERS.iter().map(|(other, _)| *other).chain(["cli"]);
            let modules = others.filter(|other| *other != folder && !allowed.contains(other));
            let uses = modules.flat_map(|other| [format!("crate::{other}"), format!("crate::{{{other}")]);
            let forbidden = uses.chain(["std::fs", "std::time", "print!", "stdout()"].map(String::from));
            breaches.extend(forbidden.filter(|text| code.contains(text)).map(|text| (path.clone(), text)));
        }
    }
    assert_eq!(breaches, []);
}
