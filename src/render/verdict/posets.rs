//! The grounds of a verdict about a poset that has an N.

use super::grounds::{Evidence, Grounds};
use crate::algorithms::posets::Flaw;
use crate::eval::report::reason::PosetReason;
use crate::objects::alphabet::Alphabet;
use crate::render::text::markup::{COMMA, Markup, count, markup};
use crate::render::text::poset::{BELOW, event, pairs_of_n};
use crate::render::text::printer::letter;

pub fn explain(grounds: &mut Grounds, alphabet: &Alphabet, reason: &PosetReason) {
    match reason {
        PosetReason::HasN(poset) => {
            let [w, x, y, z] = poset.n.map(|x| event(poset, x));
            grounds.say(markup![
                Markup::join([w, x, y], COMMA),
                " and ",
                z,
                " form an N: ",
                pairs_of_n(poset)
            ]);
            grounds.field("events", Vec::from_iter(poset.n.map(|x| &*poset.names[x])));
        }
        PosetReason::NotIsomorphic => grounds.say("no matching of their events keeps both letters and order"),
        PosetReason::Unrefining { flaw: Some(flaw), .. } => flawed(grounds, alphabet, "the left side", *flaw),
        PosetReason::Unrefining { flaw: None, .. } => {
            grounds.say("the left side refines no member of the right side")
        }
        PosetReason::FlawedMember { member, flaw } => {
            let caption = "witness, in the left side and not refining the right";
            grounds.show("witness", caption, Evidence::Pomset(member.clone()));
            grounds.field("side", "left");
            flawed(grounds, alphabet, "it", *flaw);
        }
        PosetReason::Unconfirmed => {
            grounds.say("two methods disagree about a witness; this is a fault in pomsh")
        }
    }
}

fn flawed(grounds: &mut Grounds, alphabet: &Alphabet, subject: &str, flaw: Flaw) {
    match flaw {
        Flaw::Size([m, n]) => {
            grounds.say(format!("{subject} has {}, and the right side has {n}", count(m, "event")))
        }
        Flaw::Count(a, [0, _]) => grounds.say(markup![subject, " leaves out ", letter(alphabet, a)]),
        Flaw::Count(a, [_, 0]) => {
            grounds.say(markup![subject, " has ", letter(alphabet, a), ", which the right side has not"])
        }
        Flaw::Count(a, [m, n]) => grounds.say(markup![
            format!("{subject} has {} labelled ", count(m, "event")),
            letter(alphabet, a),
            format!(", and the right side has {n}")
        ]),
        Flaw::Breaks([a, b]) => {
            grounds.say(markup![
                subject,
                " breaks the dependency ",
                letter(alphabet, a),
                BELOW,
                letter(alphabet, b)
            ]);
            grounds.field("dependency", Vec::from_iter([a, b].map(|a| alphabet.spelling(a))));
        }
        Flaw::NoMatching => grounds.say(format!(
            "{subject} has the right side's letters, but breaks some dependency however they are matched"
        )),
    }
}
