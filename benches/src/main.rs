//! Usage: triot-benches bench [CASE...]         the ratios that have targets
//!        triot-benches compare [CASE...]       every contender, on the sweeps too
//!
//! A case is named by the start of its name, such as `B3` or `row/copy`. `TRIOT_RESULTS` names a
//! folder for the figures, and `TRIOT_ROUNDS` sets the number of samples.

#![forbid(unsafe_code)]

use std::collections::BTreeSet;
use std::fmt::Write;
use triot_benches::cases;
use triot_benches::field::Field;
use triot_benches::targets::{self, Bound, Target};
use triot_benches::timing::{Summary, format_seconds, race};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let (everyone, filters) = match arguments.split_first() {
        Some((mode, filters)) if mode == "bench" || mode == "compare" => {
            (mode == "compare", filters)
        }
        _ => return Err("usage: triot-benches bench|compare [CASE...]".into()),
    };
    let mut cases = [cases::named(), if everyone { cases::sweeps() } else { Vec::new() }].concat();
    cases.retain(|case| filters.is_empty() || filters.iter().any(|f| case.name.starts_with(f)));
    if cases.is_empty() {
        return Err("no case has such a name".into());
    }
    let rounds: Option<usize> =
        std::env::var("TRIOT_ROUNDS").ok().map(|n| n.parse()).transpose()?;
    let (mut times, mut missing) = (String::new(), BTreeSet::new());
    let mut ratios = String::from("| Case | triot | Time | Against | Time | Ratio | Target | |\n");
    ratios += "|---|---|--:|---|--:|--:|---|---|\n";

    for (number, case) in cases.iter().enumerate() {
        eprintln!("[{}/{}] {}", number + 1, cases.len(), case.name);
        let targets = targets::of(&case.name);
        let has_target = |name| targets.iter().any(|t| t.method == name || t.rival == name);
        let mut field = Field::new(case, |method| everyone || has_target(method.name));
        let usual = if case.is_in_a_sweep() { 11 } else { 41 };
        let summaries = race(&mut field, rounds.unwrap_or(usual).max(1));
        for (method, Summary { least, median, most }) in field.methods.iter().zip(&summaries) {
            writeln!(
                times,
                "{},{},{:?},{least},{median},{most}",
                case.name, method.name, method.group
            )?;
            if everyone {
                println!("    {:<30}{:>10}", method.name, format_seconds(*median));
            }
        }
        let median =
            |name| Some(summaries[field.methods.iter().position(|m| m.name == name)?].median);
        for target in &targets {
            if let (Some(own), Some(rival)) = (median(target.method), median(target.rival)) {
                ratios += &row(&case.name, target, own, rival);
            }
        }
        missing.extend(field.missing.iter().copied());
    }

    print!("\n{ratios}");
    if !missing.is_empty() {
        println!("\nLeft out, as not installed: {}.", Vec::from_iter(missing).join(", "));
    }
    if let Some(folder) = std::env::var_os("TRIOT_RESULTS").map(std::path::PathBuf::from) {
        std::fs::create_dir_all(&folder)?;
        std::fs::write(folder.join("times.csv"), times)?;
        std::fs::write(folder.join("targets.md"), ratios)?;
    }
    Ok(())
}

fn row(case: &str, target: &Target, own: f64, rival: f64) -> String {
    let (ratio, met) = target.judge(own, rival);
    let bound = match target.bound {
        Bound::Speed(least) => format!("≥ {least}× the speed"),
        Bound::Time(most) => format!("≤ {most}× the time"),
    };
    let (own, other, verdict) =
        (format_seconds(own), format_seconds(rival), if met { "met" } else { "MISSED" });
    format!(
        "| {case:<3} | {:<24} | {own:>9} | {:<15} | {other:>9} | {ratio:>6.2} | {bound:<17} | {verdict} |\n",
        target.method, target.rival
    )
}
