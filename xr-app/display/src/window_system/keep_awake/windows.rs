//! Keeping the screens from blanking, on Windows.

#![allow(unsafe_code, reason = "Rust's library has no call for this")]

use std::marker::PhantomData;
use std::sync::Arc;

use super::window::Window;

const ES_CONTINUOUS: u32 = 0x8000_0000;
const ES_DISPLAY_REQUIRED: u32 = 2;
const ES_SYSTEM_REQUIRED: u32 = 1;

#[link(name = "kernel32")]
// SAFETY: this is the function's signature, and it takes any flags.
unsafe extern "system" {
    safe fn SetThreadExecutionState(flags: u32) -> u32;
}

/// The screens stay on while this lives. The request is its thread's, so it cannot be sent to another.
pub struct KeepAwake(PhantomData<*const ()>);

impl KeepAwake {
    pub fn new(_: &[Arc<Window>]) -> Self {
        SetThreadExecutionState(ES_CONTINUOUS | ES_DISPLAY_REQUIRED | ES_SYSTEM_REQUIRED);
        Self(PhantomData)
    }
}

impl Drop for KeepAwake {
    fn drop(&mut self) {
        SetThreadExecutionState(ES_CONTINUOUS);
    }
}
