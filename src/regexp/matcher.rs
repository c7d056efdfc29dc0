//! Runs a program by backtracking. What is left to try waits on a stack of its own, whose bytes are counted.

use super::{
    haystack::Haystack,
    program::{Instruction, Label, Program, Register},
    set::CharSet,
    tree::{Direction, Quantifier},
};
use crate::base::meter::{Checkpoint, Stopped};

/// In a register, for a group that has not taken part.
pub const UNSET: u32 = u32::MAX;

const STEPS_BETWEEN_CHECKPOINTS: usize = 1 << 13;
/// A larger stack is not kept for the next search.
const MOST_KEPT_ENTRIES: usize = 1 << 10;

#[derive(Clone, Copy)]
enum Entry {
    Resume {
        label: Label,
        position: u32,
    },
    Restore {
        register: Register,
        value: u32,
    },
    /// The greedy `Characters` at this label can give characters back, as far as `least`.
    GiveBack {
        label: Label,
        position: u32,
        least: u32,
    },
    /// The lazy `Characters` at this label can take some more.
    TakeMore {
        label: Label,
        position: u32,
        most: u32,
    },
}

/// Working memory, kept so that a search need not allocate.
#[derive(Default)]
pub struct Scratch {
    stack: Vec<Entry>,
    pub(super) registers: Vec<u32>,
    /// Counted across searches, so that many short ones pass checkpoints too.
    steps: usize,
}

pub struct Matcher<'a, Unit> {
    pub program: &'a Program,
    pub subject: Haystack<'a, Unit>,
    pub scratch: &'a mut Scratch,
    pub checkpoint: Checkpoint<'a>,
}

