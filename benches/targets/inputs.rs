//! Seeded random inputs.

use fastrand::Rng;

/// The first line of a script of ten million events.
pub const ROOMY: &str = ":set memory 4000\n";

/// `part(1)` to `part(n)`, with `sign` between them.
pub fn joined(n: usize, sign: &str, part: impl Fn(usize) -> String) -> String {
    (1..=n).map(part).collect::<Vec<_>>().join(sign)
}

/// A member of `((a || b . c)! . d + (a . a || c*))*` with about so many events.
pub fn member(events: usize, rng: &mut Rng) -> String {
    let (mut factors, mut total) = (Vec::new(), 0);
    while total < events {
        let count = rng.usize(1..=8);
        if rng.bool() {
            let mut threads = [vec!["a"; count], vec!["b . c"; count]].concat();
            rng.shuffle(&mut threads);
            factors.push(format!("({}) . d", threads.join(" || ")));
            total += 3 * count + 1;
        } else {
            factors.push(format!("(a . a || {})", vec!["c"; count].join(" . ")));
            total += count + 2;
        }
    }
    factors.join(" . ")
}

/// The binary operators are equally likely, and each subterm has `*` or `!` with chance 0.15 each.
pub fn expression(leaves: usize, rng: &mut Rng) -> String {
    let body = if leaves == 1 {
        rng.char('a'..='c').to_string()
    } else {
        let left = rng.usize(1..leaves);
        format!(
            "({} {} {})",
            expression(left, rng),
            ["+", ".", "||"][rng.usize(..3)],
            expression(leaves - left, rng)
        )
    };
    body + match rng.u8(..20) {
        0..3 => "*",
        3..6 => "!",
        _ => "",
    }
}
