//! Runs many histories of the simulation: `simulate [HOW_MANY] [FIRST_SEED]`.

use std::process::ExitCode;

fn main() -> ExitCode {
    let numbers: Result<Vec<u64>, _> = std::env::args().skip(1).map(|argument| argument.parse()).collect();
    let (count, first) = match numbers.as_deref() {
        Ok([]) => (10_000, 0),
        Ok([count]) => (*count, 0),
        Ok([count, first]) => (*count, *first),
        _ => {
            eprintln!("Give how many histories to run, and the seed of the first.");
            return ExitCode::from(2);
        }
    };
    let outcome = casebook_tests::simulation::run(first..first + count);
    outcome.tally.iter().for_each(|(what, count)| println!("{count:>9}  {what}"));
    println!("{} of {count} histories failed: {:?}", outcome.failed.len(), outcome.failed);
    if outcome.failed.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
