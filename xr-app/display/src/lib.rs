//! The frame loop, and the displays that it draws on.
//!
//! A [`Driver`] takes in input and says when it is over. Each [`Display`] owns its GPU, and draws the
//! driver's state from a cursor of its own, so displays know nothing of each other.
//! [`Displays::run`] is the one loop over both. For the editor and for a study the driver is an
//! [`App`], which holds the input devices and a [`Session`].

mod app;
mod closing;
pub mod desktop;
pub mod detail;
mod display;
mod editing;
mod frame_builder;
mod frame_loop;
mod frame_test;
mod gpu_state;
mod head_followers;
mod headset;
mod input;
mod interrupt;
mod no_display;
#[cfg(feature = "cluster")]
pub mod node;
pub mod picture;
mod presenter;
mod render_settings;
pub mod rig_file;
mod session;
mod setup;
mod study;
mod trackers;
mod wall;
mod walls;
mod window;
mod window_system;

pub use self::app::App;
pub use self::display::{Display, Driver, EventResponse};
pub use self::editing::{EditorSession, Playback};
pub use self::frame_builder::FrameBuilder;
pub use self::frame_loop::Displays;
pub use self::frame_test::{DisplayInfo, FrameTest};
pub use self::gpu_state::GpuState;
pub use self::interrupt::Interrupt;
pub use self::render_settings::RenderSettings;
pub use self::session::{PanelSite, Session, Surroundings};
pub use self::setup::Setup;
pub use self::study::LiveStudy;
pub use self::trackers::Trackers;
pub use self::wall::BareWall;
#[cfg(not(feature = "cluster"))]
pub use self::wall::no_cluster;
pub use self::walls::Walls;
pub use self::window_system::WindowSystem;
