//! End-to-end tests of the built program, in one binary so that it is linked once.

mod support;
mod usage;
