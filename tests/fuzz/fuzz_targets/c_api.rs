#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    triot_oracle::property::replay(bytes, triot_oracle::c_api::anything);
});
