//! End-to-end tests of the built program, in one binary so that it is linked once.

#[cfg(unix)]
mod devices;
mod formats;
mod layouts;
mod plugins;
mod support;
mod usage;
#[cfg(target_os = "linux")]
mod wall;
