//! A treatment's pressure profile, beside the planned one.

use casebook_study::view::{DivePanel, ProfilePoint};

use super::flow::{Flow, LEFT, RIGHT, SMALL};
use super::page::Pen;

const PLOT_HEIGHT: f32 = 130.0;
const MOST_TICKS: f64 = 10.0;

pub struct Chart {
    planned: Vec<ProfilePoint>,
    actual: Vec<ProfilePoint>,
    /// In minutes from the start.
    readings: Vec<f64>,
}

impl Chart {
    pub fn of(panel: &DivePanel) -> Option<Self> {
        let chart =
            Chart { planned: panel.planned.clone(), actual: panel.actual.clone(), readings: panel.readings.clone() };
        (chart.planned.len() + chart.actual.len() > 1).then_some(chart)
    }

    pub(super) fn draw(&self, flow: &mut Flow) {
        flow.reserve(PLOT_HEIGHT + 50.0);
        let (left, top) = (LEFT + 40.0, flow.y() + 12.0);
        let points = || self.planned.iter().chain(&self.actual);
        // Each axis has a round step, and ends on one.
        let axis = |most: f64, least_step: f64| {
            let step = (most / MOST_TICKS / least_step).ceil().max(1.0) * least_step;
            (step, (most / step).ceil().max(1.0))
        };
        let (minutes, across) = axis(points().map(|it| it.minute).fold(0.0, f64::max), 15.0);
        let (atmospheres, up) = axis(points().map(|it| it.ata - 1.0).fold(0.0, f64::max), 0.5);
        let x = |minute: f64| left + (minute / (minutes * across)).clamp(0.0, 1.0) as f32 * (RIGHT - left - 8.0);
        let y = |ata: f64| top + PLOT_HEIGHT * (1.0 - ((ata - 1.0) / (atmospheres * up)).clamp(0.0, 1.0) as f32);
        for ata in (0..=up as u32).map(|tick| 1.0 + f64::from(tick) * atmospheres) {
            flow.page.stroke(Pen::Faint, &[(left, y(ata)), (x(f64::MAX), y(ata))]);
            flow.label(&format!("{ata:.1} ATA"), (left - 5.0, y(ata) + SMALL / 3.0), 1.0);
        }
        for minute in (0..=across as u32).map(|tick| f64::from(tick) * minutes) {
            flow.label(&format!("{minute} min"), (x(minute), y(1.0) + 15.0), 0.5);
        }
        for minute in &self.readings {
            flow.page.stroke(Pen::Bold, &[(x(*minute), y(1.0) + 1.0), (x(*minute), y(1.0) + 6.0)]);
        }
        for (pen, profile) in
            [(Pen::Dashed, &self.planned), (Pen::Bold, &self.actual)].into_iter().filter(|it| it.1.len() > 1)
        {
            flow.page.stroke(pen, &profile.iter().map(|it| (x(it.minute), y(it.ata))).collect::<Vec<_>>());
        }
        flow.label("Solid: as given. Dashed: as planned. Ticks: readings.", (left, y(1.0) + 28.0), 0.0);
        flow.advance(PLOT_HEIGHT + 46.0);
    }
}
