//! Generates the parser from `grammar/` and the list of emojis, and says how to link the binary.

use std::{env, fs, path::PathBuf, process::Command};

/// LALRPOP's driver cannot ask "would this token fit here?", which semicolon insertion needs. The generated
/// state machine is private, so the one way to reach it is to replace this call.
const STOCK_DRIVER: &str = "__state_machine::Parser::drive(";
const OUR_DRIVER: &str = "builder.drive(";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=grammar");
    link_for_a_quick_start()?;
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out_dir.join("emojis.txt"), emoji_lines())?;
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(&out_dir).force_build(true).process()?;

    let path = out_dir.join("javascript.rs");
    let generated = fs::read_to_string(&path)?;
    assert_eq!(generated.matches(STOCK_DRIVER).count(), 1, "LALRPOP's output has changed shape");
    fs::write(path, generated.replace(STOCK_DRIVER, OUR_DRIVER))?;
    Ok(())
}

/// The crate's own table is full of pointers, which the loader would have to relocate at every start.
fn emoji_lines() -> String {
    let every_tone = |emoji: &'static emojis::Emoji| emoji.skin_tones().into_iter().flatten().chain([emoji]);
    emojis::iter().flat_map(every_tone).flat_map(|emoji| [emoji.as_str(), "\n"]).collect()
}

fn link_for_a_quick_start() -> Result<(), env::VarError> {
    let target = env::var("TARGET")?;
    let is_static =
        env::var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|features| features.contains("crt-static"));
    if !target.ends_with("-linux-gnu") || is_static {
        return Ok(());
    }
    // The Unicode tables hold thousands of pointers, and a packed list of them is quicker to relocate.
    if target == env::var("HOST")? && can_load_packed_relocations() {
        println!("cargo::rustc-link-arg-bins=-Wl,-z,pack-relative-relocs");
    }
    // With GCC's unwinder in the binary, there is one library fewer to load. Only the stock linker is asked for it.
    if target == env::var("HOST")?
        && env::var_os("RUSTC_LINKER").is_none()
        && let Ok(answer) = Command::new("cc").arg("-print-file-name=libgcc_eh.a").output()
        && PathBuf::from(String::from_utf8_lossy(&answer.stdout).trim()).is_absolute()
    {
        println!("cargo::rustc-link-arg-bins=-Wl,--whole-archive,-l:libgcc_eh.a,--no-whole-archive");
    }
    Ok(())
}

/// glibc has been able to since 2.36.
fn can_load_packed_relocations() -> bool {
    let answer = Command::new("getconf").arg("GNU_LIBC_VERSION").output().map(|answer| answer.stdout);
    let version = String::from_utf8(answer.unwrap_or_default()).unwrap_or_default();
    let minor = version.trim().strip_prefix("glibc 2.").and_then(|rest| rest.split('.').next()?.parse().ok());
    minor.is_some_and(|minor: u32| minor >= 36)
}
