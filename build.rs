//! Generates the parser from `grammar/`, and hands its tables to our own driver.

use std::{env, fs, path::PathBuf};

/// LALRPOP's driver cannot ask "would this token fit here?", which semicolon insertion needs. The generated
/// state machine is private, so the one way to reach it is to replace this call.
const STOCK_DRIVER: &str = "__state_machine::Parser::drive(";
const OUR_DRIVER: &str = "builder.drive(";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=grammar");
    // The Unicode tables hold thousands of pointers, and relocating them takes longer than running a snippet.
    if env::var("TARGET")?.ends_with("-linux-gnu") {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(&out_dir).force_build(true).process()?;

    let path = out_dir.join("javascript.rs");
    let generated = fs::read_to_string(&path)?;
    assert_eq!(generated.matches(STOCK_DRIVER).count(), 1, "LALRPOP's output has changed shape");
    fs::write(path, generated.replace(STOCK_DRIVER, OUR_DRIVER))?;
    Ok(())
}
