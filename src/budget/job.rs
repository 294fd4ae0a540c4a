//! The terms under which one calculation runs: how much work it may be, what is wanted of it, and
//! whether still.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::memory::{self, Lease};
use super::selection::Selection;
use super::work::Work;
use crate::findings::Findings;
use crate::findings::problem::{Code, Finding, Problem};
use crate::findings::wording::short;

pub const DEFAULT_WORK_SECONDS: f64 = 20.0;
/// About 100 MB of JSON.
const MAX_NUMBERS: f64 = 5e6;
/// A calculation ends when it has run this many times its limit: an estimate may be off by 2, and
/// the cores shared.
const DEADLINE_FACTOR: f64 = 3.0;
/// How long a job waits for memory that others hold.
const TIMEOUT: Duration = Duration::from_secs(15);
/// The most work that may hold up a thread of the async runtime.
const INLINE_NANOSECONDS: f64 = 1e6;

/// Set when nobody waits for the result any more.
#[derive(Debug, Clone, Default)]
pub struct Abandoned(Arc<AtomicBool>);

impl Abandoned {
    pub fn set(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Debug)]
pub struct Job {
    pub work_seconds: f64,
    /// The dotted paths that are wanted, as the caller wrote them; `None` for all.
    fields: Option<Vec<String>>,
    selection: Option<Selection>,
    /// Warnings about the request outside its document.
    pub remarks: Vec<Finding>,
    pub abandoned: Option<Abandoned>,
    /// Runs on the async runtime, so that anything but a small job is deferred.
    pub inline: bool,
    deferred: Cell<bool>,
    pub lease: Lease,
    /// The part of the lease that holds the request and finished results, which no estimate counts.
    held: Cell<usize>,
    /// The largest work that was admitted for the current step, and the time of the steps before
    /// it.
    admitted: Cell<Work>,
    spent: Cell<Work>,
    /// From the first admission on.
    deadline: Cell<Option<Instant>>,
}

/// More paths than any response has, and longer ones than any has.
pub const MAX_PATHS: usize = 500;
const MAX_PATH_BYTES: usize = 200;

/// A list past the limits is refused before the work starts, so it needs no tree.
fn selection_of(paths: &[String]) -> Selection {
    let fits = paths.len() <= MAX_PATHS && paths.iter().all(|path| path.len() <= MAX_PATH_BYTES);
    Selection::of(if fits { paths } else { &[] })
}

fn too_much(at: &str, detail: String) -> Problem {
    Problem::new(
        at,
        Code::TooMuchWork,
        format!("{detail}; split the request or lower its counts"),
    )
}

impl Default for Job {
    fn default() -> Self {
        Self::new(DEFAULT_WORK_SECONDS, None)
    }
}

impl Job {
    pub fn new(work_seconds: f64, fields: Option<Vec<String>>) -> Self {
        Self {
            work_seconds,
            selection: fields.as_deref().map(selection_of),
            fields,
            remarks: Vec::new(),
            abandoned: None,
            inline: false,
            deferred: Cell::new(false),
            lease: Lease::default(),
            held: Cell::new(0),
            admitted: Cell::default(),
            spent: Cell::default(),
            deadline: Cell::new(None),
        }
    }

    /// Forgets the last calculation, and keeps `held` bytes of the lease.
    pub fn restart(&self, held: usize) {
        self.lease.settle_at(held);
        self.held.set(held);
        self.deadline.set(None);
        self.admitted.take();
        self.spent.take();
    }

    /// Ends one of several steps whose results all stay, so that the next is admitted on top of it.
    pub fn keep_admitted(&self) -> Result<(), Problem> {
        let step = self.admitted.take();
        self.spent.set(self.spent.get() + step);
        self.proceed()
    }

    /// Takes memory that stays to the end, beside that of any work.
    pub fn hold(&self, bytes: usize, at: &str) -> Result<(), Problem> {
        self.draw(bytes, at)?;
        self.held.set(self.held.get().saturating_add(bytes));
        Ok(())
    }

    /// Takes the memory that a JSON text needs once it is read: a structure for each object, a slot
    /// for each value.
    pub fn hold_document(&self, text: &[u8]) -> Result<(), Problem> {
        const TOO_SHORT_TO_COUNT: usize = 4096;
        if text.len() <= TOO_SHORT_TO_COUNT {
            return Ok(());
        }
        let count = |mark: u8| memchr::memchr_iter(mark, text).count();
        self.hold(3 * text.len() + 700 * count(b'{') + 64 * count(b','), "")
    }

