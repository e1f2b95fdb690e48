//! A drawing as one web page, and its server.
