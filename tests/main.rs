//! End-to-end tests of the built program, in one binary so that it is linked once.

#[cfg(all(target_os = "linux", feature = "cluster"))]
mod cluster;
#[cfg(target_os = "linux")]
mod desk;
#[cfg(unix)]
mod devices;
#[cfg(target_os = "linux")]
mod docs;
mod editing;
#[cfg(target_os = "linux")]
mod endurance;
#[cfg(target_os = "linux")]
mod explore;
#[cfg(target_os = "linux")]
mod figures;
mod formats;
#[cfg(target_os = "linux")]
mod headset;
#[cfg(target_os = "linux")]
mod lab;
mod layouts;
mod outline;
#[cfg(target_os = "linux")]
mod page;
mod path;
mod plugins;
#[cfg(target_os = "linux")]
mod python;
mod render;
#[cfg(all(target_os = "linux", feature = "cluster"))]
mod sharing;
mod studies;
mod support;
mod table;
mod time;
mod usage;
#[cfg(target_os = "linux")]
mod wall;
#[cfg(target_os = "linux")]
mod wayland;
