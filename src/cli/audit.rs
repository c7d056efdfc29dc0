//! `eqeq audit`

use eqeq::commands::{Record, verdicts::summary};

use crate::{
    arguments::{Audit, AuditFormat, Options},
    files::read_scripts,
    output::{Failure, Screen, Status, print, print_json, print_line, relay, relay_as_json},
};

pub fn run(command: &Audit, options: &Options, screen: Screen) -> Result<Status, Failure> {
    let inputs = read_scripts(&command.files)?;
    let is_json = command.format == AuditFormat::Json;
    let session = options.lasting_session(&inputs);
    session.listen(if is_json { relay_as_json } else { relay });
    session.forgo_explanations();
    let (comparisons, result) = session.audit(&inputs);
    if is_json {
        for comparison in comparisons.iter() {
            print_json(&Record::Comparison(comparison));
        }
    } else if result.is_ok() || !comparisons.is_empty() {
        for comparison in comparisons.iter() {
            print(&comparison.to_text(screen.out));
        }
        print_line(format!(
            "{}{}",
            if comparisons.is_empty() { "" } else { "\n" },
            summary(&comparisons, screen.out)
        ));
    }
    result?;
    let has_change = comparisons.iter().any(|comparison| comparison.verdict.is_change());
    Ok(if command.check && has_change { Status::Failed } else { Status::Success })
}
