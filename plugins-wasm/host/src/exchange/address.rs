//! Where an index is, and reading its files.

use std::fs::File;
use std::path::{self, Path};

use super::download::{MAX_TIME, download};
use super::git::Repository;
use crate::bounded::read_up_to;
use crate::error::Error;

pub const INDEX_FILE: &str = "index.json";

/// An index's files.
pub struct Store {
    /// As [`normalised`] gives it.
    pub address: String,
    repository: Option<Repository>,
}

pub fn is_url(text: &str) -> bool {
    ["http://", "https://"]
        .iter()
        .any(|scheme| text.get(..scheme.len()).is_some_and(|it| it.eq_ignore_ascii_case(scheme)))
}

fn repository_of(address: &str) -> Option<&str> {
    address.strip_prefix("git+").or(address.ends_with(".git").then_some(address))
}

/// An address that means the same from any folder, with or without the name of the index's file.
pub fn normalised(typed: &str) -> Result<String, Error> {
    let address = typed.trim().trim_end_matches(INDEX_FILE).trim_end_matches(path::is_separator);
    let address = if address.is_empty() { "." } else { address };
    let is_remote = address.contains("://")
        || (repository_of(address).is_some() && !Path::new(address).exists());
    if is_remote && !is_url(address) && repository_of(address).is_none() {
        return Err(Error::address(
            address,
            "an index is a folder, an http or https URL, or a git repository, as git+URL",
        ));
    } else if is_remote {
        return Ok(address.into());
    }
    Ok(path::absolute(address).map_err(Error::at(Path::new(address)))?.display().to_string())
}

impl Store {
    pub fn open(address: &str) -> Result<Self, Error> {
        let repository = repository_of(address).map(Repository::clone_of).transpose();
        Ok(Self {
            address: address.into(),
            repository: repository.map_err(|cause| Error::address(address, cause))?,
        })
    }

    /// The address of a file, for people.
    pub fn place(&self, file: &str) -> String {
        format!("{}/{file}", self.address)
    }

    pub fn read(&self, file: &str, max_bytes: u64) -> Result<Vec<u8>, Error> {
        let bytes = match &self.repository {
            Some(repository) => repository.read(file, max_bytes),
            None if is_url(&self.address) => {
                download(&self.place(&file.replace('+', "%2B")), max_bytes, MAX_TIME)
            }
            None => File::open(self.place(file)).and_then(|file| read_up_to(file, max_bytes)),
        };
        bytes.map_err(|cause| Error::address(self.place(file), cause))
    }
}
