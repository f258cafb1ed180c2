//! Limits that are fixed when the library is built.

#![forbid(unsafe_code)]

/// The largest rank: 32, unless `TRIOT_MAX_RANK` in the build's environment lowers it.
pub const MAX_RANK: usize = match option_env!("TRIOT_MAX_RANK") {
    None => 32,
    Some(text) if text.is_empty() => 32,
    Some(text) => match usize::from_str_radix(text, 10) {
        Ok(rank @ 1..=32) => rank,
        _ => panic!("TRIOT_MAX_RANK must be a number from 1 to 32"),
    },
};

/// Whether the levels above the baseline are built: unless `TRIOT_BASELINE_ONLY=1` is in the build's
/// environment.
#[allow(dead_code, reason = "only x86-64 has such levels")]
pub(crate) const WIDE_LEVELS: bool =
    !matches!(option_env!("TRIOT_BASELINE_ONLY"), Some(text) if matches!(text.as_bytes(), b"1"));

/// The largest number of operands in one traversal.
pub const MAX_OPERANDS: usize = 8;

/// The types that the C interface's built-in operations compute with: all, unless `TRIOT_TYPES` in
/// the build's environment lists some. The bits are in the order of the C constants.
pub const TYPES: u32 = chosen(
    option_env!("TRIOT_TYPES"),
    &["f32", "f64", "i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64"],
)
.expect("TRIOT_TYPES must be a list of f32, f64, i8, i16, i32, i64, u8, u16, u32 and u64");

/// Likewise for `TRIOT_SEMIRINGS`, in the order of `Semiring`.
pub(crate) const SEMIRINGS: u32 = chosen(
    option_env!("TRIOT_SEMIRINGS"),
    &["sum_product", "max_product", "max_plus", "min_plus", "log_sum_exp"],
)
.expect("TRIOT_SEMIRINGS must be a list of sum_product, max_product, max_plus, min_plus and log_sum_exp");

/// The size of a cache line that blocks and tiles are planned for.
pub(crate) const CACHE_LINE: usize = 64;

/// A bit for each of `names` that is in a list with commas or spaces, or for all if that is empty.
/// Gives `None` if the list has any other word.
const fn chosen(list: Option<&str>, names: &[&str]) -> Option<u32> {
    let (mut rest, mut bits): (&[u8], _) =
        (if let Some(list) = list { list.as_bytes() } else { &[] }, 0);
    while !rest.is_empty() {
        let mut len = 0;
        while len < rest.len() && !matches!(rest[len], b',' | b' ') {
            len += 1;
        }
        let mut k = 0;
        while k < names.len() && !rest.split_at(len).0.eq_ignore_ascii_case(names[k].as_bytes()) {
            k += 1;
        }
        match len {
            0 => len = 1,
            _ if k < names.len() => bits |= 1 << k,
            _ => return None,
        }
        rest = rest.split_at(len).1;
    }
    Some(if bits == 0 { (1 << names.len()) - 1 } else { bits })
}

#[cfg(test)]
#[test]
fn a_build_chooses_by_whole_names() {
    let lists = [None, Some(" "), Some("u8"), Some("U8, f32"), Some("f3"), Some("f32,u80")];
    let bits = lists.map(|list| chosen(list, &["f32", "i8", "u8"]));
    assert_eq!(bits, [Some(7), Some(7), Some(4), Some(5), None, None]);
}
