//! A wall that several computers draw.
