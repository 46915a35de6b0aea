//! Finding laws.

use crate::measure::pomsh;
use crate::row::Row;

pub fn finding() -> Vec<Row> {
    let distributivity = "x . y + x . z == x . (y + z)";
    [("laws(7, using = \"0 1 + . *\")", 5.0, "under 5 s"), ("laws(7)", 60.0, "under 60 s")]
        .map(|(call, seconds, target)| {
            Row::within(&format!("`{call}`"), pomsh(call, distributivity), seconds, target)
        })
        .into()
}
