//! Compiles the C baselines, for this processor and with every optimisation.

fn main() {
    let library = format!("{}/baselines.so", std::env::var("OUT_DIR").unwrap());
    let sources = ["plugins/loops.c", "plugins/indexing.c", "plugins/limits.c"];
    let mut command = cc::Build::new().warnings_into_errors(true).get_compiler().to_command();
    // Linking with -Ofast would make the whole process flush subnormal numbers to zero.
    let objects = sources.map(|source| {
        let object = format!("{library}.{}.o", source.replace('/', "-"));
        let mut compile = std::process::Command::new(command.get_program());
        compile.args(command.get_args()).args([
            "-Ofast",
            "-march=native",
            "-c",
            source,
            "-o",
            &object,
        ]);
        assert!(compile.status().unwrap().success(), "{source} does not compile");
        println!("cargo::rerun-if-changed={source}");
        object
    });
    assert!(command.args(["-shared", "-o", &library]).args(objects).status().unwrap().success());
    println!("cargo::rerun-if-changed=plugins/problem.h");
    println!("cargo::rustc-env=BASELINES={library}");
}
