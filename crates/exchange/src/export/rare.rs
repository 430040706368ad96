//! The combinations of traits that so few subjects share that they could single one out.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use super::Subject;
use super::guard::Guard;
use super::table::{Column, Kind, Tables};

/// A combination is rare if fewer than this have it.
const CROWD: usize = 5;
const UNKNOWN: &str = "(unknown)";

/// Each subject's id, and their traits by name.
#[derive(Default)]
pub struct Traits(Vec<(String, BTreeMap<String, String>)>);

impl Traits {
    pub fn add(&mut self, Subject { number, case, .. }: &Subject, guard: &Guard) {
        self.0.push((number.to_string(), case.traits(&|form, field| guard.is_left_out(form, field))));
    }

    /// Lists a combination only if no part of it is rare by itself.
    pub fn report(self, tables: &mut Tables, notes: &mut Vec<String>) -> io::Result<()> {
        let columns = vec![
            Column::new("combination", "Traits and their values", Kind::Text),
            Column::new("count", "Subjects who have it", Kind::Number),
            Column::new("subjects", "Their ids", Kind::Text),
        ];
        let table = tables.add("rare_combinations", "Combinations that could single a subject out", columns);
        let names: BTreeSet<&String> = self.0.iter().flat_map(|(_, traits)| traits.keys()).collect();
        // A set of traits is a bit for each. Two versions of a study can have more than one may.
        let mut sets: Vec<u32> = (1..1 << names.len().min(16)).collect();
        sets.sort_by_key(|set| set.count_ones());
        let mut rare_in = vec![Vec::<u32>::new(); self.0.len()];
        for set in sets {
            let chosen: Vec<&String> =
                names.iter().zip(0..16).filter(|(_, bit)| set >> bit & 1 == 1).map(|it| *it.0).collect();
            let mut groups = BTreeMap::<Vec<&str>, Vec<usize>>::new();
            for (index, (_, traits)) in self.0.iter().enumerate() {
                let value =
                    |name: &&String| traits.get(*name).filter(|it| !it.is_empty()).map_or(UNKNOWN, String::as_str);
                groups.entry(chosen.iter().map(value).collect()).or_default().push(index);
            }
            for (values, members) in groups.into_iter().filter(|(_, members)| members.len() < CROWD) {
                if rare_in[members[0]].iter().any(|part| part & set == *part) {
                    continue;
                }
                members.iter().for_each(|member| rare_in[*member].push(set));
                let pairs: Vec<_> = chosen.iter().zip(values).map(|(name, value)| format!("{name}: {value}")).collect();
                let ids: Vec<&str> = members.iter().map(|member| self.0[*member].0.as_str()).collect();
                tables.push(table, [pairs.join("; "), members.len().to_string(), ids.join(" ")])?;
            }
        }
        let count = rare_in.iter().filter(|sets| !sets.is_empty()).count();
        if names.is_empty() && !self.0.is_empty() {
            notes.push("The study names no traits, so no rare combinations were looked for.".to_owned());
        } else if count > 0 {
            notes.push(format!(
                "Subjects with a rare combination of traits: {count}. Read the report before you publish."
            ));
        }
        Ok(())
    }
}
