//! `=` where `===` was meant.

use super::prelude::*;

pub const KIND: Kind = Kind {
    name: "assigned-in-test",
    summary: ["An assignment was used as a condition.", "if (lives = 0)"],
    judge,
    excuses: &[IN_PARENTHESES, TAKES_THE_NEXT],
    fixes,
    flagged: r#"
        let lives = 3; if (lives = 0) lives = -1; console.log(lives) // meant: 3
        let done = false; if (done = true) console.log("done"); else console.log("not yet") // meant: not yet
        const wanted = 2; console.log([{ id: 1 }, { id: 2 }].findIndex((it) => it.id = wanted)) // meant: 1"#,
    quiet: r#"
        let match; const digits = /\d/g; while ((match = digits.exec("a1"))) console.log(match[0])
        let node = { next: null }, found; while (node = node.next); if (found = [1].pop()) console.log(found)"#,
};

fn assignment<'a>(seen: &Observation<'a>) -> Option<Code<'a>> {
    seen.operand_of(Act::Tested)?.code.filter(|code| code.form() == Form::Assign)
}

fn judge<'a>(seen: &Observation<'a>) -> Option<Finding<'a>> {
    let ([target, _], value) = (assignment(seen)?.sides()?, seen.operands.first()?);
    let truth = if value.is_truthy() { "true" } else { "false" };
    let text = format!(
        "A single = assigns, and does not compare. This sets `{target}` to {value}, and the test is {truth} whatever `{target}` was."
    );
    Some(Finding::new(text, "Compare with `===`."))
}

const IN_PARENTHESES: Excuse = Excuse {
    name: "in-parentheses",
    reason: "parentheses of its own are the custom for an assignment that is meant",
    applies: |seen, _| {
        assignment(seen).is_some_and(Code::is_parenthesized) && seen.operation != Operation::Call
    },
};

const TAKES_THE_NEXT: Excuse = Excuse {
    name: "takes-the-next",
    reason: "what is assigned is fetched here, and the test asks whether there was any",
    applies: |seen, _| {
        let is_fixed = |value: Code| {
            value.definition().is_written_out() || seen.operation == Operation::Call && value.is_pure()
        };
        let is_a_parameter = |value: Code| {
            matches!(value.form(), Form::Variable(_))
                && value.sole_writer().is_some_and(|it| it.form() == Form::Receiver)
        };
        assignment(seen)
            .and_then(|code| code.part(1))
            .is_none_or(|value| !is_fixed(value) && !is_a_parameter(value))
    },
};

fn fixes(seen: &Observation, _: &Finding) -> Vec<Candidate> {
    let fix = |code: Code| {
        code.sides().map(|[left, right]| {
            Candidate::replacing("Compare them", code, Phrase::infix(left, "===", right))
        })
    };
    Vec::from_iter(assignment(seen).and_then(fix))
}
