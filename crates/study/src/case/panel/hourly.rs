//! The hours of a visit's day, as rows that exist once a value is entered in them, and their trends.

use chrono::{TimeDelta, Timelike};
use uuid::Uuid;

use crate::case::sheet::Spot;
use crate::model::{Due, HourlyScreen, Screen, Trend};
use crate::typed::GRACE;
use crate::view::{Band, Hour, HourlyPanel, TrendLine, TrendPoint};
use crate::{Case, FieldKey, Presence, RepeatId, RowKey, Time, Value};

const HOUR: TimeDelta = TimeDelta::hours(1);

/// A row of the grid. Its id is its place in the day, so two devices that fill in one hour write to the same row, and
/// the id tells nothing of the date.
#[derive(Clone, Copy)]
pub(in crate::case) struct HourRow {
    pub id: RepeatId,
    pub position: u32,
    pub at: Time,
}

impl Case {
    pub(in crate::case) fn hourly_screen(&self, record: usize) -> Option<&HourlyScreen> {
        if let Some(Screen::Hourly(screen)) = &self.form_of(record).screen { Some(screen) } else { None }
    }

    /// 24 of them, or 23 or 25 when the clocks change. A grid with readings keeps its day, even if its visit moves.
    pub(in crate::case) fn hours(&self, record: usize) -> Vec<HourRow> {
        let Some(screen) = self.hourly_screen(record) else { return Vec::new() };
        let time = &self.form_of(record).fields[screen.time];
        let begun = self.records[record].rows_of(screen.group).find_map(|(row, presence)| {
            let at = self.stored(time, Spot { record, row: Some(row) })?.datum.as_ref()?.time()?;
            at.checked_sub_signed(TimeDelta::try_hours(i64::from(presence.position) - 1)?)
        });
        let due = self.due(self.visit_of(record));
        let Some(first) = begun.or_else(|| self.start_of(due?)).map(|at| self.dating.local(at)) else {
            return Vec::new();
        };
        let by_clock = matches!(due, Some(Due::Time(_)));
        let first = first - TimeDelta::seconds(i64::from(first.minute() * 60 + first.second()));
        // With no zone, only the rows themselves show that the clocks changed.
        let charted = |position: u32| {
            let mut rows = self.dating.zone().is_none().then(|| self.records[record].rows_of(screen.group))?;
            let (row, _) = rows.find(|(_, presence)| presence.position == position)?;
            self.stored(time, Spot { record, row: Some(row) })?.datum.as_ref()?.time()
        };
        let rows = (1..=25).map(|position: u32| HourRow {
            id: RepeatId(Uuid::from_u128(position.into())),
            position,
            at: charted(position).unwrap_or_else(|| self.dating.local(first + HOUR * (position as i32 - 1))),
        });
        rows.take_while(|row| if by_clock { row.position <= 24 } else { row.at.date_naive() == first.date_naive() })
            .collect()
    }

    pub(in crate::case) fn hour_of(&self, key: &FieldKey) -> Option<(usize, &HourlyScreen, HourRow)> {
        let record = self.find_record(&key.record)?;
        let (screen, row) = (self.hourly_screen(record)?, key.row.as_ref()?);
        let form = self.form_of(record);
        let in_grid =
            form.group(&row.group) == Some(screen.group) && form.field(&key.field)?.group == Some(screen.group);
        Some((record, screen, self.hours(record).into_iter().find(|hour| in_grid && hour.id == row.id)?))
    }

    /// What must be stored before the first value of an hour: its row, if that is new, and its time.
    pub fn hour_to_begin(&self, key: &FieldKey) -> Option<(Option<Presence>, FieldKey, Value)> {
        let (record, screen, hour) = self.hour_of(key)?;
        let time = &self.form_of(record).fields[screen.time];
        let spot = self.find_spot(&key.record, key.row.as_ref());
        let presence = spot.is_none().then_some(Presence { position: hour.position, struck: false });
        let timed = spot.is_some_and(|spot| self.stored(time, spot).is_some_and(|it| it.is_answered()));
        (!timed).then(|| (presence, FieldKey { field: time.id.clone(), ..key.clone() }, Value::Time { at: hour.at }))
    }

