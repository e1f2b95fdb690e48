//! Several people in one drawing, on several machines.
//!
//! On the [host](host), each guest is a viewer like any other, whose edits, undo history and plug-ins'
//! runs take the usual way. A [guest](guest)'s store is a replica, which shows their own edits until
//! the host has answered.

mod admission;
mod attending;
mod briefing;
mod commands;
mod company;
mod following;
mod guest;
mod host;
mod pace;
mod requests;
mod serving;
mod session;
mod telling;
mod visitor;

pub use self::company::{Company, Person, Standing};
use self::guest::Guest;
use self::host::Host;
pub use self::host::HostRequest;

/// The part that this machine plays for one document.
pub(crate) struct Sharing {
    pub company: Company,
    pub part: Part,
}

pub(crate) enum Part {
    Host(Box<Host>),
    Guest(Box<Guest>),
}

impl Sharing {
    pub fn guest(&self) -> Option<&Guest> {
        if let Part::Guest(guest) = &self.part { Some(guest) } else { None }
    }
}
