//! Where a case keeps its answers, and beside them the results that it has worked out.

use std::cell::RefCell;

use crate::expr::Datum;
use crate::{Answer, Cell, Presence, RepeatId, Term, Time, Value};

/// A record, or a row of one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Spot {
    pub record: usize,
    pub row: Option<usize>,
}

pub(super) struct Record {
    pub slot: usize,
    pub repeat: Option<RepeatId>,
    /// A repeat exists only once this has arrived. A form that does not repeat never has it.
    pub presence: Option<Presence>,
    /// For a form that has no presence.
    pub struck: bool,
    pub completed: Option<Time>,
    /// Which of the earlier versions it was completed under, if any.
    pub completed_under: Option<usize>,
    pub sheet: Sheet,
    /// Those that have a presence are in order.
    pub rows: Vec<Row>,
}

pub(super) struct Row {
    pub group: usize,
    pub id: RepeatId,
    pub presence: Option<Presence>,
    pub sheet: Sheet,
}

/// Both lists grow on demand, so an untouched form costs no memory.
#[derive(Default)]
pub(super) struct Sheet {
    cells: Vec<Option<Stored>>,
    memo: RefCell<Vec<Option<Remembered>>>,
}

pub(super) struct Stored {
    pub cell: Cell,
    pub datum: Option<Datum>,
    /// Which of the earlier versions it was entered under, if any.
    pub under: Option<usize>,
}

struct Remembered {
    generation: u64,
    result: Option<Datum>,
}

impl Spot {
    /// For a rule of the subject, which never looks at its spot.
    pub const SUBJECT: Spot = Spot::record(0);

    pub const fn record(record: usize) -> Spot {
        Spot { record, row: None }
    }

    /// Leaves the row for its record, unless what is wanted belongs to a group.
    pub fn within(self, group: Option<usize>) -> Spot {
        Spot { row: group.and(self.row), ..self }
    }
}

impl Record {
    pub fn new(slot: usize, repeat: Option<RepeatId>) -> Self {
        Record {
            slot,
            repeat,
            presence: None,
            struck: false,
            completed: None,
            completed_under: None,
            sheet: Sheet::default(),
            rows: Vec::new(),
        }
    }

    pub fn rows_of(&self, group: usize) -> impl Iterator<Item = (usize, Presence)> {
        let rows = self.rows.iter().enumerate().filter(move |(_, row)| row.group == group);
        rows.filter_map(|(index, row)| Some((index, row.presence?)))
    }

    pub fn row_or_new(&mut self, group: usize, id: RepeatId) -> usize {
        self.rows.iter().rposition(|row| row.id == id && row.group == group).unwrap_or_else(|| {
            self.rows.push(Row { group, id, presence: None, sheet: Sheet::default() });
            self.rows.len() - 1
        })
    }

    pub fn place_row(&mut self, group: usize, id: RepeatId, presence: Presence) {
        let row = self.row_or_new(group, id);
        self.rows[row].presence = Some(presence);
        self.rows.sort_by_key(|row| (row.presence.map(|presence| presence.position), row.id));
    }

    /// Something has been stored in it. It is a quick way to pass over most of a schedule.
    pub fn is_touched(&self) -> bool {
        !self.sheet.cells.is_empty() || !self.rows.is_empty()
    }

    pub fn holds_answers(&self) -> bool {
        self.sheet.holds_answers() || self.rows.iter().any(|row| row.presence.is_some() && row.sheet.holds_answers())
    }
}

impl Sheet {
    pub fn get(&self, column: usize) -> Option<&Stored> {
        self.cells.get(column)?.as_ref()
    }

    pub fn put(&mut self, column: usize, stored: Stored) {
        put(&mut self.cells, column, stored);
    }

    pub fn cells(&self) -> impl Iterator<Item = &Stored> {
        self.cells.iter().flatten()
    }

    pub fn holds_answers(&self) -> bool {
        self.cells().any(|stored| stored.cell.answer != Answer::One(Value::Unanswered))
    }

    /// The rule's result, worked out only if none from this generation is remembered.
    pub fn recall(&self, memo: usize, generation: u64, work_out: impl FnOnce() -> Option<Datum>) -> Option<Datum> {
        if let Some(Some(known)) = self.memo.borrow().get(memo)
            && known.generation == generation
        {
            return known.result.clone();
        }
        let result = work_out();
        put(&mut self.memo.borrow_mut(), memo, Remembered { generation, result: result.clone() });
        result
    }

    pub fn forget(&mut self, memo: usize) {
        if let Some(known) = self.memo.get_mut().get_mut(memo) {
            *known = None;
        }
    }
}

impl Stored {
    /// It holds a value of the field's kind, or a reason for having none.
    pub fn is_answered(&self) -> bool {
        self.datum.is_some() || matches!(self.cell.answer, Answer::One(Value::Missing { .. }) | Answer::Elsewhere)
    }

    pub fn is_conflict(&self) -> bool {
        matches!(self.cell.answer, Answer::Conflict(_))
    }

    pub fn value(&self) -> Option<&Value> {
        if let Answer::One(value) = &self.cell.answer { Some(value) } else { None }
    }

    pub fn term(&self) -> Option<&Term> {
        if let Value::Term { term } = self.value()? { Some(term) } else { None }
    }
}

fn put<T>(list: &mut Vec<Option<T>>, index: usize, item: T) {
    if list.len() <= index {
        list.resize_with(index + 1, || None);
    }
    list[index] = Some(item);
}
