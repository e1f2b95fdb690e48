//! The table as an editor.
