//! Units that can be typed in place of a field's own, and their conversion in exact decimals.

use rust_decimal::Decimal;
use unicode_normalization::UnicodeNormalization;

/// Far beyond any instrument, and short enough to read.
const KEPT_DECIMALS: u32 = 12;

/// Units of one quantity, each with its size in a unit common to the family.
const FAMILIES: [&[(&str, &str)]; 6] = [
    &[("mmHg", "133.322387415"), ("kPa", "1000"), ("cmH2O", "98.0665")],
    &[("ATA", "101.325"), ("kPa", "1"), ("bar", "100")],
    &[("kg", "1000"), ("g", "1"), ("lb", "453.59237")],
    &[("cm", "10"), ("mm", "1"), ("m", "1000"), ("in", "25.4")],
    &[("mL", "1"), ("L", "1000")],
    &[("mg/dL", "10"), ("g/L", "1000"), ("g/dL", "10000"), ("mg/L", "1")],
];

/// The amount in the field's own unit is `(typed + before) × times ÷ per + after`.
#[derive(Clone, Debug)]
pub(crate) struct Conversion {
    pub unit: String,
    before: Decimal,
    times: Decimal,
    per: Decimal,
    after: Decimal,
}

impl Conversion {
    pub fn scale(unit: &str, times: Decimal, per: Decimal) -> Self {
        Conversion { unit: unit.to_owned(), before: Decimal::ZERO, times, per, after: Decimal::ZERO }
    }

    /// The conversions into `own` that need no declaring.
    pub fn built_in(own: &str) -> Vec<Conversion> {
        let size = |text: &str| Decimal::from_str_exact(text).ok();
        if same_unit(own, "°C") && own.starts_with('°') {
            return vec![Conversion { before: (-32).into(), ..Conversion::scale("°F", 5.into(), 9.into()) }];
        }
        if same_unit(own, "°F") && own.starts_with('°') {
            return vec![Conversion { after: 32.into(), ..Conversion::scale("°C", 9.into(), 5.into()) }];
        }
        let in_family = FAMILIES.iter().find_map(|family| {
            let per = size(family.iter().find(|(unit, _)| same_unit(unit, own))?.1)?;
            let others = family.iter().filter(|(unit, _)| !same_unit(unit, own));
            others.map(|(unit, times)| Some(Conversion::scale(unit, size(times)?, per))).collect()
        });
        in_family.unwrap_or_default()
    }

    pub fn apply(&self, amount: Decimal) -> Option<Decimal> {
        let scaled = amount.checked_add(self.before)?.checked_mul(self.times)?.checked_div(self.per)?;
        Some(scaled.checked_add(self.after)?.round_dp(KEPT_DECIMALS).normalize())
    }
}

/// Case, spaces, degree signs and subscripts do not matter.
pub(super) fn same_unit(a: &str, b: &str) -> bool {
    fn letters(unit: &str) -> impl Iterator<Item = char> {
        let plain = unit.chars().filter(|c| *c != 'º').nfkc().filter(|c| !c.is_whitespace() && *c != '°');
        plain.flat_map(char::to_lowercase)
    }
    letters(a).eq(letters(b))
}
