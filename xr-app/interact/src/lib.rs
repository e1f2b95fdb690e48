//! Interaction techniques: input frames in, edits and feedback out.
