//! Inference trees. A subtree that would push a tree off the page gets a name, and is shown before it.

use super::body::Body;
use super::inline::Inline;
use crate::base::limits::Limited;
use crate::render::traces::Row;

/// The name of a tree that is set aside, and some slack.
const MARGIN: f64 = 1.5;
const WIDEST_RULE_NAME: f64 = 4.0;
const NOTE_SCALE: f64 = 0.8;
const GAP: f64 = 0.4;
const NAME_WIDTH: f64 = 0.8;
/// Levels of one tree. TeX allows only so many groups inside each other.
const TALLEST: usize = 10;
const MOST_PREMISES: usize = 100;
/// In bytes. A step cannot break across pages.
const LONGEST_STEP: usize = 1000;
const NAMES_PER_LINE: usize = 8;

struct Tree {
    source: String,
    width: f64,
    /// 0 for a name.
    height: usize,
}

/// Whether each step, with the names of its premises, fits on a page.
pub fn can_show(rows: &[Row]) -> bool {
    let mut siblings = Vec::new();
    rows.iter().all(|row| {
        siblings.resize(row.depth + 1, 0);
        siblings[row.depth] += 1;
        siblings[row.depth] <= MOST_PREMISES && row.claim.len() + row.note.len() <= LONGEST_STEP
    })
}

struct Forest<'d, 'a> {
    body: &'d mut Body<'a>,
    named: usize,
}

pub fn write(body: &mut Body<'_>, rows: &[Row]) -> Limited<()> {
    let mut forest = Forest { body, named: 0 };
    // The path from the root, each step with the premises that it has so far.
    let mut open: Vec<(&Row, Vec<Tree>)> = Vec::new();
    for next in rows.iter().map(Some).chain([None]) {
        while let Some((row, premises)) =
            open.pop_if(|(row, _)| next.is_none_or(|next| next.depth <= row.depth))
        {
            let tree = forest.infer(row, premises)?;
            match open.last_mut() {
                Some((_, siblings)) => siblings.push(tree),
                None => forest.body.write(&display(&tree.source))?,
            }
        }
        open.extend(next.map(|row| (row, Vec::new())));
    }
    Ok(())
}

fn display(formula: &str) -> String {
    format!("\\noindent\\[\n{formula}\n\\]\\par")
}

fn side_by_side(trees: &[Tree]) -> (String, f64) {
    let sources: Vec<&str> = trees.iter().map(|tree| tree.source.as_str()).collect();
    (sources.join("\n\\quad "), trees.iter().map(|tree| tree.width + GAP).sum::<f64>() - GAP)
}

impl Forest<'_, '_> {
    fn set_aside(&mut self, tree: &mut Tree) -> Limited<()> {
        self.named += 1;
        let name = format!("\\mathcal{{D}}_{{{}}}", self.named);
        self.body.write(&display(&format!("{name} = {}", tree.source)))?;
        *tree = Tree { source: name, width: NAME_WIDTH, height: 0 };
        Ok(())
    }

    fn infer(&mut self, row: &Row, mut premises: Vec<Tree>) -> Limited<Tree> {
        let (claim, note) = (Inline::of(&row.claim), Inline::of(&row.note));
        self.body.budget.spend(claim.source.len())?;
        let note_width = (note.width * NOTE_SCALE).min(WIDEST_RULE_NAME);
        let rule = if note_width < WIDEST_RULE_NAME {
            format!("\\mbox{{\\scriptsize {}}}", note.source)
        } else {
            format!("\\parbox{{{WIDEST_RULE_NAME}cm}}{{\\raggedright\\scriptsize {}}}", note.source)
        };
        let room = self.body.text_width - MARGIN - note_width;
        premises
            .iter_mut()
            .filter(|tree| tree.height >= TALLEST)
            .try_for_each(|tree| self.set_aside(tree))?;
        let mut excess = side_by_side(&premises).1 - room;
        // The tallest go first, as they are the ones that make the widest lines.
        let mut order: Vec<usize> = (0..premises.len()).filter(|&index| premises[index].height > 0).collect();
        order.sort_by_key(|&index| std::cmp::Reverse(premises[index].height));
        order.retain(|&index| {
            let must_go = excess > 0.0;
            excess -= if must_go { premises[index].width - NAME_WIDTH } else { 0.0 };
            must_go
        });
        order.sort_unstable();
        order.into_iter().try_for_each(|index| self.set_aside(&mut premises[index]))?;
        let (mut above, width) = side_by_side(&premises);
        if excess > 0.0 {
            let lines: Vec<String> =
                premises.chunks(NAMES_PER_LINE).map(|line| side_by_side(line).0).collect();
            above = format!("\\begin{{gathered}}{}\\end{{gathered}}", lines.join("\\\\\n"));
        }
        Ok(Tree {
            source: format!("\\dfrac{{{above}}}\n{{\\strut {}}}\\,{rule}", claim.as_math_within(room)),
            width: width.max(claim.width).min(room) + note_width + 0.15,
            height: 1 + premises.iter().map(|tree| tree.height).max().unwrap_or(0),
        })
    }
}
