//! Every example and every code block of the manual runs.
//!
//! A block marked `fl` must run cleanly, and one marked `fl fails` must not. A block marked `output` is what the one
//! before it prints. Of a `sh` block, the lines that call `fl` are run.

use crate::support::*;

#[test]
fn the_examples_run_without_a_warning_and_are_formatted() {
    for path in files_ending("examples", "fl").iter().filter(|path| !path.to_str().unwrap().contains("submissions")) {
        let path = path.to_str().unwrap();
        assert_eq!(run_in(&project(""), &[path], "").succeeded().err, "", "{path}");
        run_in(&project(""), &["fmt", "--check", path], "").succeeded();
    }
}

#[test]
fn the_code_blocks_run() {
    for page in files_ending("docs", "md").into_iter().chain([project("README.md")]) {
        let (text, folder, mut printed) = (std::fs::read_to_string(&page).unwrap(), Folder::new(), String::new());
        folder.copy("examples").write("word.txt", "ab").write("machine.jff", include_str!("../jflap/pushdown.jff"));
        for (marker, code) in text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
            match marker {
                "fl" | "fl fails" => {
                    let ran = folder.write("example.fl", code).fl(&["example.fl"]);
                    assert_eq!(ran.status == 0, marker == "fl", "{page:?}\n{code}{}{}", ran.out, ran.err);
                    printed = ran.err + &ran.out;
                }
                "sh" => {
                    for line in code.lines().filter_map(|line| line.strip_prefix("fl ")) {
                        let call = line.split(" #").next().unwrap().split(" > ").next().unwrap();
                        let words = |(index, part): (usize, &str)| match index % 2 {
                            0 => part.split_whitespace().map(String::from).collect(),
                            _ => vec![part.to_string()],
                        };
                        let arguments: Vec<String> = call.split('\'').enumerate().flat_map(words).collect();
                        printed = folder.fl(&Vec::from_iter(arguments.iter().map(String::as_str))).succeeded().out;
                    }
                }
                "output" => assert_eq!(printed, code, "{page:?}"),
                _ => {}
            }
        }
    }
}

#[test]
fn the_function_reference_is_current() {
    let made = Folder::new().fl(&["doc", "--markdown"]).succeeded().out;
    assert!(made == include_str!("../../docs/functions.md"), "run: fl doc --markdown > docs/functions.md");
}

#[test]
fn the_example_of_a_kind_is_clean_and_that_of_a_code_raises_it() {
    let folder = Folder::new();
    let overview = folder.fl(&["doc"]).out;
    let listed = |title: &str| {
        let lines = overview.lines().skip_while(|line| *line != title).skip(1).take_while(|line| line.starts_with(' '));
        Vec::from_iter(lines.flat_map(str::split_whitespace))
    };
    let raised = |topic: &str| {
        let page = folder.fl(&["doc", topic]).succeeded().out;
        let document = evaluate(page.rsplit_once("Example:\n")?.1).json();
        Some(Vec::from_iter(document["diagnostics"].as_array()?.iter().map(|own| own["code"].clone())))
    };
    let (kinds, codes) = (listed("kinds"), listed("codes of diagnostics"));
    assert!(kinds.contains(&"dfa") && codes.contains(&"syntax"));
    kinds.into_iter().for_each(|kind| assert_eq!(raised(kind), Some(Vec::new()), "{kind}"));
    codes.into_iter().for_each(|code| assert!(raised(code).is_none_or(|all| all.contains(&code.into())), "{code}"));
}
