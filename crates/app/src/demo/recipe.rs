//! A study's `demo.toml`: the stories of its synthetic subjects. `docs/demo.md` describes it.

use std::collections::BTreeMap;

use casebook_study::{Role, StudySource};
use chrono_tz::Tz;
use serde::Deserialize;

use crate::{ApiError, ErrorCode, Result};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Recipe {
    pub time_zone: Tz,
    #[serde(default)]
    pub variables: BTreeMap<String, String>,
    #[serde(rename = "story")]
    pub stories: Vec<Story>,
    #[serde(rename = "step")]
    pub steps: BTreeMap<String, Step>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Story {
    /// How long ago it began.
    pub ago: String,
    #[serde(default)]
    pub variables: BTreeMap<String, String>,
    pub steps: Vec<String>,
}

/// Filling in one form, once or at intervals.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    pub by: Role,
    pub form: String,
    /// Of several, the one that is open at the time.
    pub visits: Vec<String>,
    /// From the story's beginning.
    pub at: String,
    /// How long after `at` the form is finished.
    pub takes: Option<String>,
    pub times: Option<String>,
    pub every: Option<String>,
    #[serde(default)]
    pub unfinished: bool,
    #[serde(default)]
    pub values: Values,
    #[serde(default)]
    pub rows: Vec<Rows>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rows {
    pub group: String,
    /// From the step's time.
    pub at: Option<String>,
    pub times: Option<String>,
    pub every: Option<String>,
    pub values: Values,
}

pub type Values = BTreeMap<String, String>;

pub fn fault(cause: impl std::fmt::Display) -> ApiError {
    ErrorCode::StudyBroken.because(format!("demo.toml: {cause}"))
}

impl Recipe {
    pub fn of(id_or_folder: &str) -> Result<Self> {
        let text =
            StudySource::demo(id_or_folder)?.ok_or_else(|| fault("the study has no such file, so it has no demo"))?;
        toml::from_str(&text).map_err(fault)
    }
}
