//! The examples in the manual do what it says.

use std::fs;

use crate::support::{BINARY, Folder, command, files_in, root, run};

/// A fenced block's info string and its text.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect()
}

/// A `console` block is commands and what they print. A `js` block that starts `// name.js` is a file for them.
#[test]
#[cfg(unix)]
fn console_examples_print_what_is_shown() {
    let path = format!(
        "{}:{}",
        std::path::Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut checked = 0;
    for page in files_in("docs", "md").into_iter().chain([root().join("README.md")]) {
        let (text, folder) = (fs::read_to_string(&page).unwrap(), Folder::with(&[]));
        for (language, block) in blocks(&text) {
            if let ("js", Some(name)) =
                (language, block.lines().next().and_then(|first| first.strip_prefix("// ")))
            {
                folder.write(name, format!("{block}\n"));
            }
            for example in format!("\n{block}").split("\n$ ").skip(1).filter(|_| language == "console") {
                let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
                let printed = run(
                    command("sh", &["-c", &format!("{line} 2>&1")]).env("PATH", &path).current_dir(&folder.0),
                    b"",
                )
                .out;
                assert_eq!(printed.trim_end(), shown.trim_end(), "{}: {line}", page.display());
                checked += 1;
            }
        }
    }
    assert!(checked >= 10, "only {checked} examples were found");
}

#[test]
fn the_rust_example_is_the_one_that_is_built() {
    let (page, example) = (
        fs::read_to_string(root().join("docs/library.md")).unwrap(),
        include_str!("../../examples/embed.rs"),
    );
    assert!(blocks(&page).iter().any(|&(language, block)| language == "rust" && example.contains(block)));
}

#[test]
fn the_walk_through_quotes_the_real_code() {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let quotes: Vec<&str> =
        page.split("```rust\n").skip(1).map(|block| block.lines().next().unwrap().trim()).collect();
    let files = [
        "src/surprises/kinds/typeof_null.rs",
        "src/surprises/kinds/mod.rs",
        "src/builtins/string/mod.rs",
        "src/trace/rule.rs",
        "src/report/wording.rs",
    ];
    assert_eq!(quotes.len(), files.len());
    for (quote, file) in quotes.into_iter().zip(files) {
        assert!(fs::read_to_string(root().join(file)).unwrap().contains(quote), "{file} has no {quote}");
    }
}

#[test]
fn imports_run_down_the_map() {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let parts: Vec<&str> =
        page.lines().filter_map(|row| row.strip_prefix("| `src/")?.split(['/', '.']).next()).collect();
    for entry in walkdir::WalkDir::new(root().join("src")).into_iter().map(Result::unwrap) {
        let path = entry.path().strip_prefix(root().join("src")).unwrap().with_extension("");
        let Some(part) = path.iter().next().filter(|&part| part != "lib" && part != "cli") else { continue };
        let level = parts.iter().position(|known| part == *known).expect("every part is on the map");
        let code = fs::read_to_string(entry.path()).unwrap_or_default();
        let imports = code.split("crate::").skip(1).map(|rest| rest.split(';').next().unwrap());
        for import in imports {
            let names = |above: &&&str| {
                import.split([' ', '{', '\n']).any(|path| path.starts_with(&format!("{above}::")))
            };
            assert_eq!(parts[..level].iter().find(names), None, "{}", entry.path().display());
        }
    }
}
