//! Runs each workload on eqeq and on every peer found on PATH, in turn, and prints ratios of CPU time.
//!
//! `cargo bench`, or `cargo bench -- WORD` for the rows and sections whose names contain the word.

use std::{
    fs,
    io::Read,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use wait4::Wait4;

const PEERS: [&[&str]; 5] = [&["qjs"], &["node", "--jitless"], &["boa"], &["duk"], &["mujs"]];
/// The folders of `benches/packages`. Those that are set aside are never profiled, so nothing is tuned to them.
const PACKAGES: [&str; 4] = ["libraries", "libraries-set-aside", "tools", "tools-set-aside"];
const ROUNDS: usize = 5;
const START_UP_ROUNDS: usize = 300;
/// A peer this many times slower than eqeq is run only once.
const FAR_BEHIND: f64 = 4.0;

/// Each is run with `N` at some size and at ten times it. Linear cost makes the ratio ten.
const GROWTH: [(&str, usize, &str); 14] = [
    ("+= on a string", 1_000_000, "var s = ''; for (var i = 0; i < N; i++) s += 'ab'; s[0]"),
    ("properties of one object", 100_000, "var o = {}; for (var i = 0; i < N; i++) o['k' + i] = i"),
    (
        "push and shift",
        500_000,
        "var a = []; for (var i = 0; i < N; i++) a.push(i); while (a.length) a.shift()",
    ),
    (
        "Map insertions and deletions",
        200_000,
        "var m = new Map; for (var i = 0; i < N; i++) m.set(i, i); for (i = 0; i < N; i++) m.delete(m.keys().next().value)",
    ),
    ("live heap", 200_000, "var list = null; for (var i = 0; i < N; i++) list = { list: list }"),
    ("eval in a loop", 30_000, "for (var i = 0; i < N; i++) eval('i + ' + i)"),
    (
        "a tokenizer that cuts with substring",
        100_000,
        r"var s = 'word '.repeat(N); while (s) s = s.substring(/^\S+\s*/.exec(s)[0].length)",
    ),
    ("slice(5) until empty", 500_000, "var s = 'word '.repeat(N) + '€'; while (s) s = s.slice(5)"),
    (
        "a second pattern inside matchAll",
        100_000,
        r"for (var m of 'word '.repeat(N).matchAll(/\w+/g)) /o/.test(m[0])",
    ),
    (
        "split and sticky with a backreference",
        100_000,
        r"var s = 'a--b '.repeat(N), y = /(-)\1/y; s.split(/(-)\1/); for (var i = 0; i < s.length; i++) y.lastIndex = i, y.test(s)",
    ),
    (
        "a chain of promises",
        100_000,
        "var p = Promise.resolve(); for (var i = 0; i < N; i++) p = p.then(x => x)",
    ),
    ("timers", 50_000, "for (var i = 0; i < N; i++) setTimeout(() => {}, i % 20)"),
    (
        "a chain of WeakMap entries",
        100_000,
        "var m = new WeakMap, first = {}, k = first; for (var i = 0; i < N; i++) m.set(k, k = {})",
    ),
    ("source length", 5000, "SOURCE"),
];

struct Measure {
    seconds: f64,
    peak_mib: f64,
    /// `None` if it failed.
    output: Option<String>,
}

fn measure(command: &[&str], script: &Path) -> Option<Measure> {
    let mut child = Command::new(command[0])
        .args(&command[1..])
        .arg(script)
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let mut output = String::new();
    child.stdout.take()?.read_to_string(&mut output).ok()?;
    let usage = child.wait4().ok()?;
    let seconds = (usage.rusage.utime + usage.rusage.stime).as_secs_f64();
    Some(Measure {
        seconds,
        peak_mib: usage.rusage.maxrss as f64 / f64::from(1 << 20),
        output: usage.status.success().then_some(output),
    })
}

/// The best run of each command. They take turns, so that a slow spell of the machine falls on them all.
fn race(commands: &[&[&str]], script: &Path, rounds: usize) -> Vec<Measure> {
    let run = |command: &&[&str]| measure(command, script).expect("the command ran before");
    let mut best: Vec<Measure> = commands.iter().map(run).collect();
    for index in (1..rounds).flat_map(|_| 0..commands.len()) {
        if best[index].seconds < FAR_BEHIND * best[0].seconds {
            best[index].seconds = best[index].seconds.min(run(&commands[index]).seconds);
        }
    }
    best
}

fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

fn heading(title: &str, columns: &[String]) {
    println!();
    row([title.to_owned()].into_iter().chain(columns.iter().cloned()));
    row(vec!["---".to_owned(); columns.len() + 1]);
}

fn name_of(script: &Path) -> String {
    script.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Prints eqeq's time over each peer's, and says whether all the outputs agreed.
fn compare(title: &str, scripts: &[PathBuf], commands: &[&[&str]], has_mean: bool) -> bool {
    let mut columns: Vec<String> = commands[1..].iter().map(|peer| peer.join(" ")).collect();
    columns.push("MiB: eqeq, then each peer".into());
    heading(title, &columns);
    let mut logarithms = vec![0.0_f64; commands.len() - 1];
    let mut do_agree = true;
    for script in scripts {
        let best =
            race(commands, script, if name_of(script) == "start-up" { START_UP_ROUNDS } else { ROUNDS });
        let mut cells = vec![name_of(script)];
        do_agree &= best[0].output.is_some();
        for (peer, logarithm) in best[1..].iter().zip(&mut logarithms) {
            let ratio = best[0].seconds / peer.seconds;
            *logarithm += if peer.output.is_some() { ratio.ln() / scripts.len() as f64 } else { f64::NAN };
            do_agree &= peer.output.is_none() || peer.output == best[0].output;
            cells.push(match &peer.output {
                None => "fails".into(),
                output if *output != best[0].output => "DISAGREES".into(),
                _ if ratio < 0.01 => "< 0.01".into(),
                _ => format!("{ratio:.2}"),
            });
        }
        cells.push(best.iter().map(|run| format!("{:.0}", run.peak_mib)).collect::<Vec<_>>().join(", "));
        row(cells);
    }
    if has_mean {
        row(["geometric mean".into()]
            .into_iter()
            .chain(
                logarithms
                    .iter()
                    .map(|sum| if sum.is_nan() { String::new() } else { format!("{:.2}", sum.exp()) }),
            )
            .chain([String::new()]));
    }
    do_agree
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Installs the pinned packages if need be, and gives a folder with a script for each driver.
fn bundle_packages(scratch: &Path) -> PathBuf {
    let packages = root().join("benches/packages");
    let run = |command: &mut Command| {
        let status = command.current_dir(&packages).stdout(Stdio::null()).status();
        assert!(status.is_ok_and(|status| status.success()), "the packages need Node and npm");
    };
    if !packages.join("node_modules").exists() {
        run(Command::new("npm").args(["ci", "--ignore-scripts"]));
    }
    run(Command::new("node").arg("bundle.mjs").arg(scratch));
    scratch.into()
}

fn source_of(functions: usize) -> String {
    let function = |n| {
        format!(
            "function f{n}(a, b) {{ var c = [a, {{ b: b, n: {n} }}]; if (a == 'x') return c[1].b + 1; return a * b; }}\n"
        )
    };
    (0..functions).map(function).collect::<String>() + "console.log(f1(2, 3));\n"
}

fn growth(eqeq: &str, write: &dyn Fn(&str, &str) -> PathBuf) {
    heading("Ten times the job", &["time".into(), "memory".into()]);
    for (name, size, code) in GROWTH {
        let code = |size: usize| {
            if code == "SOURCE" { source_of(size) } else { code.replace('N', &size.to_string()) }
        };
        let [small, large] =
            [size, 10 * size].map(|size| race(&[&[eqeq]], &write("growth", &code(size)), ROUNDS).remove(0));
        assert!(small.output.is_some() && large.output.is_some(), "{name} failed");
        row([
            name.into(),
            format!("{:.1}", large.seconds / small.seconds),
            format!("{:.1}", large.peak_mib / small.peak_mib),
        ]);
    }
    let inputs = |count: usize| {
        let mut engine = eqeq::Engine::new();
        let start = std::time::Instant::now();
        for n in 0..count {
            assert!(engine.explain(&format!("let v{n} = () => {n}; v{n}() == '1'")).result.is_ok())
        }
        start.elapsed().as_secs_f64()
    };
    let best = |count| (0..ROUNDS).map(|_| inputs(count)).fold(f64::INFINITY, f64::min);
    row([
        "explained inputs to one engine".into(),
        format!("{:.1}", best(20_000) / best(2000)),
        String::new(),
    ]);
}

fn main() {
    let word = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let write = |name: &str, code: &str| {
        let path = scratch.path().join(format!("{name}.js"));
        fs::write(&path, code).expect("a temporary file");
        path
    };
    // An installed copy, as the peers are. The file that the linker wrote can be slower to map.
    let installed = scratch.path().join("eqeq");
    fs::copy(env!("CARGO_BIN_EXE_eqeq"), &installed).expect("a copy of eqeq");
    let eqeq = installed.to_str().expect("a UTF-8 path");
    let alone = [eqeq];
    let start_up = write("start-up", "console.log([] == ![])");
    let found = PEERS.into_iter().filter(|peer| measure(peer, &start_up).is_some());
    let commands: Vec<&[&str]> = [&alone[..]].into_iter().chain(found).collect();
    let bundles = std::cell::LazyCell::new(|| bundle_packages(scratch.path()));
    let scripts_in = |folder| {
        let parent = if PACKAGES.contains(&folder) { bundles.clone() } else { root().join("benches") };
        let entries = fs::read_dir(parent.join(folder)).expect("the benchmarks");
        let mut scripts: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        scripts.sort();
        scripts
    };

    println!("eqeq's CPU time over each peer's: below 1, eqeq is faster.");
    let mut do_agree = true;
    // A child's peak memory counts its parent's, so the large source is made only after the rest have run.
    for title in ["workloads", "modern", "programs"].into_iter().chain(PACKAGES).chain(["loading"]) {
        if PACKAGES.contains(&title)
            && !title.contains(&word)
            && !root().join(format!("benches/packages/{title}/{word}.js")).exists()
        {
            continue;
        }
        let mut scripts = if title == "loading" {
            vec![start_up.clone(), write("large-file", &source_of(30_000))]
        } else {
            scripts_in(title)
        };
        scripts.retain(|script| title.contains(&word) || name_of(script).contains(&word));
        do_agree &= scripts.is_empty() || compare(title, &scripts, &commands, title != "loading");
    }
    if "watching".contains(&word) {
        let script = write(
            "comparisons",
            "var values = [1, '1', true, null], n = 0; for (var i = 0; i < 1e7; i++) if (values[i & 3] == 1) n++;",
        );
        let best = race(&[&[eqeq], &[eqeq, "explain"], &[eqeq, "audit"]], &script, ROUNDS);
        heading(
            "Ten million comparisons",
            &["time over a plain run's".into(), "memory over a plain run's".into()],
        );
        for (name, run) in ["explain", "audit"].into_iter().zip(&best[1..]) {
            row([
                name.into(),
                format!("{:.2}", run.seconds / best[0].seconds),
                format!("{:.2}", run.peak_mib / best[0].peak_mib),
            ]);
        }
    }
    if "growth".contains(&word) {
        growth(eqeq, &write);
    }
    if "page".contains(&word) && root().join("web/dist/index.html").exists() {
        let status = Command::new("node").arg(root().join("benches/page.mjs")).status();
        assert!(status.is_ok_and(|status| status.success()), "the page could not be measured");
    }
    assert!(do_agree, "the outputs do not all agree");
}
