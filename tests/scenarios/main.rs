mod accounts;
mod blind;
mod entry;
mod identity;
mod intake;
mod opening;
mod sync;
mod tampering;
