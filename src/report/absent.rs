//! What to do without the globals that other hosts have, and eqeq leaves out.

use crate::runtime::Absence;

/// The names, what they are part of, and a way forward.
const ABSENT: &[(&str, &str, &str)] = &[
    (
        "process",
        "the process",
        "What `process.env` and `process.argv` hold is always a string, even \"false\" or \"8080\", which is often the very bug. Put a string in its place",
    ),
    (
        "localStorage sessionStorage",
        "the browser's storage",
        "What it holds is always a string, whatever was stored, which is often the very bug. Put a string in its place, such as \"false\", or null for a missing item",
    ),
    (
        "document $ jQuery",
        "web pages",
        "A form field's `value` is always a string, even if it is digits, which is often the very bug. Put a string in its place, such as \"42\"",
    ),
    ("require module exports", "CommonJS", "Your own files can use `import` and `export`"),
    ("__dirname __filename", "CommonJS", "In a module, use `import.meta.dirname` or `import.meta.filename`"),
    ("window self global", "that name for the global object", "Use `globalThis`"),
    (
        "fetch XMLHttpRequest WebSocket",
        "the network",
        "Put the answer in its place, as in `Promise.resolve({ id: \"1\" })`",
    ),
    ("requestAnimationFrame", "web pages", "Use `setTimeout`"),
    ("performance", "`performance`", "Use `Date.now()` or `console.time`"),
    (
        "await",
        "`await (…)` at the top of a plain script, where it calls a function named `await`",
        "Name the file `.mjs`, or leave out the brackets",
    ),
    ("navigator location", "web pages", ""),
    ("SharedArrayBuffer Atomics", "shared memory", ""),
    ("Intl", "Intl", ""),
    (
        "AbortController Buffer URL URLSearchParams atob btoa crypto WebAssembly",
        "Node's and the web's extra globals",
        "",
    ),
];

/// Those that Node gives to every script, and that nobody tries out in order to learn which host this is.
const IN_NODE: &str = "AbortController Atomics Buffer Intl SharedArrayBuffer URL URLSearchParams WebAssembly atob btoa crypto fetch performance";

const IN_A_PAGE: &str = "$ XMLHttpRequest document jQuery localStorage location navigator requestAnimationFrame sessionStorage window";

fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

/// What a global is part of, if Node has it and eqeq does not.
pub fn feature_of_node(name: &str) -> Option<&'static str> {
    ABSENT
        .iter()
        .find(|(names, ..)| is_among(name, names) && is_among(name, IN_NODE))
        .map(|&(_, feature, _)| feature)
}

/// `None` for a name that no host has. `script` is the name of the file that asked, if it is one.
pub fn help(absence: &Absence, script: Option<&str>) -> Option<String> {
    let script = script.unwrap_or("script.js");
    let under_node = format!("To let Node run it, use `eqeq explain {script} --run 'node {script}'`.");
    let name = match absence {
        Absence::Global(name) => name,
        Absence::Package => {
            return Some(format!(
                "a file of your own is imported by its path, as in \"./tools.js\". {under_node}"
            ));
        }
        Absence::Answer(_) => {
            return Some(
                "give an answer with `--input TEXT`, once for each question, or run it on a terminal".into(),
            );
        }
    };
    let (_, feature, advice) = ABSENT.iter().find(|(names, ..)| is_among(name, names))?;
    let advice = if advice.is_empty() { String::new() } else { format!(" {advice}.") };
    let way = match () {
        () if is_among(name, IN_A_PAGE) => {
            " To let your browser run it, use `eqeq explain page.html` on the page that loads it.".into()
        }
        () if is_among(name, "await global self") => String::new(),
        () => format!(" {under_node}"),
    };
    Some(format!("eqeq does not support {feature}.{advice}{way}"))
}
