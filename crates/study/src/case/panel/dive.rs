//! A treatment as it runs: its phases, its pressure profile against the plan, the next reading and the oxygen dose.

use casebook_scores::oxygen::{Treatment, segment_dose};
use chrono::TimeDelta;

use crate::case::sheet::Spot;
use crate::model::{DiveScreen, Screen};
use crate::typed::GRACE;
use crate::view::{Attendance, Deadline, DivePanel, Phase, ProfilePoint, Running, Stop};
use crate::words::Unit;
use crate::{Case, Time};

const SURFACE_ATA: f64 = 1.0;
/// A log that stops for longer than this is being copied from paper or was left unfinished. It is not under way.
const LONGEST_PHASE: TimeDelta = TimeDelta::hours(12);

// The marks that the phase times set, as indices into `DiveScreen::phases`.
const COMPRESSION: usize = 0;
const AT_PRESSURE: usize = 1;
const DECOMPRESSION: usize = 2;
const SURFACED: usize = 3;
const NORMOBARIC: usize = 4;

struct Plan {
    ata: Option<f64>,
    ramp: Option<f64>,
    at_pressure: Option<f64>,
    normobaric: Option<f64>,
}

/// The phase times that have been logged, up to the first gap or step backwards.
struct Marks(Vec<(usize, Time)>);

impl Case {
    /// The treatments that are under way, among the forms that the viewer reads.
    pub fn running(&self, now: Time) -> Vec<Running> {
        let mut running = Vec::new();
        for (index, form) in self.readable_forms() {
            let Some(Screen::Dive(screen)) = &form.screen else { continue };
            let open =
                self.live_records(index).map(|spot| spot.record).filter(|it| self.records[*it].completed.is_none());
            let panels = open.map(|record| (record, self.dive_panel(record, screen, now)));
            running.extend(panels.filter(|(_, panel)| panel.running).map(|(record, panel)| Running {
                record: self.key(record),
                title: self.title(record),
                phase: panel.current,
                reading: panel.next_reading,
                reading_minutes: screen.reading_minutes as u32,
                attendant: panel.attendance.and_then(|attendance| attendance.attendant),
            }));
        }
        running
    }

    pub(super) fn dive_panel(&self, record: usize, screen: &DiveScreen, now: Time) -> DivePanel {
        let (form, spot) = (self.form_of(record), Spot::record(record));
        let float = |field| self.part(record, field)?.float();
        let plan = Plan {
            ata: float(screen.planned_pressure),
            ramp: float(screen.planned_ramp),
            at_pressure: float(screen.planned_at_pressure),
            normobaric: float(screen.planned_normobaric),
        };
        let phases = screen.phases.iter().map(|field| &form.fields[*field]).enumerate();
        let phases: Vec<_> = phases.filter(|(_, field)| self.is_shown(field, spot)).collect();
        let next = phases.iter().find(|(_, field)| !self.stored(field, spot).is_some_and(|it| it.is_answered()));
        let waived = next.is_some_and(|(mark, field)| *mark == NORMOBARIC && !self.is_required(field, spot));
        let next = next.map(|(mark, _)| *mark);
        let marks = Marks::new(phases.iter().map(|(mark, field)| Some((*mark, self.value(field, spot)?.time()?))));

        // The phase that began at the last mark, if nothing after it has been logged and it began recently.
        let open = !self.is_struck(spot) && self.records[record].completed.is_none() && next.is_some() && !waived;
        let rest_blank = phases[marks.0.len()..].iter().all(|(_, field)| self.value(field, spot).is_none());
        let is_recent = |at: Time| !self.is_ahead(at - GRACE, now) && !self.is_past(at + LONGEST_PHASE, now);
        let under_way = marks.0.last().copied().filter(|(_, at)| open && rest_blank && is_recent(*at));

        // The plan stands in for the pressure only in the live picture. The form's dose needs the measured one.
        let ata = float(screen.pressure).or(plan.ata.filter(|_| under_way.is_some()));
        let (actual, dose_so_far) = marks.profile(ata, &plan, under_way.map(|_| now));
        let dose = if under_way.is_some() { dose_so_far } else { float(screen.dose) };
        let others = self.live_records(self.study.slots[self.records[record].slot].form).filter(|other| *other != spot);
        let doses = others.filter_map(|other| self.part(other.record, screen.dose)?.float());

        let reading_time = &form.fields[screen.reading_time];
        let rows = self.live_rows(record, reading_time.section);
        let readings: Vec<Time> = rows.filter_map(|row| self.value(reading_time, row)?.time()).collect();
        let throughout = screen.normobaric_readings.and_then(|field| self.part(record, field)?.yes()) == Some(true);
        let reads_now = under_way.is_some_and(|(mark, _)| mark < SURFACED || throughout);
        let next_reading = marks.start().filter(|_| reads_now).map(|start| {
            let due = readings.iter().copied().fold(start, Time::max) + TimeDelta::minutes(screen.reading_minutes);
            self.deadline("Next reading", due, &reading_time.protocol)
        });
        DivePanel {
            phases: (phases.iter())
                .map(|(mark, field)| Phase {
                    field: field.id.clone(),
                    label: field.label.clone(),
                    next: next == Some(*mark),
                })
                .collect(),
            running: under_way.is_some(),
            current: under_way.and_then(|(mark, began)| self.current_phase(mark, began, &plan)),
            planned: plan.profile(),
            actual,
            readings: readings.iter().filter_map(|at| marks.minute(*at)).collect(),
            reading_group: form.sections[reading_time.section].id.clone(),
            reading_time: reading_time.id.clone(),
            next_reading,
            dose,
            planned_dose: plan.treatment().and_then(|treatment| treatment.dose().ok()),
            total_dose: doses.chain(dose.filter(|_| !self.is_struck(spot))).reduce(|sum, dose| sum + dose),
            stop: (screen.stop.iter().filter(|_| under_way.is_some()))
                .find(|(field, code)| self.part(record, *field).is_none_or(|status| status.code() != Some(code)))
                .map(|(field, code)| Stop { field: form.fields[*field].id.clone(), code: code.clone() }),
            other_dose: screen.other_dose.and_then(float),
            attendance: screen.attendance.map(|(time, name)| self.attendance(record, time, name)),
        }
    }