impl<Unit: Copy + Into<u32>> Matcher<'_, Unit> {
    /// Finds the first match at or after `start`, and leaves its groups in the registers.
    pub fn search(mut self, start: usize, is_sticky: bool) -> Result<bool, Stopped> {
        let found = self.try_each_start(start, is_sticky);
        self.scratch.stack.clear();
        self.scratch.stack.shrink_to(MOST_KEPT_ENTRIES);
        found
    }

    fn try_each_start(&mut self, start: usize, is_sticky: bool) -> Result<bool, Stopped> {
        let Self { program, subject, .. } = *self;
        self.scratch.registers.clear();
        self.scratch.registers.resize(program.register_count, UNSET);
        let first_start = start - usize::from(subject.is_inside_pair(start));
        let last_start = if is_sticky || program.is_anchored { start } else { subject.units.len() };
        // V8 also tries the middle of a surrogate pair, where only an empty match is possible.
        for start in first_start..last_start + 1 {
            if let Some(first) = &program.first
                && !subject.unit(start).is_some_and(|unit| first.may_contain(unit))
            {
                continue;
            }
            if let Some(end) = self.run(0, start)? {
                self.scratch.registers[..2].copy_from_slice(&[start as u32, end as u32]);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Runs from a label to an `Accept`, and gives the position there. On failure the registers are as they were.
    fn run(&mut self, mut label: Label, mut position: usize) -> Result<Option<usize>, Stopped> {
        let Self { program, subject, .. } = *self;
        let floor = self.scratch.stack.len();
        loop {
            self.scratch.steps += 1;
            if self.scratch.steps > STEPS_BETWEEN_CHECKPOINTS {
                self.pause()?;
            }
            let instruction = &program.instructions[label as usize];
            label += 1;
            let reached = match *instruction {
                Instruction::Unit(unit) => {
                    (subject.unit(position) == Some(unit.into())).then_some(position + 1)
                }
                Instruction::Character(direction, ref set) => self.read_from(set, position, direction),
                Instruction::Characters(direction, ref set, quantifier) => {
                    self.repeat_characters(label - 1, set, quantifier, position, direction)
                }
                Instruction::Strings(direction, case, ref strings) => {
                    self.scratch.steps += strings[0].len();
                    subject.read_one_of(strings, position, direction, case)
                }
                Instruction::Backreference(..) if subject.is_inside_pair(position) => None,
                Instruction::Backreference(direction, case, group) => {
                    match [self.get(2 * group), self.get(2 * group + 1)] {
                        [UNSET, _] | [_, UNSET] => Some(position),
                        [start, end] => {
                            self.scratch.steps += (end - start) as usize;
                            subject.read_again([start as usize, end as usize], position, direction, case)
                        }
                    }
                }
                Instruction::Assert(assertion) => subject.satisfies(assertion, position).then_some(position),
                Instruction::Lookaround { is_negated, exit } => {
                    let is_found = self.look(label, position)?;
                    label = exit;
                    (is_found != is_negated).then_some(position)
                }
                Instruction::Fork { otherwise, ref first } => {
                    match first {
                        Some(first)
                            if !subject.unit(position).is_some_and(|unit| first.may_contain(unit)) =>
                        {
                            label = otherwise
                        }
                        _ => self.remember(otherwise, position),
                    }
                    continue;
                }
                Instruction::Jump(target) => {
                    label = target;
                    continue;
                }
                Instruction::SavePosition(register) => {
                    self.set(register, position as u32);
                    continue;
                }
                Instruction::Clear(ref registers) => {
                    self.scratch.steps += registers.len();
                    registers.clone().for_each(|register| self.set(register, UNSET));
                    continue;
                }
                Instruction::ResetCount(register) => {
                    self.set(register, 0);
                    continue;
                }
                Instruction::Loop { count, quantifier, exit } => {
                    match count.map_or(0, |count| self.get(count)) {
                        turns if turns < quantifier.min => {}
                        turns if turns == quantifier.max => label = exit,
                        _ if quantifier.is_greedy => self.remember(exit, position),
                        _ => self.remember(std::mem::replace(&mut label, exit), position),
                    }
                    continue;
                }
                Instruction::EndTurn { count, min, start, head } => {
                    let turns = count.map_or(0, |count| self.get(count));
                    let is_idle =
                        turns >= min && start.is_some_and(|start| self.get(start) as usize == position);
                    if let Some(count) = count {
                        self.set(count, turns + 1);
                    }
                    label = head;
                    (!is_idle).then_some(position)
                }
                Instruction::Accept => return Ok(Some(position)),
            };
            match reached {
                Some(next) => position = next,
                None if let Some(choice) = self.backtrack(floor) => (label, position) = choice,
                None => return Ok(None),
            }
        }
    }

    #[cold]
    fn pause(&mut self) -> Result<(), Stopped> {
        self.scratch.steps = 0;
        // The stack may double before the next checkpoint.
        (self.checkpoint)(2 * size_of_val(&*self.scratch.stack))
    }

    #[inline]
    fn get(&self, register: Register) -> u32 {
        self.scratch.registers[register as usize]
    }

    #[inline]
    fn set(&mut self, register: Register, new_value: u32) {
        let value = std::mem::replace(&mut self.scratch.registers[register as usize], new_value);
        if value != new_value {
            self.scratch.stack.push(Entry::Restore { register, value });
        }
    }

    #[inline]
    fn remember(&mut self, label: Label, position: usize) {
        self.scratch.stack.push(Entry::Resume { label, position: position as u32 });
    }

    #[inline]
    fn read_from(&self, set: &CharSet, position: usize, direction: Direction) -> Option<usize> {
        let (character, next) = self.subject.read(position, direction)?;
        set.contains(character).then_some(next)
    }

    #[inline]
    fn repeat_characters(
        &mut self,
        label: Label,
        set: &CharSet,
        quantifier: Quantifier,
        mut position: usize,
        direction: Direction,
    ) -> Option<usize> {
        let Quantifier { min, max, is_greedy } = quantifier;
        for _ in 0..min {
            self.scratch.steps += 1;
            position = self.read_from(set, position, direction)?;
        }
        if !is_greedy {
            self.scratch.stack.push(Entry::TakeMore { label, position: position as u32, most: max - min });
            return Some(position);
        }
        let least = position;
        for _ in min..max {
            let Some(next) = self.read_from(set, position, direction) else { break };
            position = next;
        }
        if position != least {
            self.scratch.steps += position.abs_diff(least);
            self.scratch.stack.push(Entry::GiveBack {
                label,
                position: position as u32,
                least: least as u32,
            });
        }
        Some(position)
    }

    /// A lookaround keeps what it captured, but is never tried in another way.
    fn look(&mut self, body: Label, position: usize) -> Result<bool, Stopped> {
        let floor = self.scratch.stack.len();
        let is_found = self.run(body, position)?.is_some();
        let stack = &mut self.scratch.stack;
        self.scratch.steps += stack.len() - floor;
        stack.extract_if(floor.., |entry| !matches!(entry, Entry::Restore { .. })).for_each(drop);
        Ok(is_found)
    }

    /// Undoes everything since the latest choice, and gives its other way.
    #[inline]
    fn backtrack(&mut self, floor: usize) -> Option<(Label, usize)> {
        while self.scratch.stack.len() > floor {
            match self.scratch.stack.pop()? {
                Entry::Resume { label, position } => return Some((label, position as usize)),
                Entry::Restore { register, value } => self.scratch.registers[register as usize] = value,
                Entry::GiveBack { label, position, least } => {
                    let back = if position > least { Direction::Backward } else { Direction::Forward };
                    let (_, position) = self.subject.read(position as usize, back)?;
                    if position != least as usize {
                        self.scratch.stack.push(Entry::GiveBack { label, position: position as u32, least });
                    }
                    return Some((label + 1, position));
                }
                Entry::TakeMore { label, position, most } => {
                    if let Instruction::Characters(direction, ref set, _) =
                        self.program.instructions[label as usize]
                        && let Some(most) = most.checked_sub(1)
                        && let Some(position) = self.read_from(set, position as usize, direction)
                    {
                        self.scratch.stack.push(Entry::TakeMore { label, position: position as u32, most });
                        return Some((label + 1, position));
                    }
                }
            }
        }
        None
    }
}
