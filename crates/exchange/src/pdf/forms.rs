//! Forms as blocks: filled in, blank, and annotated.

use casebook_study::view::{FieldKind, FieldLayout, FormLayout, SectionLayout, SheetLine, SheetRow, SheetSection};

use super::{Block, Cell, Style, Table};

/// A group with more is printed a row at a time.
const MOST_COLUMNS: usize = 10;
const BLANK_ROWS: usize = 8;
const HOURS: usize = 24;

pub fn filled(sections: &[SheetSection]) -> Vec<Block> {
    let answer =
        |line: &SheetLine| line.notes.iter().fold(Cell::from(&line.text), |cell, note| cell.and(Style::Soft, note));
    let pairs = |row: &SheetRow| {
        let rows = row.lines.iter().map(|line| vec![Cell::from(&line.label), answer(line)]);
        Block::Table(Table::of(&[("", 1.0), ("", 1.0)], rows))
    };
    let name = |row: &SheetRow| if row.struck { format!("{} struck out", row.number) } else { row.number.to_string() };
    let mut blocks = Vec::new();
    for SheetSection { title, columns, rows } in sections {
        blocks.push(Block::Subheading(title.clone()));
        if columns.is_empty() {
            blocks.extend(rows.iter().map(pairs));
        } else if columns.len() > MOST_COLUMNS {
            blocks.extend(
                rows.iter().flat_map(|row| [Block::Text(Style::Soft, format!("Row {}", name(row))), pairs(row)]),
            );
        } else {
            let share = |(index, heading): (usize, &String)| {
                let lengths =
                    rows.iter().flat_map(|row| [&row.lines[index].text].into_iter().chain(&row.lines[index].notes));
                let word = heading.split(' ').map(|word| word.chars().count()).max().unwrap_or(0);
                (heading.clone(), lengths.map(|text| text.chars().count().min(30)).fold(word, usize::max) as f32 + 3.0)
            };
            let numbers = (String::new(), if rows.iter().any(|row| row.struck) { 8.0 } else { 4.0 });
            let cells = |row: &SheetRow| {
                [Cell::styled(Style::Soft, name(row))].into_iter().chain(row.lines.iter().map(answer)).collect()
            };
            let columns = [numbers].into_iter().chain(columns.iter().enumerate().map(share)).collect();
            blocks.push(Block::Table(Table { columns, rows: rows.iter().map(cells).collect(), is_blank: false }));
        }
    }
    blocks
}

fn opening(layout: &FormLayout, visits: &[&str]) -> Vec<Block> {
    let title = layout.number.as_ref().map_or(layout.title.clone(), |number| format!("{} ({number})", layout.title));
    let visits = (!visits.is_empty()).then(|| format!("Collected at: {}.", visits.join(", ")));
    let notes = visits.into_iter().chain(layout.help.clone()).map(|text| Block::Text(Style::Soft, text));
    [Block::Part(title)].into_iter().chain(notes).collect()
}

/// For writing on when no computer is to be had. `is_hourly` says which groups have a row for each hour.
pub fn blank(layout: &FormLayout, visits: &[&str], is_hourly: impl Fn(&str) -> bool) -> Vec<Block> {
    let by_hand =
        |columns: &[(&str, f32)], rows| Block::Table(Table { rows, is_blank: true, ..Table::of(columns, []) });
    let boxes = |labels: [&str; 3]| {
        by_hand(&[("", 1.0); 3], vec![labels.map(|it| Cell::styled(Style::Soft, it).and(Style::Plain, " ")).into()])
    };
    let mut blocks = opening(layout, visits);
    blocks.push(boxes(["Subject number", "Visit", "Date"]));
    for section in &layout.sections {
        let fields: Vec<&FieldLayout> =
            section.fields.iter().filter(|field| !field.computed && !field.retired).collect();
        if fields.is_empty() {
            continue;
        }
        blocks.push(Block::Subheading(section.title.clone()));
        let notes = section.asked.iter().map(|it| in_words(it, layout)).chain(section.help.clone());
        blocks.extend(notes.map(|text| Block::Text(Style::Soft, text)));
        if section.rows.is_some() && fields.len() <= MOST_COLUMNS && fields.iter().all(|it| it.choices.is_empty()) {
            let headings: Vec<String> = fields.iter().map(|field| field.heading()).collect();
            let columns: Vec<(&str, f32)> = headings.iter().map(|heading| (heading.as_str(), 1.0)).collect();
            blocks.push(by_hand(&columns, vec![Vec::new(); if is_hourly(&section.id) { HOURS } else { BLANK_ROWS }]));
            continue;
        }
        let line = |field: &&FieldLayout| {
            let notes = field.asked.iter().map(|it| in_words(it, layout)).chain(field.help.clone());
            vec![notes.fold(Cell::from(&field.label), |cell, note| cell.and(Style::Soft, note)), space_for(field)]
        };
        let further =
            section.rows.iter().map(|rows| format!("Use a further copy of this page for each {}.", rows.noun));
        blocks.extend(further.map(|text| Block::Text(Style::Soft, text)));
        blocks.push(by_hand(&[("", 1.0), ("", 1.0)], fields.iter().map(line).collect()));
    }
    blocks.push(boxes(["Filled in by", "Signature", "Entered in Casebook by, and on"]));
    blocks
}

