//! Tests of whole experiments.

mod calibration;
pub mod real_settings;
