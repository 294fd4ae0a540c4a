//! From the rows' stamps to instants in order: the order of day and month, and typical years.

use jiff::civil::Date;
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

use super::remarks::{Remarks, refuse_row};
use super::stamps::{DAY, HOUR, Order, Stamp, WrittenDate};
use crate::findings::problem::{Code, Problem};

/// The time at which a row's step begins.
#[derive(Clone, Copy)]
pub struct Moment {
    date: Date,
    /// From the start of that day.
    seconds: i32,
    /// How far its clock is ahead of UTC, s.
    offset: Option<i32>,
}

impl Moment {
    /// Seconds since 1970 on its own clock.
    fn local(self) -> i64 {
        let since_1970 = self.date.duration_since(Date::constant(1970, 1, 1));
        since_1970.as_secs() + i64::from(self.seconds)
    }

    /// Seconds since 1970 in UTC, or on its own clock if that has no zone.
    pub fn instant(self) -> i64 {
        self.local() - i64::from(self.offset.unwrap_or(0))
    }

    pub fn has_zone(self) -> bool {
        self.offset.is_some()
    }

    /// As a document has it, such as 2026-07-01T14:00+02:00.
    pub fn text(self) -> String {
        let instant = Timestamp::UNIX_EPOCH + SignedDuration::from_secs(self.local());
        let mut text = Offset::UTC.to_datetime(instant).to_string();
        if self.seconds % 60 == 0 {
            text.truncate(text.len() - ":00".len());
        }
        if let Some(offset) = self.offset {
            let sign = if offset < 0 { '-' } else { '+' };
            let minutes = offset.abs() / 60;
            text += &format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60);
        }
        text
    }
}

/// A row's number and its stamp.
pub type Stamped = (usize, Stamp);

/// The moments with the dates read in this order, or the number of the row that has none so.
fn in_order(stamps: &[Stamped], order: Order) -> Result<Vec<Moment>, usize> {
    let moment = |&(row, stamp): &Stamped| {
        let date = stamp.date.and_then(|date| date.in_order(order));
        Ok(Moment {
            date: date.ok_or(row)?,
            seconds: stamp.seconds.unwrap_or(0),
            offset: stamp.offset,
        })
    };
    stamps.iter().map(moment).collect()
}

/// Whether steps shorter than a day run on over every midnight, of which there is one at least.
fn runs_on(moments: &[Moment]) -> bool {
    let mut midnights = moments
        .windows(2)
        .filter(|pair| pair[0].date != pair[1].date)
        .peekable();
    midnights.peek().is_some()
        && midnights.all(|pair| (pair[1].local() - pair[0].local()).abs() < i64::from(DAY))
}

/// From the earliest to the latest, s.
fn extent(moments: &[Moment]) -> i64 {
    let times = || moments.iter().map(|moment| moment.local());
    times().max().unwrap_or(0) - times().min().unwrap_or(0)
}

/// A spreadsheet that expects the other order of day and month takes the days up to the 12th as
/// dates, with the two swapped, and leaves the later ones as text.
fn warn_of_half_converted(stamps: &[Stamped], remarks: &mut Remarks) {
    let converted = stamps.iter().filter_map(|(_, stamp)| match stamp.date {
        Some(WrittenDate::Plain(date)) => Some(date),
        _ => None,
    });
    let mut converted = converted.peekable();
    if converted.peek().is_some() && converted.all(|date| date.day() <= 12) {
        let detail = "some dates are text and others are a spreadsheet's dates, so it may have \
                      swapped their day and month; use the file as it was downloaded";
        remarks.warn(Code::Implausible.id("dates_half_converted"), detail);
    }
}

/// Reads the dates in the one order that the file allows.
fn settle_order(
    stamps: &[Stamped],
    stated: Option<Order>,
    remarks: &mut Remarks,
) -> Result<Vec<Moment>, Problem> {
    let open = stamps.iter().find_map(|&(row, stamp)| match stamp.date {
        Some(WrittenDate::Open { numbers, mark }) => Some((row, numbers, mark)),
        _ => None,
    });
    if open.is_some() {
        warn_of_half_converted(stamps, remarks);
    }
    let orders: &[Order] = match (&stated, open) {
        (Some(order), _) => std::slice::from_ref(order),
        (None, None) => &[Order::DayMonthYear],
        (None, Some((_, _, '-'))) => &[
            Order::DayMonthYear,
            Order::MonthDayYear,
            Order::YearMonthDay,
        ],
        (None, Some(_)) => &[Order::DayMonthYear, Order::MonthDayYear],
    };
    let mut readings: Vec<Vec<Moment>> = Vec::new();
    let mut last_faulty_row = 0;
    for &order in orders {
        let same_dates = |first: &[Moment], second: &[Moment]| {
            first
                .iter()
                .zip(second)
                .all(|(left, right)| left.date == right.date)
        };
        match in_order(stamps, order) {
            Ok(moments) if readings.iter().any(|other| same_dates(other, &moments)) => {}
            Ok(moments) => readings.push(moments),
            Err(row) => last_faulty_row = last_faulty_row.max(row),
        }
    }
    // With slashes or points the year seldom leads, so the steps must speak for that.
    let mut may_lead_with_year = false;
    if let Some((_, [first, second, third], mark @ ('/' | '.'))) = open
        && stated.is_none()
        && let Ok(year_first) = in_order(stamps, Order::YearMonthDay)
    {
        let shortest = readings.iter().map(|moments| extent(moments)).min();
        may_lead_with_year = shortest.is_some_and(|other| extent(&year_first) < other);
        if may_lead_with_year || readings.is_empty() && runs_on(&year_first) {
            readings.push(year_first);
        } else if shortest == Some(extent(&year_first)) {
            let detail =
                format!("In {first:02}{mark}{second:02}{mark}{third:02} the year is last.");
            remarks.assume("time", detail);
        }
    }
    if readings.iter().any(|moments| runs_on(moments)) {
        readings.retain(|moments| runs_on(moments));
    }
    match (readings.len(), open) {
        (0, _) => Err(refuse_row(
            last_faulty_row,
            "its date does not exist, or has day and month in another order than the rows above",
        )),
        (1, _) | (_, None) => Ok(readings.swap_remove(0)),
        (_, Some((_, _, '.'))) if !may_lead_with_year => {
            remarks.assume("time", "Dates with points have the day before the month.");
            Ok(readings.swap_remove(0))
        }
        (_, Some((row, [first, second, third], mark))) => Err(refuse_row(
            row,
            format_args!(
                "the file does not settle whether {first:02}{mark}{second:02}{mark}{third:02} has \
                 the day, the month or the year first; add (DD/MM/YYYY), (MM/DD/YYYY) or \
                 (YY/MM/DD) to the column's title, or write dates as 2026-07-01"
            ),
        )),
    }
}

