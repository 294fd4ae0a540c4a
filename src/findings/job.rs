//! The terms under which one calculation runs: how much work it may be, what is wanted of it, and whether still.

use std::cell::Cell;
use std::iter::Sum;
use std::ops::{Add, Mul};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::problem::{Code, Problem};
use super::wording::short;

pub const DEFAULT_WORK_SECONDS: f64 = 20.0;
/// About 100 MB of JSON.
const MOST_NUMBERS: f64 = 5e6;
const NANOSECONDS_PER_NUMBER: f64 = 50.0;
/// The most work that may hold up a thread of the async runtime.
const INLINE_NANOSECONDS: f64 = 1e6;

/// An estimate made from the counts alone, for a core of about 3 GHz.
#[derive(Debug, Clone, Copy, Default)]
pub struct Work {
    nanoseconds: f64,
    numbers: f64,
}

impl Work {
    /// `count` steps of the given nanoseconds.
    pub fn steps(count: usize, each: f64) -> Self {
        Self { nanoseconds: count as f64 * each, numbers: 0.0 }
    }

    /// Dense algebra on a matrix of this size, at the given nanoseconds for each size³ and each size².
    pub fn algebra(size: usize, cubic: f64, square: f64) -> Self {
        Self::steps(size * size, cubic * size as f64 + square)
    }

    /// Numbers in the response.
    pub fn output(numbers: usize) -> Self {
        Self { numbers: numbers as f64, ..Self::steps(numbers, NANOSECONDS_PER_NUMBER) }
    }
}

impl Add for Work {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { nanoseconds: self.nanoseconds + other.nanoseconds, numbers: self.numbers + other.numbers }
    }
}

impl Mul<usize> for Work {
    type Output = Self;
    fn mul(self, times: usize) -> Self {
        Self { nanoseconds: self.nanoseconds * times as f64, numbers: self.numbers * times as f64 }
    }
}

impl Sum for Work {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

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

#[derive(Debug, Clone)]
pub struct Job {
    pub work_seconds: f64,
    /// The top-level parts that are wanted; `None` for all.
    pub fields: Option<Vec<String>>,
    pub abandoned: Option<Abandoned>,
    /// Runs on the async runtime, so that anything but a small job is deferred.
    pub inline: bool,
    deferred: Cell<bool>,
}

impl Default for Job {
    fn default() -> Self {
        Self::new(DEFAULT_WORK_SECONDS, None)
    }
}

impl Job {
    pub fn new(work_seconds: f64, fields: Option<Vec<String>>) -> Self {
        Self { work_seconds, fields, abandoned: None, inline: false, deferred: Cell::new(false) }
    }

    /// To be called before the work is done or its memory taken. `at` points at what makes it large.
    pub fn admit(&self, work: Work, at: &str) -> Result<(), Problem> {
        let seconds = work.nanoseconds / 1e9;
        let too_much = |detail: String| {
            Problem::new(at, Code::TooMuchWork, format!("{detail}; split the request or lower its counts"))
        };
        if work.numbers > MOST_NUMBERS {
            let [asked, most] = [work.numbers, MOST_NUMBERS].map(short);
            return Err(too_much(format!("the response would hold about {asked} numbers, and the limit is {most}")));
        }
        if seconds > self.work_seconds {
            let [asked, most] = [seconds, self.work_seconds].map(short);
            return Err(too_much(format!("the work is estimated at {asked} s, and the limit is {most} s")));
        }
        if self.inline && work.nanoseconds > INLINE_NANOSECONDS {
            self.deferred.set(true);
            return Err(Problem::new("", Code::Overloaded, "the job is too large to run inline"));
        }
        self.proceed()
    }

    /// Whether `admit` stopped an inline job that may run elsewhere.
    pub fn was_deferred(&self) -> bool {
        self.deferred.get()
    }

    /// To be called in every long loop.
    pub fn proceed(&self) -> Result<(), Problem> {
        match &self.abandoned {
            Some(abandoned) if abandoned.is_set() => Err(Problem::new("", Code::Timeout, "the client has gone")),
            _ => Ok(()),
        }
    }

    pub fn wants(&self, part: &str) -> bool {
        self.fields.as_ref().is_none_or(|fields| fields.iter().any(|field| field == part))
    }

    pub fn wants_any(&self, parts: &[&str]) -> bool {
        parts.iter().any(|part| self.wants(part))
    }

    pub fn part<T>(&self, name: &str, build: impl FnOnce() -> T) -> Option<T> {
        self.wants(name).then(build)
    }

    /// A part that may also not apply.
    pub fn part_of<S, T>(&self, name: &str, source: Option<S>, build: impl FnOnce(S) -> T) -> Option<T> {
        source.filter(|_| self.wants(name)).map(build)
    }
}