    pub(in crate::case) fn hour_label(&self, hour: HourRow) -> String {
        let clock = hour.at.format("%H:%M").to_string();
        match self.dating.zone().filter(|_| !self.dating.is_plain(hour.at)) {
            Some(zone) => format!("{clock} {}", hour.at.with_timezone(&zone).offset()),
            None => clock,
        }
    }

    pub(super) fn hourly_panel(&self, record: usize, screen: &HourlyScreen, now: Time) -> HourlyPanel {
        let (form, hours) = (self.form_of(record), self.hours(record));
        let group = form.sections[screen.group].id.clone();
        let spots: Vec<Option<Spot>> = (hours.iter())
            .map(|hour| self.find_spot(&self.key(record), Some(&RowKey { group: group.clone(), id: hour.id })))
            .map(|spot| spot.filter(|spot| !self.is_struck(*spot)))
            .collect();
        let since = |at: Time| Some((at - hours.first()?.at).as_seconds_f64() / 3600.0);
        let length = hours.len() as f64;
        let mut bands = Vec::new();
        for (kind, span) in (0..).zip(&screen.spans) {
            let readable = self.reads_form(span.form);
            bands.extend(self.live_records(span.form).filter(|_| readable).filter_map(|spot| {
                let from = self.part(spot.record, span.from)?.time()?;
                let to = self.part(spot.record, span.to).and_then(|to| to.time());
                let (from, to) = (since(from)?, since(to.or((now - from < span.longest).then_some(now))?)?);
                let band = Band { label: span.label.clone(), kind, from: from.max(0.0), to: to.min(length) };
                (band.from < band.to).then_some(band)
            }));
        }
        HourlyPanel {
            time: form.fields[screen.time].id.clone(),
            day: hours.first().map(|hour| self.dating.day(hour.at.date_naive())),
            hours: (hours.iter())
                .map(|hour| Hour {
                    row: hour.id,
                    label: self.hour_label(*hour),
                    at: hour.at.to_rfc3339(),
                    future: hour.at > now + GRACE,
                })
                .collect(),
            trends: screen.trends.iter().map(|trend| self.trend(record, trend, &spots)).collect(),
            now: since(now).filter(|hours| (0.0..length).contains(hours)),
            fillable: self.fillings(&self.key(record), now).len() as u32,
            group,
            bands,
        }
    }

    fn trend(&self, record: usize, trend: &Trend, spots: &[Option<Spot>]) -> TrendLine {
        let (field, whole) = (&self.form_of(record).fields[trend.field], Spot::record(record));
        let limit = trend.limit.and_then(|rule| self.result(rule, whole));
        let wanted = if trend.above { std::cmp::Ordering::Greater } else { std::cmp::Ordering::Less };
        let point = |spot: &Option<Spot>| {
            let value = self.value(field, (*spot)?)?;
            let end = |field: usize| self.value(&self.form_of(record).fields[field], (*spot)?)?.float();
            let (target, amount) = (trend.target.and_then(|[low, high]| Some([end(low)?, end(high)?])), value.float()?);
            let beyond = limit.as_ref().is_some_and(|limit| value.order(limit) == Some(wanted))
                || target.is_some_and(|[low, high]| !(low..=high).contains(&amount));
            Some(TrendPoint { value: amount, beyond, target })
        };
        TrendLine {
            field: field.id.clone(),
            label: field.label.clone(),
            unit: field.unit().map(str::to_owned),
            points: spots.iter().map(point).collect(),
            limit: limit.and_then(|limit| limit.float()),
            above: trend.above,
            summary: self.say_all(&trend.summary, whole),
        }
    }
}
