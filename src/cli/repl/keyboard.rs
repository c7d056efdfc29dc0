//! The line editor. It has a thread of its own, so that timers can fire while it waits for keys.

use std::{
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender, TrySendError},
    },
    thread,
    time::Duration,
};

use eqeq::commands::{Interrupter, Stream, canvas::Canvas};
use rustyline::{
    CompletionType, Config, Editor, ExternalPrinter, error::ReadlineError, history::FileHistory,
};

use super::editing::Assistant;
use crate::output::{print, warn};

const HISTORY_LENGTH: usize = 100_000;

pub enum Event {
    Line(Result<String, ReadlineError>),
    /// Tab was pressed. The reply is where the word starts, and what it could be.
    Completion {
        typed: String,
        reply: Sender<(usize, Vec<String>)>,
    },
}

pub struct Keyboard {
    requests: Sender<()>,
    events: Receiver<Event>,
}

/// Shows text without spoiling a line that is being typed.
#[derive(Clone)]
pub struct Printer {
    is_editing: Arc<AtomicBool>,
    above_the_line: SyncSender<String>,
}

fn history_path() -> Option<PathBuf> {
    let folder = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let state = folder("XDG_STATE_HOME")
        .or_else(|| folder("LOCALAPPDATA"))
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    std::fs::create_dir_all(state.join("eqeq")).ok()?;
    Some(state.join("eqeq/history"))
}

impl Printer {
    /// The receiver is for [`Keyboard::open`].
    pub fn new() -> (Self, Receiver<String>) {
        let (above_the_line, texts) = mpsc::sync_channel(0);
        (Self { is_editing: Arc::default(), above_the_line }, texts)
    }

    pub fn show(&self, stream: Stream, text: &str) {
        // The editor takes no more once Enter is pressed, so waiting for it must be able to end.
        while self.is_editing.load(Ordering::SeqCst) && !text.is_empty() {
            match self.above_the_line.try_send(text.into()) {
                Ok(()) => return,
                Err(TrySendError::Full(_)) => thread::sleep(Duration::from_micros(200)),
                Err(TrySendError::Disconnected(_)) => break,
            }
        }
        match stream {
            Stream::Out => print(text),
            Stream::Error => warn(text),
        }
    }
}

impl Keyboard {
    pub fn open(
        canvas: Canvas,
        printer: &Printer,
        texts: Receiver<String>,
        interrupter: Interrupter,
    ) -> Result<Self, ReadlineError> {
        let config =
            Config::builder().max_history_size(HISTORY_LENGTH)?.completion_type(CompletionType::List).build();
        let mut editor = Editor::<Assistant, FileHistory>::with_config(config)?;
        let (sender, events) = mpsc::channel();
        editor.set_helper(Some(Assistant { events: sender.clone(), canvas }));
        if let Ok(mut external) = editor.create_external_printer() {
            thread::spawn(move || texts.iter().try_for_each(|text| external.print(text)));
        }
        // A history that cannot be read or written is no reason not to work.
        let history = history_path();
        if let Some(path) = &history {
            _ = editor.load_history(path);
        }
        let (requests, requested) = mpsc::channel();
        let is_editing = printer.is_editing.clone();
        thread::spawn(move || {
            for () in requested {
                is_editing.store(true, Ordering::SeqCst);
                let line = editor.readline("> ");
                is_editing.store(false, Ordering::SeqCst);
                match &line {
                    Ok(line) if !line.trim().is_empty() => {
                        _ = editor.add_history_entry(line);
                        if let Some(path) = &history {
                            _ = editor.append_history(path);
                        }
                    }
                    Ok(_) => {}
                    // A timer may be running, and the editor keeps Ctrl-C from becoming a signal.
                    Err(_) => interrupter.interrupt(),
                }
                _ = sender.send(Event::Line(line));
            }
        });
        Ok(Self { requests, events })
    }

    pub fn ask_for_line(&self) {
        _ = self.requests.send(());
    }

    /// `None` if the time passed first.
    pub fn wait(&self, longest: Option<Duration>) -> Option<Event> {
        match self.events.recv_timeout(longest.unwrap_or(Duration::MAX)) {
            Ok(event) => Some(event),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Event::Line(Err(ReadlineError::Eof))),
        }
    }
}
