//! Following a stream's hash chain, and the ways in which an entry can be wrong.

use crate::{Entry, Hash, PartName};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum EntryFault {
    #[error("it was signed as entry {found}, and entry {expected} belongs here")]
    OutOfPlace { expected: u32, found: u32 },
    #[error("it does not follow from the entry before it")]
    BrokenLink,
    #[error("its signature does not match its content")]
    WrongSignature,
    #[error("its signing key was never admitted for that account on that device")]
    UnknownKey,
    #[error("its author never held the role that it needs")]
    WrongRole,
    #[error("the study does not let its author's role, or its device, write that class")]
    OutOfScope,
    #[error("it names a version of the study that its site has not activated")]
    UnknownVersion,
    #[error("its action does not belong in that stream")]
    WrongStream,
    #[error("its part {0} is not the one that was signed")]
    ChangedPart(PartName),
}

/// How far a stream has been followed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Chain {
    pub seq: u32,
    pub hash: Option<Hash>,
}

impl Chain {
    /// Moves on to `entry` even when it is out of line, so that one break is reported once.
    pub fn follow(&mut self, entry: &Entry) -> Result<(), EntryFault> {
        let body = entry.body();
        let before = std::mem::replace(self, Chain { seq: body.seq, hash: Some(entry.hash()) });
        let expected = before.seq.saturating_add(1);
        if body.seq != expected {
            Err(EntryFault::OutOfPlace { expected, found: body.seq })
        } else if body.prev != before.hash {
            Err(EntryFault::BrokenLink)
        } else {
            Ok(())
        }
    }
}
