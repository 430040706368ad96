//! The study engine, through its public API.

mod checking;
mod expressions;
mod hobit;
mod sheet;
mod typing;
