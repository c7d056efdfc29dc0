//! `explain --run`, and `explain page.html`: another engine runs the code, and findings are printed as they come.

use std::{
    path::{Path, PathBuf},
    sync::atomic::Ordering,
    time::{Duration, Instant},
};

use eqeq::{
    Error, Location,
    commands::{
        Record, Selection,
        canvas::{counted, printable},
        github,
        transcript::Item,
    },
    project::{
        Ending, Task,
        watching::{
            News, Watcher,
            server::{Event, Server},
        },
    },
};

use super::{ignored_kinds, printer};
use crate::{
    arguments::{Explain, ExplainFormat, Options},
    files::read_text,
    output::{Failure, Screen, Status, print_json, print_line, warn},
    reading::{self, skip},
    under_command::{self, UnderCommand},
};

const PAUSE_BETWEEN_LOOKS: Duration = Duration::from_millis(100);

struct Teller<'command> {
    command: &'command Explain,
    screen: Screen,
    print: Box<dyn FnMut(Item)>,
    surprises: Vec<(Location, String)>,
    error_count: usize,
}

impl<'command> Teller<'command> {
    fn start(
        command: &'command Explain,
        options: &Options,
        screen: Screen,
    ) -> Result<(Self, Watcher), Failure> {
        if command.fix || matches!(command.format, ExplainFormat::Html | ExplainFormat::Diff) {
            return Err(Failure::Usage(
                "eqeq cannot run this code itself, so --fix, --format diff and --format html do not apply"
                    .into(),
            ));
        }
        let selection = Selection {
            line: command.line.map(|line| line as usize),
            ignored: ignored_kinds(command),
            ..Selection::default()
        };
        let teller = Self {
            command,
            screen,
            print: printer(command, screen, None),
            surprises: Vec::new(),
            error_count: 0,
        };
        Ok((teller, Watcher::new(options.setup(), selection)?))
    }

    fn tell(&mut self, news: News) {
        match news {
            News::Surprise(surprise) => {
                self.surprises.push((surprise.location.clone(), surprise.text.clone()));
                (self.print)(Item::Surprise(surprise));
            }
            News::Uncaught(error) => self.tell_error(&error),
        }
    }

    fn tell_error(&mut self, error: &Error) {
        self.error_count += 1;
        match (self.command.format, error.location().zip(error.cause())) {
            (_, Some((location, cause))) if self.command.brief => {
                print_line(printable(&format!("{location}: error: {cause}")))
            }
            (ExplainFormat::Json, _) => Record::of_error(error).iter().for_each(print_json),
            (ExplainFormat::Github, _) => github::of_error(error).into_iter().for_each(print_line),
            _ => print_line(format!("\n{}", self.screen.out.error(error))),
        }
    }

    fn sum_up(mut self, watcher: &mut Watcher) -> Status {
        let excused = watcher.take_excused();
        if self.command.all && !excused.is_empty() {
            (self.print)(Item::Excused(excused));
        }
        let fails_check = self.command.check && !self.surprises.is_empty();
        if !self.surprises.is_empty() || watcher.sample_count > 0 && self.error_count == 0 {
            (self.print)(Item::Surprises(self.surprises));
        }
        if fails_check { Status::Failed } else { Status::Success }
    }
}

pub fn under(line: &str, command: &Explain, options: &Options, screen: Screen) -> Result<Status, Failure> {
    under_command::need_node("")?;
    let (mut teller, mut watcher) = Teller::start(command, options, screen)?;
    let paths: Vec<PathBuf> = command.subjects.iter().map(PathBuf::from).collect();
    let files =
        reading::read(&paths.iter().collect::<Vec<_>>(), &[], command.all, |found| watcher.add(found))?.files;
    if files.is_empty() {
        return Err(Failure::Ended(Status::Failed, "no file was read, so there is nothing to watch".into()));
    }
    let mut under = UnderCommand::prepare(Task::Explain, watcher.slot_count, line, |copy| {
        files.iter().try_for_each(|file| file.put_in(copy))
    })?;
    let (findings, mut last_look) = (under.copy.findings(), Instant::now());
    let ending = under.run(options, || {
        if last_look.elapsed() > PAUSE_BETWEEN_LOOKS {
            watcher.catch_up(&findings, |news| teller.tell(news));
            last_look = Instant::now();
        }
    })?;
    watcher.catch_up(&findings, |news| teller.tell(news));
    if let Some(unseen) = under_command::unseen(under.copy.sight()) {
        warn(&format!("warning: {unseen}. So there may be surprises that are not listed."));
    }

    let caught = watcher.take_caught();
    if !matches!(ending, Ending::Exited(status) if status.success()) && !caught.is_empty() {
        warn(&format!(
            "note: some code, such as a test runner, caught {}, which may have been expected:",
            counted(caught.len() as u64, "more TypeError")
        ));
        caught.into_iter().for_each(|error| teller.tell_error(&error.caught()));
    }
    let has_fired = watcher.sample_count > 0 || watcher.site_count() == 0;
    let status = teller.sum_up(&mut watcher);
    match ending {
        Ending::Interrupted if status == Status::Success => Ok(Status::Interrupted),
        Ending::Interrupted => Ok(status),
        _ => under_command::check(line, ending, has_fired, "operation").map(|()| status),
    }
}

pub fn serve(page: &Path, command: &Explain, options: &Options, screen: Screen) -> Result<Status, Failure> {
    read_text(page)?;
    let (mut teller, mut watcher) = Teller::start(command, options, screen)?;
    let should_stop = under_command::catch_signals();
    let failed = |error| under_command::failed_to("serve the page", &error);
    let page = page.canonicalize().map_err(failed)?;
    let mut server = Server::start(page.parent().unwrap_or(&page)).map_err(failed)?;
    let address = server.address_of(&page.file_name().unwrap_or_default().to_string_lossy());
    warn(&format!("Open {address} in your browser, and use the page. Ctrl-C ends this."));
    let start = Instant::now();
    let is_late = || options.timeout.is_some_and(|timeout| start.elapsed() > timeout);
    while !should_stop.load(Ordering::SeqCst) && !is_late() {
        server.serve(&mut watcher, |event| match event {
            Event::News(news) => teller.tell(news),
            Event::Unwatched(name, cause) => skip(&name, &cause),
        });
    }
    if watcher.sample_count == 0 {
        warn("note: none of the page's operations ran, so nothing was checked");
    }
    Ok(match teller.sum_up(&mut watcher) {
        Status::Success if is_late() => Status::Limit,
        Status::Success if command.check && watcher.sample_count == 0 => Status::Failed,
        status => status,
    })
}
