//! Finding and checking a certificate, beside deciding the same claim.

use crate::inclusions::{Fragment, true_inclusions};
use crate::measure::{Spread, seconds};
use crate::row::Row;
use pomsh::Session;

const RUNS: usize = 3;

struct Outcome {
    is_certified: bool,
    deciding: f64,
    /// Deciding included.
    certifying: f64,
}

impl Outcome {
    fn of(claim: &str) -> Self {
        let mut is_certified = false;
        let mut least = |setting: &str| {
            let mut session = Session::new();
            session.run(setting).unwrap();
            let mut time = f64::MAX;
            for _ in 0..RUNS {
                time = time.min(seconds(|| {
                    is_certified = session.eval(claim).unwrap().to_json().contains(r#""certified":true"#);
                }));
                if time > 0.1 {
                    break;
                }
            }
            time
        };
        let deciding = least(":set certify off");
        let certifying = least(":set certify on");
        Self { is_certified, deciding, certifying }
    }

    fn is_in_time(&self) -> bool {
        self.certifying - self.deciding <= 3.0 * self.deciding + 0.005
    }
}

/// `percent` of the claims must be certified, and in time.
fn row(what: &str, claims: &[String], percent: usize, target: &'static str) -> Row {
    let outcomes = Vec::from_iter(claims.iter().map(|claim| Outcome::of(claim)));
    let certified = outcomes.iter().filter(|outcome| outcome.is_certified).count();
    let in_time = outcomes.iter().filter(|outcome| outcome.is_certified && outcome.is_in_time()).count();
    let spread = |time: fn(&Outcome) -> f64| Spread::of(outcomes.iter().map(time).collect(), 95);
    Row {
        what: what.into(),
        ours: format!(
            "{certified} of {} certified, {in_time} in time; {}",
            claims.len(),
            spread(|o| o.certifying)
        ),
        peer: format!("deciding alone: {}", spread(|outcome| outcome.deciding)),
        target,
        met: Some(100 * in_time >= percent * claims.len()),
    }
}

pub fn certifying() -> Vec<Row> {
    let all = "all certified, within 3 times deciding and 5 ms";
    let inclusions = |fragment| true_inclusions(fragment, 1000);
    let laws = Session::new().eval("laws(6)").unwrap();
    let laws = Vec::from_iter(laws.items().into_iter().map(String::from));
    vec![
        row("true inclusions of 20 leaves, on words", &inclusions(Fragment::Words), 100, all),
        row("the same with `||`", &inclusions(Fragment::Threads), 100, all),
        row("the same with `||` and `!`", &inclusions(Fragment::All), 95, "the same for 95%"),
        row("the items of `laws(6)`", &laws, 100, all),
    ]
}
