//! The command line as a whole.

use crate::support::Sandbox;

#[test]
fn wrong_usage_exits_with_2() {
    let run = Sandbox::new().run("--no-such-flag");
    assert_eq!((run.code, run.stdout.as_str()), (Some(2), ""));
    assert!(run.stderr.contains("--no-such-flag"), "{}", run.stderr);
}
