//! The API's TypeScript types and its tables in `docs/api.md`, made from the Rust ones. A test keeps both current.

use std::collections::BTreeMap;

use casebook_ledger::to_json;
use ts_rs::{Config, TS, TypeVisitor};

use super::COMMANDS;
use crate::{Access, ApiError, ErrorCode};

/// The declarations of the types met so far, by name.
pub struct Types {
    config: Config,
    declarations: BTreeMap<String, String>,
}

impl Types {
    fn new() -> Self {
        Types { config: Config::new().with_large_int("number"), declarations: BTreeMap::new() }
    }

    /// Declares a type and all that it holds, and gives its name.
    pub(super) fn add<T: TS + 'static>(&mut self) -> String {
        self.visit::<T>();
        T::name(&self.config)
    }
}

impl TypeVisitor for Types {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if T::output_path().is_some() {
            let declaration = format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.config));
            if self.declarations.insert(T::ident(&self.config), declaration).is_some() {
                return;
            }
        }
        T::visit_generics(self);
        T::visit_dependencies(self);
    }
}

pub fn typescript() -> String {
    let mut types = Types::new();
    types.add::<ApiError>();
    let mut commands = String::new();
    for command in COMMANDS {
        let (arguments, reply) = (command.types)(&mut types);
        commands += &format!("  {}: {{ args: {arguments}; reply: {reply} }};\n", command.name);
    }
    let declarations: Vec<String> = types.declarations.into_values().collect();
    let text = format!(
        "// Generated from the Rust types. To renew it, run the tests with CASEBOOK_RENEW=1.\n\n\
         export type Commands = {{\n{commands}}};\n\n{}",
        declarations.join("\n")
    );
    text.lines().map(|line| line.trim_end().to_owned() + "\n").collect()
}

pub fn command_table() -> String {
    let mut table = "| Command | Arguments | Reply | For | Notes |\n|---|---|---|---|---|\n".to_owned();
    for command in COMMANDS {
        let (arguments, reply) = (command.types)(&mut Types::new());
        let who = command.access.map_or("anyone", Access::description);
        let (name, reply, summary) = (command.name, reply.replace('|', "\\|"), command.summary.trim());
        table += &format!("| `{name}` | `{arguments}` | `{reply}` | {who} | {summary} |\n");
    }
    table
}

pub fn error_table() -> String {
    let row = |(code, meaning): &(ErrorCode, &str)| format!("| `{}` | {meaning} |\n", to_json(code).trim_matches('"'));
    "| Code | Meaning |\n|---|---|\n".to_owned() + &ErrorCode::CATALOGUE.iter().map(row).collect::<String>()
}
