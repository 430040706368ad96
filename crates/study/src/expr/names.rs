//! Finds what the names in an expression stand for: fields, definitions, records and sets of rows.

use super::check::{Checker, Scope, Typed};
use super::parse::{Node, Syntax};
use super::{Expr, Items, Momentary, Records, Reference, Refusal, Type, Whose};
use crate::faults::suggest;
use crate::model::{FieldRef, Home, Reach, Source};

type Part<'a> = (&'a str, usize);

impl Checker<'_> {
    pub fn name(&mut self, parts: &[Part<'_>]) -> Typed {
        if let [(word, at)] = parts
            && self.in_scope(word).is_none()
            && let Some(definition) = self.context.definitions.iter().find(|definition| definition.id == *word)
        {
            let result = self.lean_on(definition.rule, *at)?;
            return Ok(match self.context.earlier[definition.rule.0].as_ref().and_then(|it| it.momentary) {
                Some(_) => (self.momentary(Momentary::Definition(definition.rule), *at), result),
                None => (Expr::Definition(definition.rule), result),
            });
        }
        // Inside a function that runs over time, a series comes before a field of the same name.
        if let [(word, at)] = parts
            && (self.sweeping || self.in_scope(word).is_none())
            && let Some(series) = self.study.series_index(word)
        {
            self.read(Source::Series(series), Reach::Everywhere, *at);
            return Ok((self.momentary(Momentary::Held(series), *at), Type::Number));
        }
        let reference = self.reference(parts)?;
        Ok((Expr::Field(reference), self.study.field(reference.field).kind.result()))
    }

    pub fn field_argument(&mut self, node: &Node<'_>) -> Result<Reference, Refusal> {
        self.reference(parts(node, "the name of a field")?)
    }

    /// `form` or `visit.form`, and the form's index.
    pub fn record_argument(&self, node: &Node<'_>) -> Result<(Whose, usize), Refusal> {
        match parts(node, "the name of a form")? {
            [form] => self.record(None, *form),
            [visit, form] => self.record(Some(*visit), *form),
            _ => Err(node.refuse("a form is named as `form` or `visit.form`")),
        }
    }

    /// What an aggregate runs over, and the scope of each item.
    pub fn items(&mut self, node: &Node<'_>) -> Result<(Items, Scope), Refusal> {
        let parts = parts(node, "the name of a form or of a group of rows")?;
        let (items, scope) = match self.own_rows(parts) {
            Some(found) => found,
            None => self.other_items(node, parts)?,
        };
        if let Some(group) = scope.group {
            self.read(Source::Rows { form: scope.form, group }, scope.reach, node.at);
        }
        if !matches!(items.records, Records::Scope(_)) && self.study.forms[scope.form].repeats() {
            self.read(Source::Repeats { form: scope.form }, Reach::Everywhere, node.at);
        }
        Ok((items, scope))
    }

    fn own_rows(&self, parts: &[Part<'_>]) -> Option<(Items, Scope)> {
        let [(word, _)] = parts else { return None };
        self.scopes.iter().rev().enumerate().find_map(|(outwards, scope)| {
            let group = Some(self.study.forms[scope.form].group(word)?);
            let rows = Scope { form: scope.form, group, reach: scope.reach.max(Reach::Record) };
            Some((Items { records: Records::Scope(outwards), group }, rows))
        })
    }

    fn other_items(&self, node: &Node<'_>, parts: &[Part<'_>]) -> Result<(Items, Scope), Refusal> {
        let is_form = |(word, _): &Part<'_>| self.study.form_ids.contains_key(*word);
        let (visit, form, group) = match parts {
            [form] if !is_form(form) => {
                let groups = self.scopes.iter().flat_map(|scope| self.groups(scope.form));
                let hint = suggest(form.0, groups.chain(self.form_names()));
                return Err(node.refuse(format!("there is no form or group of rows `{}`{hint}", form.0)));
            }
            [form] => (None, form, None),
            [form, group] if is_form(form) && !is_form(group) => (None, form, Some(group)),
            [visit, form] => (Some(visit), form, None),
            [visit, form, group] => (Some(visit), form, Some(group)),
            _ => return Err(node.refuse("rows are named as `group`, `form.group` or `visit.form.group`")),
        };
        let form = self.form(*form)?;
        let records = match visit {
            Some(visit) => Records::Slot(self.slot(*visit, form)?),
            None => Records::Form(form),
        };
        let group = group.map(|(word, at)| {
            let missing = || format!("there is no group of rows `{word}`{}", suggest(word, self.groups(form)));
            self.study.forms[form].group(word).ok_or_else(|| Refusal::At(*at, missing()))
        });
        let group = group.transpose()?;
        Ok((Items { records, group }, Scope { form, group, reach: Reach::Everywhere }))
    }

    fn reference(&mut self, parts: &[Part<'_>]) -> Result<Reference, Refusal> {
        let at = parts[0].1;
        let (whose, field) = match parts {
            [(word, _)] => self.in_scope(word).ok_or_else(|| self.not_in_scope(word, at))?,
            [("this", _), field] => {
                let Home::Form { form, group } = self.home else {
                    return Err(Refusal::At(at, "`this` has a meaning only inside a form".to_owned()));
                };
                (Whose::Scope(self.scopes.len() - 1), self.field(form, group, *field)?)
            }
            [form, field] => {
                let (whose, form) = self.record(None, *form)?;
                (whose, self.field(form, None, *field)?)
            }
            [visit, form, field] => {
                let (whose, form) = self.record(Some(*visit), *form)?;
                (whose, self.field(form, None, *field)?)
            }
            _ => return Err(Refusal::At(at, "a field is named as `field`, `form.field` or `visit.form.field`".into())),
        };
        if self.context.faulty_fields.contains(&field) {
            return Err(Refusal::Reported);
        }
        let reach = match whose {
            Whose::Scope(outwards) => self.scopes[self.scopes.len() - 1 - outwards].reach,
            _ => Reach::Everywhere,
        };
        let in_row = self.study.field(field).group.is_some();
        self.read(Source::Field(field), if in_row { reach } else { reach.max(Reach::Record) }, at);
        Ok(Reference { whose, field })
    }

    fn in_scope(&self, word: &str) -> Option<(Whose, FieldRef)> {
        self.scopes.iter().rev().enumerate().find_map(|(outwards, scope)| {
            let form = &self.study.forms[scope.form];
            let field = *form.field_ids.get(word)?;
            let in_reach = form.fields[field].group.is_none_or(|group| Some(group) == scope.group);
            in_reach.then_some((Whose::Scope(outwards), FieldRef { form: scope.form, field }))
        })
    }

    fn not_in_scope(&self, word: &str, at: usize) -> Refusal {
        let forms = || self.scopes.iter().map(|scope| &self.study.forms[scope.form]);
        if let Some(scope) = self.scopes.iter().find(|scope| self.study.forms[scope.form].field(word).is_some())
            && let Err(refusal) = self.field(scope.form, None, (word, at))
        {
            return refusal;
        }
        let fields = forms().flat_map(|form| &form.fields).map(|field| field.id.as_str());
        let definitions = self.context.definitions.iter().map(|definition| definition.id.as_str());
        let hint = match self.study.forms.iter().find(|form| form.field(word).is_some()) {
            Some(form) => format!("; did you mean `{}.{word}`?", form.id),
            None => suggest(word, fields.chain(definitions)),
        };
        Refusal::At(at, format!("there is no field or definition `{word}`{hint}"))
    }

    /// A field outside rows, or one in the rows of `group`.
    fn field(&self, form: usize, group: Option<usize>, (word, at): Part<'_>) -> Result<FieldRef, Refusal> {
        let owner = &self.study.forms[form];
        let Some(&field) = owner.field_ids.get(word) else {
            let hint = suggest(word, owner.fields.iter().map(|field| field.id.as_str()));
            return Err(Refusal::At(at, format!("the form has no field `{word}`{hint}")));
        };
        match owner.fields[field].group {
            Some(own) if Some(own) != group => {
                let rows = &owner.sections[own].id;
                Err(Refusal::At(
                    at,
                    format!("`{word}` has a value in each row; sum them up, as in `max({rows}, {word})`"),
                ))
            }
            _ => Ok(FieldRef { form, field }),
        }
    }

    /// The one record that a form's name stands for.
    fn record(&self, visit: Option<Part<'_>>, (word, at): Part<'_>) -> Result<(Whose, usize), Refusal> {
        let index = self.form((word, at))?;
        let form = &self.study.forms[index];
        if form.repeats() {
            return Err(Refusal::At(at, format!("`{word}` repeats; pick from its repeats, as in `last({word}, …)`")));
        }
        let same_visit = || {
            self.scopes.iter().rev().enumerate().find_map(|(scope, own)| {
                let mut visits = self.study.forms[own.form].slots.iter().zip(&form.slots);
                let always = visits.all(|(own, other)| own.is_none() || other.is_some());
                always.then_some(Whose::SameVisit { scope, form: index })
            })
        };
        let whose = match visit {
            Some(visit) => Some(Whose::Slot(self.slot(visit, index)?)),
            None => self.study.single_slot(form).map(Whose::Slot).or_else(same_visit),
        };
        let unclear = || Refusal::At(at, format!("`{word}` is collected at several visits; write `visit.{word}`"));
        Ok((whose.ok_or_else(unclear)?, index))
    }

    fn form(&self, (word, at): Part<'_>) -> Result<usize, Refusal> {
        match self.study.form_ids.get(word) {
            Some(form) if self.context.faulty_forms.contains(form) => Err(Refusal::Reported),
            Some(form) => Ok(*form),
            None => Err(Refusal::At(at, format!("there is no form `{word}`{}", suggest(word, self.form_names())))),
        }
    }

    fn slot(&self, (word, at): Part<'_>, form: usize) -> Result<usize, Refusal> {
        let Some(visit) = self.study.visit(word) else {
            let hint = suggest(word, self.study.visits.iter().map(|visit| visit.id.as_str()));
            return Err(Refusal::At(at, format!("there is no visit `{word}`{hint}")));
        };
        let form = &self.study.forms[form];
        form.slots[visit].ok_or_else(|| Refusal::At(at, format!("`{}` is not collected at `{word}`", form.id)))
    }

    fn form_names(&self) -> impl Iterator<Item = &str> {
        self.study.forms.iter().map(|form| form.id.as_str())
    }

    fn groups(&self, form: usize) -> impl Iterator<Item = &str> {
        let groups = self.study.forms[form].sections.iter().filter(|section| section.rows.is_some());
        groups.map(|section| section.id.as_str())
    }
}

pub(super) fn parts<'n, 'a>(node: &'n Node<'a>, wanted: &str) -> Result<&'n [Part<'a>], Refusal> {
    match &node.syntax {
        Syntax::Name(parts) => Ok(parts),
        _ => Err(node.refuse(format!("expected {wanted} here"))),
    }
}
