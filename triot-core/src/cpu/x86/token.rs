//! Proof of the instructions that `fearless_simd` uses at each level.
//!
//! It asks for more than [`Level`] does: its AVX-512 is that of Ice Lake. A processor that lacks the
//! rest gets the next narrower vectors. Its own detection needs `std`, so CPUID is read here.

use crate::cpu::dispatch::{Shuffling, enter};
use crate::cpu::{Level, level};
use crate::limits::WIDE_LEVELS;
use core::arch::x86_64::__cpuid_count;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
use fearless_simd::{Avx2, Avx512, Sse2, Sse4_2};

cpufeatures::new!(has_sse4, "ssse3", "sse4.1", "sse4.2", "popcnt");

/// The processor has this level's instructions, as `fearless_simd` defines them.
#[derive(Clone, Copy, Debug)]
pub struct Token(Level);

impl Token {
    #[inline]
    pub fn in_use() -> Self {
        const UNKNOWN: u8 = u8::MAX;
        static HIGHEST: AtomicU8 = AtomicU8::new(UNKNOWN);
        if HIGHEST.load(Relaxed) == UNKNOWN {
            HIGHEST.store(highest_complete_level() as u8, Relaxed);
        }
        Self(match HIGHEST.load(Relaxed).min(level() as u8) {
            2 => Level::Avx512,
            1 => Level::Avx2,
            _ => Level::Baseline,
        })
    }

    #[inline]
    pub fn bytes(self) -> usize {
        16 << self.0 as usize
    }

    #[inline]
    pub fn narrower(self) -> Option<Self> {
        match self.0 {
            Level::Avx512 => Some(Self(Level::Avx2)),
            Level::Avx2 => Some(Self(Level::Baseline)),
            Level::Baseline => None,
        }
    }

    #[inline(always)]
    pub fn run<V: Shuffling>(self, work: V) -> V::Output {
        // SAFETY: the processor has the token's level, and each level includes the lower ones.
        unsafe {
            if const { !WIDE_LEVELS } {
                return enter(Sse2::assume_supported(), work);
            }
            match self.0 {
                Level::Avx512 => enter(Avx512::assume_supported(), work),
                Level::Avx2 => enter(Avx2::assume_supported(), work),
                Level::Baseline => enter(Sse2::assume_supported(), work),
            }
        }
    }

    /// SSE2 cannot pick bytes, which nearly every processor without AVX2 can.
    #[inline(always)]
    pub fn shuffle<V: Shuffling>(self, work: V) -> V::Output {
        // SAFETY: as above. Every processor with SSE4.2 has `cmpxchg16b`, which no shuffle uses.
        unsafe {
            if const { !WIDE_LEVELS } {
                return enter(Sse2::assume_supported(), work);
            }
            match self.0 {
                Level::Avx512 | Level::Avx2 => enter(Avx2::assume_supported(), work),
                Level::Baseline if has_sse4::get() => enter(Sse4_2::assume_supported(), work),
                Level::Baseline => enter(Sse2::assume_supported(), work),
            }
        }
    }
}

#[cold]
fn highest_complete_level() -> Level {
    const fn bits(mut numbers: &[u32]) -> u32 {
        let mut set = 0;
        while let [number, rest @ ..] = numbers {
            (set, numbers) = (set | 1 << *number, rest);
        }
        set
    }
    let has = |register: u32, numbers: &[u32]| register & bits(numbers) == bits(numbers);
    // This also shows that the system saves the registers, and that the leaves below exist.
    let best = super::best_level();
    if best == Level::Baseline {
        return best;
    }
    #[allow(unused_unsafe, reason = "the intrinsic is safe in later compilers")]
    // SAFETY: every x86-64 processor has CPUID.
    let leaf = |number, part| unsafe { __cpuid_count(number, part) };
    let (basic, more, saving, amd) = (leaf(1, 0), leaf(7, 0), leaf(0xd, 1), leaf(0x8000_0001, 0));
    let avx2 = has(basic.ecx, &[13, 22, 23, 26, 29]) // cmpxchg16b, movbe, popcnt, xsave, f16c
        && has(more.ebx, &[3, 8]) // bmi1, bmi2
        && has(amd.ecx, &[5]); // lzcnt
    let avx512 = has(basic.ecx, &[1, 25, 30]) // pclmulqdq, aes, rdrand
        && has(more.ebx, &[18, 19, 21, 28, 29]) // rdseed, adx, ifma, cd, sha
        // vbmi, vbmi2, gfni, vaes, vpclmulqdq, vnni, bitalg, vpopcntdq
        && has(more.ecx, &[1, 6, 8, 9, 10, 11, 12, 14])
        && has(saving.eax, &[0, 1, 3]); // xsaveopt, xsavec, xsaves
    match (avx2, avx512) {
        (true, true) => best,
        (true, false) => Level::Avx2,
        (false, _) => Level::Baseline,
    }
}

#[cfg(all(test, feature = "std"))]
#[test]
fn detection_agrees_with_the_standard_library() {
    macro_rules! has {
        ($($name:tt)*) => { $(std::arch::is_x86_feature_detected!($name))&&* };
    }
    let avx2 =
        has!("avx2" "fma" "cmpxchg16b" "movbe" "popcnt" "xsave" "f16c" "bmi1" "bmi2" "lzcnt");
    let avx512 = has!(
        "avx512f" "avx512bw" "avx512dq" "avx512vl" "pclmulqdq" "aes" "rdrand" "rdseed" "adx"
        "avx512ifma" "avx512cd" "sha" "avx512vbmi" "avx512vbmi2" "gfni" "vaes" "vpclmulqdq"
        "avx512vnni" "avx512bitalg" "avx512vpopcntdq" "xsaveopt" "xsavec" "xsaves"
    );
    assert_eq!(highest_complete_level() as u8, u8::from(avx2) + u8::from(avx2 && avx512));
}
