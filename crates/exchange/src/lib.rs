//! Users' tables, in and out. Nothing here touches the vault or the file system.

pub mod ctcae;
pub mod score;
pub mod table;
