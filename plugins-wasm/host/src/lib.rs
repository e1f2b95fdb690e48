//! The sandbox that runs plug-ins.
