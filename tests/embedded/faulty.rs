//! A library with triot's panic handler, and a function that can reach it.

#![no_std]
#![allow(non_camel_case_types, unexpected_cfgs)]

#[path = "../../triot-capi/src/panic.rs"]
mod panic;

#[unsafe(no_mangle)]
extern "C" fn triot_fault(index: usize) -> u8 {
    [1, 2][index]
}
