//! What to do without the globals that other hosts have, and eqeq leaves out.

/// The names, what they are part of, and a way forward.
const ABSENT: &[(&str, &str, &str)] = &[
    (
        "prompt",
        "asking for input",
        "What `prompt` gives is always a string, even if it is digits, which is often the very bug. Put a string in its place, such as \"42\", or null for Cancel",
    ),
    ("confirm", "asking for input", "Put true or false in its place"),
    (
        "process",
        "the process",
        "What `process.env` and `process.argv` hold is always a string, even \"false\" or \"8080\", which is often the very bug. Put a string in its place. For `process.nextTick`, use `queueMicrotask`",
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
    (
        "require module exports",
        "CommonJS",
        "Use `import` and `export`, as in `import { name } from \"./file.js\"`",
    ),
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

pub(super) struct Absent {
    pub feature: &'static str,
    pub is_in_node: bool,
    advice: &'static str,
}

impl Absent {
    pub fn named(name: &str) -> Option<Self> {
        let is_among = |names: &str| names.split(' ').any(|known| known == name);
        let &(_, feature, advice) = ABSENT.iter().find(|(names, ..)| is_among(names))?;
        Some(Self { feature, advice, is_in_node: is_among(IN_NODE) })
    }

    pub fn help(&self) -> String {
        let Self { feature, advice, .. } = self;
        if advice.is_empty() {
            format!("eqeq does not support {feature}")
        } else {
            format!("eqeq does not support {feature}. {advice}.")
        }
    }
}
