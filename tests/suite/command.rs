use crate::support::*;
use serde_json::json;
use std::io::Read;
use std::process::{Command, Stdio};

#[test]
fn the_exit_status_tells_failures_from_errors() {
    let status = |arguments: &[&str]| Folder::new().fl(arguments).status;
    assert_eq!(status(&["-e", "equiv /a/ /b/"]), 0);
    assert_eq!(status(&["-e", "assert equiv /a/ /b/"]), 1);
    assert_eq!(status(&["-e", "equiv /a/"]), 2);
    assert_eq!(status(&["missing.fl"]), 2);
    assert_eq!(status(&["--no-such-flag"]), 2);
    let unproved = "assert disjoint (language { 0^p | prime(p) }) (language { 0^n | n == 4 * n * n + 4 })";
    assert_eq!([status(&["-e", unproved]), status(&["--strict", "-e", unproved])], [0, 1]);
}

#[test]
fn json_is_printed_whatever_happens() {
    for arguments in
        [&["run", "--json", "missing.fl"][..], &["check", "--json", "--no-such-flag"], &["--json", "-e", "("]]
    {
        let ran = Folder::new().fl(arguments);
        let document = ran.json();
        assert_eq!((ran.status, &document["version"], &document["results"]), (2, &json!(1), &json!([])));
        assert_eq!(document["diagnostics"][0]["severity"], "error");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Command::new(FL);
    let mut child =
        command.args(["-e", "words /(a+b)*/ 16"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn paths_are_relative_to_the_file_that_names_them() {
    let folder = Folder::new();
    folder.write("a/main.fl", "import \"b/more.fl\"\nlen w\nsave R \"r.fl\"").write("a/b/word.txt", "abc\n");
    folder.write("a/b/more.fl", "let w = read \"word.txt\"\nregex R = /ab*/");
    assert_eq!(folder.fl(&["a/main.fl", "--json"]).values(), [3]);
    assert!(folder.read("a/r.fl").contains("/ab*/"));
}

#[test]
fn check_saves_nothing_and_a_failed_save_keeps_the_old_file() {
    let folder = Folder::new();
    folder.write("old.svg", "old").fl(&["check", "-e", "save (to_nfa /a/) \"old.svg\""]).succeeded();
    assert_eq!(folder.fl(&["-e", "save (to_nfa /a{500}/) \"old.svg\""]).status, 2);
    assert_eq!(folder.read("old.svg"), "old");
}

#[test]
fn ascii_output_is_ascii() {
    for path in files_ending("examples", "fl").iter().chain(&files_ending("tests/diagnostics", "fl")) {
        let ran = run_in(&project(""), &["--ascii", path.to_str().unwrap()], "");
        let is_quoted_source = |line: &str| {
            let is_correction = line.starts_with("  help: ") && (line.contains("write: ") || line.contains("nfa: "));
            is_correction || line.trim_start().split_once(" | ").is_some_and(|(at, _)| at.parse::<u32>().is_ok())
        };
        assert_eq!(
            (ran.out + &ran.err).lines().find(|line| !line.is_ascii() && !is_quoted_source(line)),
            None,
            "{path:?}"
        );
    }
}

#[test]
fn output_does_not_depend_on_threads_or_vectors() {
    let source = "grammar G { S -> AB | BC; A -> BA | a; B -> CC | b; C -> AB | a }; cyk G (sample G 1500)";
    let [one, two] = [&["--threads", "1", "--portable"][..], &["--threads", "3"]]
        .map(|flags| Folder::new().fl(&[flags, &["-e", source]].concat()).succeeded().out);
    assert!(one.starts_with("yes") && one == two);
}

#[test]
fn fmt_aligns_keeps_comments_and_spares_broken_files() {
    let (folder, broken) = (Folder::new(), "grammar   G { S -> a }\ncyk (G");
    folder.write("a.fl", "grammar   G{\nS→a S b|Rest // why\nRest::=eps\n}\n").write("broken.fl", broken);
    assert_eq!(folder.fl(&["fmt", "--check", "a.fl"]).status, 1);
    assert_eq!(folder.fl(&["fmt", "a.fl", "broken.fl"]).status, 2);
    assert_eq!(folder.read("a.fl"), "grammar G {\n  S    → a S b | Rest  // why\n  Rest ::= eps\n}\n");
    assert_eq!(folder.read("broken.fl"), broken);
    folder.fl(&["fmt", "--check", "a.fl"]).succeeded();
}

#[test]
fn fmt_keeps_the_spelling_and_spares_a_misshapen_rule_or_regex() {
    let formatted = |text: &str| run_in(&project(""), &["fmt", "-"], text);
    assert_eq!(formatted("grammar G{S->𝑎𝑆|e\u{301}} // 𝑥").out, "grammar G { S -> 𝑎𝑆 | e\u{301} }  // 𝑥\n");
    assert_eq!(["grammar G {\nS => a\n}", "let  x = /(a/"].map(|text| formatted(text).status), [2, 2]);
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_does_not_hide_a_failed_assertion() {
    let script = "{ \"$0\" -e 'assert 1 == 2; words /(a+b)*/ 15'; echo $? >&2; } | head -n 1";
    assert_eq!(std::process::Command::new("sh").args(["-c", script, FL]).output().unwrap().stderr, b"1\n");
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(Folder::new().fl(&["completions", shell]).succeeded().out.contains("handout"));
    }
}
