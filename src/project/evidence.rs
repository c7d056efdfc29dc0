//! Gathers what the probe wrote in each process and worker. `probes/audit.cjs` describes the files.

use std::{
    fs,
    io::{self, BufRead, BufReader},
    path::Path,
};

use serde::Deserialize;

use super::probe::Sight;
use crate::{
    base::types::Type,
    commands::table::explain_comparison,
    report::{
        audit::{Comparison, Evidence, Sample},
        canvas::printable,
    },
    session::{Session, Setup},
};

#[derive(Deserialize)]
struct ProbeLine {
    id: usize,
    /// Positions in [`Type::ALL`].
    types: [usize; 2],
    example: Option<Example>,
}

#[derive(Deserialize)]
struct Example {
    differs: bool,
    shown: [String; 2],
    /// What `==` gave, unless it threw.
    result: Option<bool>,
    thrown: Option<String>,
    conversion: Option<String>,
    /// Two literals that compare in the same way, from after the conversion if there is one.
    literals: Option<[String; 2]>,
}

impl Example {
    fn into_sample(self, operator: &str, session: &mut Session) -> Sample {
        let answer = self.result.map(|is_equal| is_equal == (operator == "=="));
        let outcome = match answer {
            Some(answer) => answer.to_string(),
            None => format!("throws {}", printable(&self.thrown.unwrap_or_default())),
        };
        // A project may have changed the built-ins, and then eqeq's own would tell another story.
        let explanation = self.literals.zip(answer).and_then(|([left, right], answer)| {
            explain_comparison(session, &format!("{left} {operator} {right}"), answer)
        });
        Sample {
            operands: self.shown.map(|shown| printable(&shown)),
            explanation,
            outcome,
            conversion: self.conversion.as_deref().map(printable),
        }
    }
}

pub fn judge(folder: &Path, comparisons: &mut [&mut Comparison], setup: Setup) -> io::Result<Sight> {
    let mut sight = Sight::Whole;
    let mut all: Vec<Evidence> = comparisons.iter().map(|_| Evidence::default()).collect();
    let mut session = Session::new(setup);
    let mut paths: Vec<_> =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    paths.sort();
    for path in paths {
        if path.extension().is_some_and(|extension| extension == "counts") {
            for (evidence, count) in all.iter_mut().zip(fs::read(path)?.as_chunks().0) {
                evidence.runs = evidence.runs.saturating_add(f64::from_ne_bytes(*count) as u64);
            }
            continue;
        }
        for line in BufReader::new(fs::File::open(path)?).split(b'\n') {
            // A process that was killed, or that filled the disk, may have left half a line.
            let Ok(ProbeLine { id, types, example }) = serde_json::from_slice(&line?) else {
                sight = Sight::FindingsLost;
                continue;
            };
            let Some(evidence) = all.get_mut(id) else { continue };
            let types = types.map(|index| Type::ALL[index % Type::ALL.len()]);
            if !evidence.types.contains(&types) {
                evidence.types.push(types);
            }
            if let Some(example) = example {
                let kept = if example.differs { &mut evidence.difference } else { &mut evidence.user_call };
                kept.get_or_insert_with(|| example.into_sample(comparisons[id].operator, &mut session));
            }
        }
    }
    for (comparison, mut evidence) in comparisons.iter_mut().zip(all) {
        // It may also have left no counts.
        evidence.runs = evidence.runs.max(evidence.types.len() as u64);
        comparison.judge(evidence);
    }
    Ok(sight)
}