    fn attendance(&self, record: usize, time: usize, name: usize) -> Attendance {
        let form = self.form_of(record);
        let (time, name) = (&form.fields[time], &form.fields[name]);
        let names = self.live_rows(record, name.section).map(|row| self.field_text(name, row, Unit::Always));
        Attendance {
            attendant: names.filter(|name| !name.is_empty()).last(),
            group: form.sections[name.section].id.clone(),
            time: time.id.clone(),
            name: name.id.clone(),
        }
    }

    fn current_phase(&self, mark: usize, began: Time, plan: &Plan) -> Option<Deadline> {
        let (label, minutes) = match mark {
            COMPRESSION => ("Compression", plan.ramp),
            AT_PRESSURE => ("At pressure", plan.at_pressure),
            DECOMPRESSION => ("Decompression", plan.ramp),
            NORMOBARIC => ("Normobaric oxygen", plan.normobaric),
            _ => return Some(self.deadline("Start normobaric oxygen", began, &None)),
        };
        let length = TimeDelta::try_seconds((minutes.filter(|minutes| *minutes > 0.0)? * 60.0).round() as i64)?;
        Some(self.deadline(label, began + Some(length).filter(|length| length.num_days() < 7)?, &None))
    }
}

impl Plan {
    fn treatment(&self) -> Option<Treatment> {
        Some(Treatment {
            ata: self.ata?,
            compression_min: self.ramp?,
            at_pressure_min: self.at_pressure?,
            decompression_min: self.ramp?,
            normobaric_min: self.normobaric?,
        })
    }

    fn profile(&self) -> Vec<ProfilePoint> {
        let Some(plan) = self.treatment() else { return Vec::new() };
        let phases = [
            (plan.compression_min, plan.ata),
            (plan.at_pressure_min, plan.ata),
            (plan.decompression_min, SURFACE_ATA),
            (plan.normobaric_min, SURFACE_ATA),
        ];
        let mut points = vec![ProfilePoint { minute: 0.0, ata: SURFACE_ATA }];
        let mut minute = 0.0;
        for (length, ata) in phases.into_iter().filter(|(length, _)| *length > 0.0) {
            minute += length;
            points.push(ProfilePoint { minute, ata });
        }
        points
    }
}

impl Marks {
    fn new(times: impl Iterator<Item = Option<(usize, Time)>>) -> Self {
        let mut marks: Vec<(usize, Time)> = Vec::new();
        for (mark, at) in times.map_while(|time| time) {
            if marks.last().is_some_and(|(_, last)| at < *last) {
                break;
            }
            marks.push((mark, at));
        }
        Marks(marks)
    }

    fn start(&self) -> Option<Time> {
        self.0.first().map(|(_, at)| *at)
    }

    fn minute(&self, at: Time) -> Option<f64> {
        Some((at - self.start()?).as_seconds_f64() / 60.0)
    }

    /// The pressure over time and its dose, carried on to `now` if the treatment is under way.
    fn profile(&self, ata: Option<f64>, plan: &Plan, now: Option<Time>) -> (Vec<ProfilePoint>, Option<f64>) {
        // Each point with the mark of the phase that follows it.
        let mut points = Vec::new();
        for (mark, at) in &self.0 {
            let level = if matches!(*mark, AT_PRESSURE | DECOMPRESSION) { ata } else { Some(SURFACE_ATA) };
            let Some((minute, ata)) = self.minute(*at).zip(level) else { return (Vec::new(), None) };
            points.push((*mark, ProfilePoint { minute, ata }));
        }
        if let Some((&(mark, last), minute)) = points.last().zip(now.and_then(|now| self.minute(now)))
            && minute > last.minute
        {
            let target = match mark {
                COMPRESSION => ata.unwrap_or(SURFACE_ATA),
                DECOMPRESSION => SURFACE_ATA,
                _ => last.ata,
            };
            // A ramp is drawn at the planned rate until its end is logged.
            let ramp = plan.ramp.filter(|ramp| *ramp > 0.0).unwrap_or(minute - last.minute);
            let share = (minute - last.minute) / ramp;
            if share > 1.0 && target != last.ata {
                points.push((mark, ProfilePoint { minute: last.minute + ramp, ata: target }));
            }
            points.push((mark, ProfilePoint { minute, ata: last.ata + (target - last.ata) * share.min(1.0) }));
        }
        let breathing = points.windows(2).filter(|pair| pair[0].0 != SURFACED);
        let doses =
            breathing.map(|pair| segment_dose(pair[0].1.ata, pair[1].1.ata, pair[1].1.minute - pair[0].1.minute));
        let dose = doses.fold(0.0, |sum, dose| sum + dose);
        (points.into_iter().map(|(_, point)| point).collect(), Some(dose))
    }
}
