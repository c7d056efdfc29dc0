//! Explains code that another engine runs. A probe there sends samples of what each site meets, and each sample is
//! replayed here, where the usual kinds of surprise judge it.

mod http;
mod imports;
mod plain;
pub mod server;
mod sites;
mod sources;
mod wrapping;

use std::{
    cell::RefCell,
    collections::{BTreeMap, HashMap},
    fs,
    io::{self, Read, Seek},
    path::{Path, PathBuf},
    rc::Rc,
    time::Duration,
};

use serde::Deserialize;
use sites::{Chooser, Plan};
use wrapping::Wrapping;

use super::{Found, WatchedRun, read_text};
use crate::{
    Error, Surprise,
    base::source::{Input, Place, Source, Span},
    disk::Decoded,
    eval::replay::{Deed, replay},
    heap::Value,
    report::Excused,
    runtime::{Completion, Context, Watching},
    session::{Report, Request, Session, Setup, parse_to_sketch},
    surprises::{Code, check_ignore_comments},
    syntax::erasing::erase_to_sketch,
    trace::Selection,
};

const TIME_FOR_A_SAMPLE: Duration = Duration::from_secs(2);

/// One line from a probe. In a page, anything may have written it.
#[derive(Deserialize)]
struct Sample {
    site: usize,
    /// As JSON, for `stand_ins.js`.
    values: String,
    /// What a callback answered, in the same form.
    answers: Option<String>,
    is_cut: bool,
    converts_itself: bool,
    /// The message of the TypeError that it threw, if nothing caught that.
    uncaught: Option<String>,
}

pub enum News {
    Surprise(Box<Surprise>),
    Uncaught(Error),
}

/// A file that is being watched.
pub struct Watched {
    found: Found,
    read: Decoded,
    source: Rc<Source>,
    first_slot: usize,
}

pub struct Watcher {
    session: Session,
    selection: Selection,
    /// By the number of their first slots.
    sites: HashMap<usize, Vec<(Rc<Source>, Plan)>>,
    /// A slot's number may be negated, so none is 0.
    pub slot_count: usize,
    pub sample_count: u64,
    heard: Rc<RefCell<Vec<Surprise>>>,
    /// The TypeErrors that some code caught. A site that has had one that nothing caught has `None`.
    caught: BTreeMap<usize, Option<Error>>,
    /// How much of each of the probe's files has been read.
    offsets: BTreeMap<PathBuf, u64>,
}

impl Watcher {
    pub fn new(mut setup: Setup, selection: Selection) -> Result<Self, Error> {
        setup.limits.timeout = Some(TIME_FOR_A_SAMPLE);
        let mut session = Session::new(setup);
        session.run(Input::named("<stand-ins>", include_str!("stand_ins.js")), Request::default())?;
        let heard = Rc::new(RefCell::new(Vec::new()));
        let store = heard.clone();
        session.listen(move |report| {
            store.borrow_mut().extend(if let Report::Surprise(surprise) = report {
                Some(*surprise)
            } else {
                None
            });
            Ok(())
        });
        let selection = Selection { most_per_site: 0, ..selection };
        Ok(Self {
            session,
            selection,
            sites: HashMap::new(),
            slot_count: 1,
            sample_count: 0,
            heard,
            caught: BTreeMap::new(),
            offsets: BTreeMap::new(),
        })
    }

    /// Reads a file, chooses its sites, and says why any parts were left out. An error is the cause, in a few words.
    pub fn add(&mut self, found: &Found) -> Result<(Watched, Vec<String>), String> {
        let read = read_text(&found.path)?;
        let source = Source::of(Input::file(&found.name, read.text.clone()));
        let faults = erase_to_sketch(&source)
            .map_err(|fault| format!("it does not parse, {}", fault.describe(&source)))?;
        let mut gaps: Vec<String> = faults.iter().map(|fault| fault.describe(&source)).collect();
        parse_to_sketch(&mut self.session, &source).map_err(|error| {
            format!(
                "eqeq cannot read it, at line {}: {}",
                error.location().map_or(1, |location| location.line),
                error.message()
            )
        })?;
        if let Some(Err((span, message))) =
            source.sketch.get().map(|sketch| check_ignore_comments(&source, &sketch.comments))
        {
            gaps.push(format!("at line {}: {message}", source.line_number(span.start)));
        }
        let watched = Watched {
            found: Found { path: found.path.clone(), name: found.name.clone() },
            read,
            source,
            first_slot: self.slot_count,
        };
        let Chooser { plans, next_slot, .. } = watched.choose(true);
        self.slot_count = next_slot;
        for (slot, plan) in plans {
            self.sites.entry(slot).or_default().push((watched.source.clone(), plan));
        }
        Ok((watched, gaps))
    }

    pub fn site_count(&self) -> usize {
        self.sites.len()
    }

