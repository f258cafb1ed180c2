//! The one set of vectors that the target guarantees, or arrays in their place.

#![forbid(unsafe_code)]

use crate::cpu::dispatch::{Shuffling, enter};

#[derive(Clone, Copy, Debug)]
pub struct Token;

impl Token {
    #[inline]
    pub fn in_use() -> Self {
        Self
    }

    #[inline]
    pub fn bytes(self) -> usize {
        16
    }

    #[inline]
    pub fn narrower(self) -> Option<Self> {
        None
    }

    #[inline(always)]
    pub fn shuffle<V: Shuffling>(self, work: V) -> V::Output {
        self.run(work)
    }

    #[inline(always)]
    pub fn run<V: Shuffling>(self, work: V) -> V::Output {
        // `Fallback` exists only where none of the others does.
        #[cfg(all(target_arch = "x86", target_feature = "sse2", target_feature = "fxsr"))]
        let simd = fearless_simd::Level::baseline().as_sse2().expect("the target has SSE2");
        #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
        let simd = fearless_simd::Level::baseline().as_neon().expect("the target has NEON");
        #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
        let simd = fearless_simd::WasmSimd128::assume_supported();
        #[cfg(not(any(
            all(target_arch = "x86", target_feature = "sse2", target_feature = "fxsr"),
            all(target_arch = "aarch64", target_feature = "neon"),
            all(target_arch = "wasm32", target_feature = "simd128")
        )))]
        let simd = fearless_simd::Fallback::new();
        enter(simd, work)
    }
}
