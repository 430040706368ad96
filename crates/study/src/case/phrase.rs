//! Says a study's phrases for one subject, and how a computed value was reached.

use super::Case;
use super::evaluate::Scope;
use super::sheet::Spot;
use crate::model::{Field, Phrase, Piece};

impl Case {
    /// Nothing if it does not apply, or holds a value that is unknown or not the viewer's to read.
    pub(super) fn say(&self, phrase: &Phrase, spot: Spot) -> Option<String> {
        if phrase.when.is_some_and(|when| !self.reads_rule(when) || !self.holds(when, spot)) {
            return None;
        }
        phrase.pieces.iter().map(|piece| self.piece(piece, spot)).collect()
    }

    pub(super) fn say_all(&self, phrases: &[Phrase], spot: Spot) -> Vec<String> {
        phrases.iter().filter_map(|phrase| self.say(phrase, spot)).collect()
    }

    /// For a title, which must be said whatever is lacking.
    pub(super) fn say_anyway(&self, phrase: &Phrase, spot: Spot) -> String {
        phrase.pieces.iter().map(|piece| self.piece(piece, spot).unwrap_or_else(|| "…".to_owned())).collect()
    }

    fn piece(&self, piece: &Piece, spot: Spot) -> Option<String> {
        match piece {
            Piece::Words(words) => Some(words.clone()),
            Piece::Value(rule) if self.reads_rule(*rule) => {
                Some(self.rule_text(*rule, spot)).filter(|it| !it.is_empty())
            }
            Piece::Value(_) => None,
        }
    }

    /// The steps of the scale that it calls, and then the study's own words.
    pub(super) fn working(&self, field: &Field, spot: Spot) -> Vec<String> {
        let call = field.compute.and_then(|rule| self.study.rules[rule.0].expr.scale());
        let worked = call.and_then(|(scale, arguments)| {
            scale.work(&arguments.iter().map(|it| self.evaluate(it, &Scope::of(spot))).collect::<Vec<_>>())
        });
        worked.into_iter().flat_map(|worked| worked.steps).chain(self.say_all(&field.working, spot)).collect()
    }
}
