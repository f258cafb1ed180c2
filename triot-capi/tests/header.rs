//! The committed header must be what cbindgen makes of this crate. `make header` rewrites it.

use std::path::Path;

fn generate(root: &Path) -> String {
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(root.join("src/lib.rs"));
    let mut text = Vec::new();
    builder.generate().unwrap().write(&mut text);
    // `in` is a keyword in Rust only, and cbindgen keeps the escape.
    String::from_utf8(text).unwrap().replace("r#in", "in")
}

#[test]
fn committed_header_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (path, fresh) = (root.join("../include/triot.h"), generate(root));
    if std::env::var_os("TRIOT_WRITE_HEADER").is_some() {
        std::fs::write(&path, &fresh).unwrap();
    }
    let committed = std::fs::read_to_string(&path).unwrap();
    assert!(committed == fresh, "include/triot.h is stale: run `make header`");
}

#[test]
fn header_has_the_package_version() {
    let header = include_str!("../../include/triot.h");
    let parts = [
        ("MAJOR", env!("CARGO_PKG_VERSION_MAJOR")),
        ("MINOR", env!("CARGO_PKG_VERSION_MINOR")),
        ("PATCH", env!("CARGO_PKG_VERSION_PATCH")),
    ];
    for (part, number) in parts {
        assert!(header.contains(&format!("#define TRIOT_VERSION_{part} {number}\n")), "{part}");
    }
}