fn space_for(field: &FieldLayout) -> Cell {
    let ticks =
        |between| field.choices.iter().map(|choice| format!("☐ {}", choice.label)).collect::<Vec<_>>().join(between);
    let hint = |text: &str| Cell::styled(Style::Soft, text);
    match field.kind {
        FieldKind::YesNo => ticks("      ").into(),
        FieldKind::Choice => ticks("\n").into(),
        FieldKind::Choices => hint("Tick all that apply.").and(Style::Plain, ticks("\n")),
        FieldKind::Grade => "☐ 1      ☐ 2      ☐ 3      ☐ 4      ☐ 5".into(),
        FieldKind::Date => hint("DD MMM YYYY\n"),
        FieldKind::Time => hint("DD MMM YYYY, HH:MM\n"),
        FieldKind::LongText => "\n\n\n\n".into(),
        _ => hint(field.unit.as_deref().unwrap_or_default()),
    }
}

/// Branching with labels in place of the form's own names and codes.
fn in_words(asked: &str, layout: &FormLayout) -> String {
    let fields = || layout.sections.iter().flat_map(|section| &section.fields);
    let (mut words, mut last) = (String::from("Only "), None);
    for piece in asked.split_inclusive(|it: char| !it.is_alphanumeric() && !"_.'".contains(it)) {
        let name = piece.trim_end_matches(|it: char| !it.is_alphanumeric() && it != '\'');
        let field = fields().find(|field| field.id == name);
        last = field.or(last);
        let choice =
            last.and_then(|field: &FieldLayout| field.choices.iter().find(|it| format!("'{}'", it.code) == name));
        words += &match field.map(|it| &it.label).or(choice.map(|it| &it.label)) {
            Some(label) => format!("“{label}”{}", &piece[name.len()..]),
            None => piece.replace('_', " "),
        };
    }
    [("Only unless ", "Not if "), (" == ", " is "), (" != ", " is not "), (" in [", " is one of "), ("]", "")]
        .iter()
        .fold(words, |words, (from, to)| words.replace(from, to))
}

/// With the names and codes that exports use.
pub fn annotated(layout: &FormLayout, visits: &[&str]) -> Vec<Block> {
    let line = |field: &FieldLayout| {
        let kind = match field.kind {
            FieldKind::YesNo | FieldKind::Choice => "One code",
            FieldKind::Choices => "Any of the codes",
            FieldKind::Number => "Number",
            FieldKind::Text | FieldKind::LongText => "Text",
            FieldKind::Date => "Date",
            FieldKind::Time => "Date and time",
            FieldKind::Duration => "Duration",
            FieldKind::Term => "CTCAE term",
            FieldKind::Grade => "CTCAE grade",
        };
        let flags = [
            (field.required, "required"),
            (field.computed, "worked out"),
            (field.identifying, "stays at the site"),
            (field.retired, "retired"),
        ];
        let flags = field.unit.as_deref().into_iter().chain(flags.into_iter().filter(|it| it.0).map(|it| it.1));
        let codes: Vec<String> =
            field.choices.iter().map(|choice| format!("{} = {}", choice.code, choice.label)).collect();
        vec![
            Cell::from(&field.label)
                .and(Style::Soft, field.asked.as_ref().map(|it| format!("Asked {it}")).unwrap_or_default()),
            Cell::styled(Style::Strong, &field.id),
            Cell::styled(Style::Soft, [kind].into_iter().chain(flags).collect::<Vec<_>>().join(", "))
                .and(Style::Plain, codes.join("\n")),
        ]
    };
    let section = |section: &SectionLayout| {
        let group = section.rows.as_ref().map(|_| format!(" (rows of the group {})", section.id)).unwrap_or_default();
        let asked = section.asked.iter().map(|it| Block::Text(Style::Soft, format!("Asked {it}")));
        let table =
            Table::of(&[("Question", 4.0), ("Variable", 3.0), ("Values", 5.0)], section.fields.iter().map(line));
        [Block::Subheading(section.title.clone() + &group)]
            .into_iter()
            .chain(asked)
            .chain([Block::Table(table)])
            .collect::<Vec<_>>()
    };
    let mut blocks = opening(layout, visits);
    blocks.push(Block::Text(Style::Strong, format!("Form: {}", layout.id)));
    blocks.extend(layout.sections.iter().flat_map(section));
    blocks
}
