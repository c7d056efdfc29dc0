//! Modules, and which files they may reach.

use eqeq::Engine;

use crate::support::{BINARY, Folder, command, run, snapshot};

#[test]
fn imports_are_live_and_may_form_a_cycle() {
    let folder = Folder::with(&[
        (
            "main.js",
            "import next, { count } from './lib/count.js';\nimport data from './data.json' with { type: 'json' };\n\
            export function name() { return 'main' }\nnext();\nconsole.log(count, data, this, await import('./lib/two.js'))",
        ),
        (
            "lib/count.js",
            "import { name } from '../main.js';\nconsole.log(name());\nexport let count = await 1;\nexport default () => count++",
        ),
        ("lib/two.js", "export const count = 2; export default () => {}"),
        ("data.json", "[1]"),
    ]);
    let expected =
        "main\n2 [ 1 ] undefined [Module: null prototype] { count: 2, default: [Function: default] }\n";
    assert_eq!(folder.eqeq(&["main.js"]).ok(), expected);
}

#[test]
fn only_the_name_or_the_syntax_makes_a_module() {
    let code = "console.log(this === undefined, typeof require, typeof module)";
    let folder = Folder::with(&[("a.js", code), ("a.mjs", code)]);
    assert_eq!(folder.eqeq(&["a.js", "a.mjs"]).ok(), "false undefined undefined\ntrue undefined undefined\n");
}

#[test]
fn mistakes_in_imports() {
    let folder = Folder::with(&[
        ("one.js", "export const one = 1"),
        ("bad.js", "\nexport let = 1"),
        ("data.json", "1"),
    ]);
    let codes = [
        "import { two } from './one.js'",
        "import './none.js'",
        "import './one'",
        "import fs from 'fs'",
        "import './bad.js'",
        "import data from './data.json'",
        "import { one } from './one.js'; one++",
        "if (true) { import './one.js' }",
    ];
    let show = |code: &str| format!("━━ {code}\n{}", folder.eqeq(&["-e", code]).transcript());
    snapshot("mistakes_in_imports", &codes.map(show).join("\n"));
}

#[test]
#[cfg(unix)]
fn nothing_outside_the_two_folders_can_be_reached() {
    let try_each = "for (const path of ['./own.js', '../work/near.js', '../secret.js', '../absent.js', './link.js', './up/secret.js', './notes.txt', './alias.js'])
        await import(path).then(() => console.log('read'), error => console.log(error.message.split(': ')[1].slice(0, 13)))";
    let folder = Folder::with(&[
        ("entry/main.js", try_each),
        ("entry/own.js", ""),
        ("entry/notes.txt", ""),
        ("work/near.js", ""),
        ("secret.js", ""),
    ]);
    for (target, link) in [("../secret.js", "link.js"), ("..", "up"), ("notes.txt", "alias.js")] {
        std::os::unix::fs::symlink(target, folder.0.path().join("entry").join(link)).unwrap();
    }
    let printed =
        run(command(BINARY, &["../entry/main.js"]).current_dir(folder.0.path().join("work")), b"").ok();
    assert_eq!(
        printed,
        ["read\n".repeat(2), "it is outside\n".repeat(4), "only .js, .mj\n".repeat(2)].concat()
    );
}

#[test]
fn the_library_loads_nothing_unasked() {
    let error = Engine::new().eval("import './examples/plus.js'").unwrap_err();
    assert!(error.message().contains("imports are not allowed"), "{error}");
}

#[test]
fn a_specifier_is_a_url() {
    let main = "import { id as a } from './a%20b.mjs '; import { id as b, url } from './a b.mjs?v=1#top';
        const { id: c } = await import(import.meta.url.replace('main', 'a%20b'));
        console.log(a === b, a === c, url.split('/').pop());
        for (const bad of ['./a b.mjs/', './a%2Fb.mjs', './%.mjs', 'file://far/a.mjs', 'file:///etc/a.mjs', './%2e%2e/a.mjs'])
            await import(bad).then(() => console.log(bad), () => {});";
    let folder =
        Folder::with(&[("main.mjs", main), ("a b.mjs", "export const id = {}, url = import.meta.url")]);
    assert_eq!(folder.eqeq(&["main.mjs"]).ok(), "false true a%20b.mjs?v=1#top\n");
}

#[test]
#[cfg(unix)]
fn a_link_with_a_stand_ins_name_opens_no_folder() {
    let (folder, outside) = (Folder::with(&[]), Folder::with(&[("secret.mjs", "console.log('secret')")]));
    let secret = outside.0.path().join("secret.mjs");
    let code = format!("import '{}'", secret.display());
    for name in ["<input>", "<stdin>"] {
        std::os::unix::fs::symlink(&secret, folder.0.path().join(name)).unwrap();
    }
    for arguments in [&["-e", &code][..], &["explain", &code], &["-"]] {
        let mut eqeq = crate::support::command(crate::support::BINARY, arguments);
        let done = crate::support::run(eqeq.current_dir(&folder.0), code.as_bytes());
        assert!(done.fails(1).contains("outside the working folder"));
    }
}
