//! triot
