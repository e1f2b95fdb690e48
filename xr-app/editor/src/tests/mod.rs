//! The editor on a machine in memory, where time passes and slow work runs only when a test says so.

mod endurance;
mod fixture;
mod jobs;
mod network;
mod plugin_sources;
mod recording;
mod recovery;
mod saving;
mod sharing;
mod tabs;
mod viewers;