/// Puts the months of a typical year, which come from different years, into one.
fn join_typical_year(moments: &mut [Moment], remarks: &mut Remarks) {
    let changes_year = |pair: &&[Moment]| pair[0].date.year() != pair[1].date.year();
    let joins_months = |pair: &[Moment]| {
        pair[0].date.day() >= 28
            && pair[1].date.day() == 1
            && pair[1].date.month() == pair[0].date.month() + 1
    };
    let mut changes = moments.windows(2).filter(changes_year).peekable();
    if changes.peek().is_none() || !changes.all(joins_months) {
        return;
    }
    let is_leap_day = |moment: &Moment| moment.date.month() == 2 && moment.date.day() == 29;
    let has_leap_day = moments.iter().any(is_leap_day);
    let mut year = moments[0].date.year();
    while Date::new(year, 2, 29).is_ok() != has_leap_day {
        year += 1;
    }
    for moment in moments {
        moment.date = moment.date.with().year(year).build().unwrap_or(moment.date);
    }
    let detail = format!("The months come from different years, and are all put in {year}.");
    remarks.assume("time", detail);
}

/// How a file's stamps are to be read.
pub struct Convention {
    pub order: Option<Order>,
    /// For stamps that name no zone, s.
    pub offset: Option<i32>,
    /// How long before its stamp a step begins, s.
    pub lead: i32,
}

pub fn moments(
    stamps: &[Stamped],
    convention: &Convention,
    remarks: &mut Remarks,
) -> Result<Vec<Moment>, Problem> {
    if let Some(&(row, _)) = stamps.iter().find(|(_, stamp)| stamp.date.is_none()) {
        return Err(refuse_row(
            row,
            "it has a time of day and no date, which the sun and the order of the steps need; \
             add a column of dates, or remove the column of times",
        ));
    }
    let mut moments = settle_order(stamps, convention.order, remarks)?;
    join_typical_year(&mut moments, remarks);
    for moment in &mut moments {
        moment.seconds -= convention.lead;
        moment.offset = moment.offset.or(convention.offset);
    }
    if convention.lead > 0 {
        let detail = "The file's stamps end their steps; each is moved to its step's start.";
        remarks.assume("time", detail);
    }
    let is_unlike = |moment: &Moment| moment.has_zone() != moments[0].has_zone();
    if let Some(index) = moments.iter().position(is_unlike) {
        let (row, _) = stamps[index];
        return Err(refuse_row(
            row,
            "some times name their zone and some do not; give all one",
        ));
    }
    Ok(moments)
}

/// The indices of the moments from the earliest on, without those that repeat an earlier row's.
pub fn in_sequence(
    moments: &[Moment],
    row_of: impl Fn(usize) -> usize,
    remarks: &mut Remarks,
) -> Result<Vec<usize>, Problem> {
    let instant = |index: &usize| moments[*index].instant();
    let mut indices: Vec<usize> = (0..moments.len()).collect();
    if !indices.is_sorted_by_key(instant) {
        indices.sort_by_cached_key(instant);
        remarks.assume("time", "The rows are put in the order of their times.");
    }
    let is_repeat = |pair: &&[usize]| instant(&pair[0]) == instant(&pair[1]);
    let repeats: Vec<usize> = indices
        .windows(2)
        .filter(is_repeat)
        .map(|pair| pair[1])
        .collect();
    let (Some(&first), Some(&last)) = (repeats.first(), repeats.last()) else {
        return Ok(indices);
    };
    // A clock that is put back repeats one hour. Many repeats are other stations, or lost hours.
    let is_one_hour = instant(&last) - instant(&first) < i64::from(HOUR);
    let is_few = 20 * repeats.len() <= moments.len();
    indices.dedup_by_key(|index| instant(index));
    let row = row_of(first);
    let is_clock_change = is_one_hour && indices.len() > repeats.len();
    if !is_few && !is_clock_change {
        return Err(Problem::new(
            format_args!("/rows/{row}"),
            Code::Conflict,
            format_args!(
                "row {row} and {} more repeat the time of another row; keep one station in the \
                 file, and give the hours a column named time or hour",
                repeats.len() - 1
            ),
        ));
    }
    remarks.warn(
        Code::Incomplete.id("repeated_times"),
        format_args!(
            "rows that repeat the time of another are left out: {}, the first being row {row}; \
             where clocks change, give the times their offset",
            repeats.len()
        ),
    );
    Ok(indices)
}
