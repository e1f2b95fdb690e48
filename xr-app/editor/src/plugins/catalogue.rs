//! The list of plug-ins, which is read beside the frame loop.

use crate::services::{Offer, Services, Task};

type Offers = Vec<Result<Offer, String>>;

pub struct Catalogue {
    /// Files to offer beside the installed plug-ins.
    files: Vec<String>,
    offers: Offers,
    listing: Option<Task<Offers>>,
}

impl Catalogue {
    pub fn new(files: Vec<String>) -> Self {
        Self { files, offers: Vec::new(), listing: None }
    }

    pub fn offers(&self) -> &[Result<Offer, String>] {
        &self.offers
    }

    pub fn find(&self, source: &str) -> Option<&Offer> {
        self.offers.iter().flatten().find(|offer| offer.source == source)
    }

    /// Whether a bundled or installed plug-in has this name.
    pub fn has_installed(&self, name: &str) -> bool {
        self.find(name).is_some() && !self.is_given(name)
    }

    /// Whether this file was named on the command line.
    pub fn is_given(&self, source: &str) -> bool {
        self.files.iter().any(|file| file == source)
    }

    /// The first plug-in that was named on the command line, which is what its author has come for.
    pub fn given(&self) -> Option<&Offer> {
        self.find(self.files.first()?)
    }

    pub fn is_listing(&self) -> bool {
        self.listing.is_some()
    }

    pub fn refresh(&mut self, services: &Services) {
        let (host, files) = (services.plugins.clone(), self.files.clone());
        self.listing.get_or_insert_with(|| {
            Task::spawn(&services.executor, move || Ok(host.offers(&files)))
        });
    }

    /// Says whether a new list has come.
    pub fn poll(&mut self) -> bool {
        let Some(outcome) = self.listing.as_ref().and_then(Task::poll) else { return false };
        (self.offers, self.listing) =
            (outcome.unwrap_or_else(|it| vec![Err(it.to_string())]), None);
        true
    }
}
