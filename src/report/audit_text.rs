//! An audit as text: first what needs a person, and then a count of the rest.

use super::{
    audit::{Comparison, Plan, Verdict},
    canvas::{Canvas, Tone, counted, one_line, wrap},
};

const MARGIN: &str = "    ";

#[derive(Clone, Copy)]
pub struct Layout {
    pub canvas: Canvas,
    pub lists_all: bool,
    /// Whether `--fix` is about to do what the report says.
    pub is_fixing: bool,
}

fn paint(canvas: Canvas, verdict: Verdict, text: String) -> String {
    let tone = match verdict {
        Verdict::NotRun => Tone::Faint,
        Verdict::Nullish => Tone::Accent,
        Verdict::Differs => Tone::Bad,
        Verdict::CallsUserCode => Tone::Notable,
        Verdict::Same => Tone::Good,
    };
    canvas.paint(tone, text)
}

fn entry(comparison: &Comparison, canvas: Canvas) -> String {
    let Comparison { location, source, runs, types, verdict, sample, .. } = comparison;
    let (name, location): (&str, _) = ((*verdict).into(), location.to_string());
    let source = one_line(source, canvas.width.saturating_sub(location.len() + name.len() + 4).max(30));
    let mut text = format!(
        "{}  {}  {source}\n",
        paint(canvas, *verdict, name.into()),
        canvas.paint(Tone::Accent, location)
    );

    let pairs: Vec<String> =
        types.iter().map(|[left, right]| format!("{} and {}", left.name(), right.name())).collect();
    let details = [
        (*runs > 0).then(|| format!("{}: {}", counted(*runs, "run"), pairs.join("; "))),
        comparison.proven.then(|| "proven: both sides always have the same type".into()),
        comparison.excused.then(|| "an ESLint comment allows it".into()),
        comparison.sample_text(),
        sample.as_ref().and_then(|sample| sample.conversion.clone()),
    ];
    let inner = Canvas { width: canvas.width.max(40) - MARGIN.len(), ..canvas };
    for detail in details.into_iter().flatten() {
        text.extend(wrap(&detail, inner.width).iter().map(|line| format!("{MARGIN}{line}\n")));
    }
    if let Some(explanation) = sample.as_ref().and_then(|sample| sample.explanation.as_ref()) {
        text += &textwrap::indent(&inner.explanation(explanation), MARGIN);
    }
    text
}

fn verdict_counts(comparisons: &[&Comparison], canvas: Canvas) -> String {
    let tally = |verdict: Verdict| {
        let count = comparisons.iter().filter(|comparison| comparison.verdict == verdict).count();
        (count > 0).then(|| paint(canvas, verdict, format!("{count} {}", <&str>::from(verdict))))
    };
    let verdicts =
        [Verdict::Differs, Verdict::CallsUserCode, Verdict::Same, Verdict::Nullish, Verdict::NotRun];
    let tallies: Vec<String> = verdicts.into_iter().filter_map(tally).collect();
    format!("{}: {}\n", counted(comparisons.len() as u64, "comparison"), tallies.join(", "))
}

fn plan_counts(comparisons: &[&Comparison], is_fixing: bool) -> String {
    const REASONS: [(Plan, &str); 10] = [
        (Plan::FixProven, "proven from the source"),
        (Plan::FixAlike, "ran, always with the same type on both sides"),
        (Plan::LeaveChange, "would change what the program does"),
        (Plan::LeaveMixed, "met two different types, so far harmlessly"),
        (Plan::LeavePartlySeen, "not proven, and some runs were not seen"),
        (Plan::LeaveUnproven, "not proven (--proven-only)"),
        (Plan::LeaveSeldomRun, "ran too few times (--min-runs)"),
        (Plan::LeaveUnknown, "never ran"),
        (Plan::LeaveNullish, "compared with null or undefined"),
        (Plan::LeaveExcused, "allowed by an ESLint comment"),
    ];
    let count = |plan: Plan| comparisons.iter().filter(|comparison| comparison.plan == plan).count();
    let width = comparisons.len().to_string().len();
    let headings = if is_fixing { ["rewrites", "leaves"] } else { ["would rewrite", "would leave"] };
    let mut text = String::new();
    for (heading, is_fix) in headings.into_iter().zip([true, false]) {
        let rows = REASONS.iter().filter(|(plan, _)| plan.is_fix() == is_fix && count(*plan) > 0);
        let total: usize = rows.clone().map(|(plan, _)| count(*plan)).sum();
        if total > 0 {
            text += &format!("--fix {heading} {total}:\n");
            text.extend(rows.map(|(plan, reason)| format!("  {:width$} {reason}\n", count(*plan))));
        }
    }
    text
}

/// The rewrites that a reviewer should look at, with the weakest evidence first.
pub fn resting_on_a_run(mut comparisons: Vec<&Comparison>, canvas: Canvas) -> String {
    comparisons.retain(|comparison| comparison.plan == Plan::FixAlike);
    comparisons.sort_by_key(|comparison| comparison.runs);
    let Some(most) = comparisons.last() else { return String::new() };
    let width = counted(most.runs, "run").len();
    let row = |Comparison { runs, location, source, .. }: &Comparison| {
        let (runs, location) = (counted(*runs, "run"), location.to_string());
        let source = one_line(source, canvas.width.saturating_sub(width + location.len() + 6).max(30));
        format!("  {runs:width$}  {}  {source}\n", canvas.paint(Tone::Accent, location))
    };
    let rows: String = comparisons.into_iter().map(row).collect();
    format!("These rest on the run alone, so review them:\n{rows}")
}

pub fn report(comparisons: &[&Comparison], Layout { canvas, lists_all, is_fixing }: Layout) -> String {
    let (mut urgent, rest): (Vec<&Comparison>, Vec<_>) =
        comparisons.iter().partition(|comparison| comparison.needs_a_person());
    urgent.sort_by_key(|comparison| comparison.verdict != Verdict::Differs);
    let mut text: String = urgent.iter().map(|comparison| entry(comparison, canvas) + "\n").collect();
    if lists_all && !rest.is_empty() {
        text.extend(rest.iter().map(|comparison| entry(comparison, canvas)));
        text.push('\n');
    }
    text += &verdict_counts(comparisons, canvas);
    text += &plan_counts(comparisons, is_fixing);
    if !lists_all && !rest.is_empty() {
        text += &(canvas.paint(Tone::Faint, "--all lists every place.") + "\n");
    }
    text
}
