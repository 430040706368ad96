//! The built-in list of terms, offered until NCI's own file is loaded.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use super::{Dictionary, OTHER, TermDefinition};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StarterFile {
    version: String,
    other: Grades,
    class: Vec<Class>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Class {
    name: String,
    other_name: Option<String>,
    #[serde(default)]
    terms: BTreeMap<String, Grades>,
}

type Grades = BTreeMap<String, String>;

static STARTER: LazyLock<Dictionary> = LazyLock::new(|| {
    let file: StarterFile = toml::from_str(include_str!("../../../../forms/common/ctcae-starter.toml"))
        .expect("the built-in starter list is well formed");
    let terms = file.class.iter().flat_map(|class| class.definitions(&file.other)).collect();
    Dictionary { version: file.version, starter: true, terms }
});

impl Dictionary {
    pub fn starter() -> &'static Dictionary {
        &STARTER
    }
}

impl Class {
    fn definitions(&self, general_scale: &Grades) -> Vec<TermDefinition> {
        let define = |name: &str, grades: &Grades| TermDefinition {
            name: name.to_owned(),
            organ_class: self.name.clone(),
            code: None,
            definition: None,
            grades: ["1", "2", "3", "4", "5"].map(|grade| grades.get(grade).cloned()),
        };
        let mut terms: Vec<_> = self.terms.iter().map(|(name, grades)| define(name, grades)).collect();
        if !terms.iter().any(TermDefinition::is_other) {
            let name = self.other_name.clone().unwrap_or_else(|| format!("{} - {OTHER}", self.name));
            terms.push(define(&name, general_scale));
        }
        terms
    }
}