    fn draw(&self, bytes: usize, at: &str) -> Result<(), Problem> {
        let needed = self.held.get().saturating_add(bytes);
        if needed > self.lease.max_bytes() {
            let [needed, most] =
                [needed, self.lease.max_bytes()].map(|bytes| short(bytes as f64 / 1e6));
            return Err(too_much(
                at,
                format!("the request would need about {needed} MB, and the limit is {most} MB"),
            ));
        }
        if self.lease.grow_to(needed) {
            return Ok(());
        } else if self.inline {
            return Err(self.defer());
        }
        let _right = self.lease.may_wait()?;
        let mut waited = Duration::ZERO;
        while !self.lease.grow_to(needed) {
            const PAUSE: Duration = Duration::from_millis(10);
            if waited > TIMEOUT {
                return Err(memory::no_room());
            }
            self.deadline
                .set(self.deadline.get().map(|deadline| deadline + PAUSE));
            self.proceed()?;
            std::thread::sleep(PAUSE);
            waited += PAUSE;
        }
        Ok(())
    }

    fn defer(&self) -> Problem {
        self.deferred.set(true);
        Problem::new("", Code::Overloaded, "the job is too large to run inline")
    }

    /// To be called before the work is done or its memory taken. `at` points at what makes it
    /// large.
    pub fn admit(&self, work: Work, at: &str) -> Result<(), Problem> {
        self.admitted.set(self.admitted.get().larger(work));
        let work = work + self.spent.get();
        if work.numbers > MAX_NUMBERS {
            let [asked, most] = [work.numbers, MAX_NUMBERS].map(short);
            return Err(too_much(
                at,
                format!("the response would hold about {asked} numbers, and the limit is {most}"),
            ));
        }
        if work.seconds() > self.work_seconds {
            let [asked, most] = [work.seconds(), self.work_seconds].map(short);
            return Err(too_much(
                at,
                format!("the work is estimated at {asked} s, and the limit is {most} s"),
            ));
        }
        self.draw(work.bytes(), at)?;
        if work.nanoseconds > INLINE_NANOSECONDS {
            if self.inline {
                return Err(self.defer());
            }
            let allowed = Duration::from_secs_f64((DEADLINE_FACTOR * self.work_seconds).max(1.0));
            self.deadline.set(
                self.deadline
                    .get()
                    .or_else(|| Some(Instant::now() + allowed)),
            );
        }
        self.proceed()
    }

    /// Whether `admit` stopped an inline job that may run elsewhere.
    pub fn was_deferred(&self) -> bool {
        self.deferred.get()
    }

    /// To be called in every long loop.
    pub fn proceed(&self) -> Result<(), Problem> {
        if self.abandoned.as_ref().is_some_and(Abandoned::is_set) {
            return Err(Problem::new("", Code::Timeout, "the client has gone"));
        }
        if self
            .deadline
            .get()
            .is_some_and(|deadline| Instant::now() > deadline)
        {
            return Err(too_much(
                "",
                format!(
                    "the work has taken far longer than its limit of {} s",
                    short(self.work_seconds)
                ),
            ));
        }
        Ok(())
    }

    /// Where the findings on one document are collected, starting with the remarks on its request.
    pub fn findings(&self) -> Findings {
        let mut findings = if self.wants("assumptions") {
            Findings::with_assumptions()
        } else {
            Findings::default()
        };
        for remark in &self.remarks {
            findings.add_warning(remark.clone());
        }
        findings
    }

    pub fn fields(&self) -> &[String] {
        self.fields.as_deref().unwrap_or_default()
    }

    pub fn selection(&self) -> Option<&Selection> {
        self.selection.as_ref()
    }

    /// Sets what is wanted, and tells whether that is a change. The lines of a batch mostly want
    /// the same, which then costs nothing.
    pub fn select(&mut self, fields: Option<&[String]>) -> bool {
        let is_new = self.fields.as_deref() != fields;
        if is_new {
            self.fields = fields.map(<[String]>::to_vec);
            self.selection = fields.map(selection_of);
        }
        is_new
    }

    /// Whether anything at or below a dotted path, such as `circuits.relay`, is wanted.
    pub fn wants(&self, path: &str) -> bool {
        self.selection()
            .is_none_or(|selection| selection.wants(path))
    }

    pub fn wants_any(&self, parts: &[&str]) -> bool {
        parts.iter().any(|part| self.wants(part))
    }

    pub fn part<T>(&self, name: &str, build: impl FnOnce() -> T) -> Option<T> {
        self.wants(name).then(build)
    }

    /// A part that may also not apply.
    pub fn part_of<S, T>(
        &self,
        name: &str,
        source: Option<S>,
        build: impl FnOnce(S) -> T,
    ) -> Option<T> {
        if self.wants(name) {
            source.map(build)
        } else {
            None
        }
    }
}