    /// Judges what the probes in this folder have written since the last time.
    pub fn catch_up(&mut self, folder: &Path, mut tell: impl FnMut(News)) {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            self.offsets.entry(entry.path()).or_default();
        }
        let mut offsets = std::mem::take(&mut self.offsets);
        for (path, offset) in &mut offsets {
            let mut bytes = Vec::new();
            _ = fs::File::open(path).and_then(|mut file| {
                file.seek(io::SeekFrom::Start(*offset)).and_then(|_| file.read_to_end(&mut bytes))
            });
            // The last line may be only half written.
            let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
            *offset += whole as u64;
            self.hear(&bytes[..whole], &mut tell);
        }
        self.offsets = offsets;
    }

    /// Judges some lines from a probe.
    pub fn hear(&mut self, lines: &[u8], mut tell: impl FnMut(News)) {
        for sample in
            lines.split(|&byte| byte == b'\n').filter_map(|line| serde_json::from_slice::<Sample>(line).ok())
        {
            self.sample_count += 1;
            let Some(sites) = self.sites.remove(&sample.site) else { continue };
            for (source, plan) in &sites {
                let error = self.replay(source, plan, &sample).err().filter(|error| error.cause().is_some());
                self.heard.take().into_iter().for_each(|surprise| tell(News::Surprise(Box::new(surprise))));
                match (error, &sample.uncaught) {
                    (Some(error), Some(message))
                        if !matches!(self.caught.insert(sample.site, None), Some(None)) =>
                    {
                        tell(News::Uncaught(error.with_message(format!("TypeError: {message}"))))
                    }
                    (Some(error), None) => _ = self.caught.entry(sample.site).or_insert(Some(error)),
                    _ => {}
                }
            }
            self.sites.insert(sample.site, sites);
        }
    }

    fn replay(&mut self, source: &Rc<Source>, plan: &Plan, sample: &Sample) -> Result<(), Error> {
        // A stand-in that might act otherwise than the real value would make for a wrong explanation.
        if sample.is_cut && !plan.can_spare_details() || sample.converts_itself && !plan.converts_no_object()
        {
            return Ok(());
        }
        let quoted = |json: &str| serde_json::Value::from(json).to_string();
        let callback = sample
            .answers
            .as_ref()
            .map_or(String::new(), |answers| format!("answering({})", quoted(answers)));
        let code = format!("(it => {})([...standIns({}), {callback}])", plan.values, quoted(&sample.values));
        let (place, watching) =
            (Place { source: source.clone(), span: plan.span }, Watching::Coercions(self.selection));
        let request = Request { has_value: true, ..Request::default() };
        self.session.evaluate(Input::named("<sample>", code), request, |cx, list| {
            let mut values = cx.create_list_from_array_like(list)?;
            cx.set_watching(watching);
            mark_origins(cx, &place, plan, &mut values);
            let result: Completion<()> =
                if values.is_empty() { Ok(()) } else { replay(cx, &place, &plan.deed, &values) };
            cx.set_watching(Watching::Nothing);
            result
        })
    }

    pub fn take_caught(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.caught).into_values().flatten().collect()
    }

    pub fn take_excused(&mut self) -> Vec<Excused> {
        self.session.context().take_excused().iter().map(Excused::new).collect()
    }
}

fn mark_origins(cx: &mut Context, site: &Place, plan: &Plan, values: &mut [Value]) {
    let first = if matches!(plan.deed, Deed::Template | Deed::Call { .. } | Deed::Fail(..)) {
        values.len().saturating_sub(plan.written.len())
    } else {
        0
    };
    let place_at = |span: Span| Place { span, ..site.clone() };
    for (value, operand) in values[first..].iter_mut().zip(plan.written.iter().copied().map(place_at)) {
        if let Some((string, (code, reason))) =
            value.as_string().and_then(|string| Some((string, sources::origin_of(Code::at(&operand)?)?)))
        {
            let origin = cx.origin(&place_at(code.span()), reason);
            *value = cx.heap.string_from(string, origin);
        }
    }
}

impl Watched {
    /// The slots are the same whether or not the handlers in a page's attributes are wrapped.
    fn choose(&self, wraps_handlers: bool) -> Chooser<'_> {
        let may_be_strict = ["use strict", "class ", "import ", "export ", "\"module\""]
            .iter()
            .any(|sign| self.source.text.contains(sign))
            || self.found.name.ends_with(".mjs");
        let mut chooser = Chooser {
            wrapping: Wrapping::new(&self.source),
            plans: Vec::new(),
            next_slot: self.first_slot,
            may_be_strict,
        };
        if let Some(script) = Code::whole(&self.source) {
            chooser.choose_in(script);
        }
        if !wraps_handlers {
            chooser.wrapping.leave_handlers();
        }
        chooser
    }

    pub fn put_in(&self, run: &mut WatchedRun) -> io::Result<()> {
        let Chooser { wrapping, plans, .. } = self.choose(false);
        if plans.is_empty() {
            return Ok(());
        }
        let text = wrapping.finish(Some(&run.probe.expression()));
        run.replace(&self.found.name, &self.found.path, &self.read, &text)
    }
}

impl WatchedRun {
    pub fn findings(&self) -> PathBuf {
        self.probe.findings()
    }
}
