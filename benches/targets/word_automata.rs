//! Inclusion problems from regular model checking, and minimal automata over many letters; beside libmata.
//!
//! The inclusions are those of Bouajjani, Habermehl, Holík, Touili and Vojnar (2008), as collected in
//! VeriFIT/nfa-bench on GitHub, with each conjunction of bits written as a numbered letter. They are not
//! part of this project. `POMSH_NFA_FOLDER` names a folder of pairs `NAME-lhs.mata` and `NAME-rhs.mata`,
//! where each name starts with the answer, `true` or `false`. For minimising, `POMSH_MATA_FOLDER` names a folder with
//! Presburger automata of the same collection, as `presburger-*.mata`.

use crate::measure::{Cost, POMSH, python_output, run, two_digits};
use crate::row::Row;
use pomsh::Session;

const WHAT: &str = "`import(lhs) <= import(rhs)`";

/// The time of a whole run, and the length of the witness if there is one.
type Solved = (f64, Option<usize>);

fn problems() -> Option<Vec<String>> {
    let entries = std::fs::read_dir(std::env::var_os("POMSH_NFA_FOLDER")?).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path().to_str().unwrap().to_owned());
    let mut problems =
        Vec::from_iter(paths.filter_map(|path| Some(path.strip_suffix("-lhs.mata")?.to_owned())));
    assert!(!problems.is_empty(), "POMSH_NFA_FOLDER holds no problems");
    problems.sort();
    Some(problems)
}

/// `None` if it is not decided in 10 s.
fn solve(problem: &str) -> Option<Solved> {
    let question = format!("import(\"{problem}-lhs.mata\") <= import(\"{problem}-rhs.mata\")");
    let (cost, printed) = run(POMSH, &["--timeout", "10", "-e", &question], &[]).unwrap();
    let verdict = printed.lines().next().filter(|&word| word == "true" || word == "false")?;
    assert!(problem.rsplit(['/', '\\']).next().unwrap().starts_with(verdict), "{problem}: {printed}");
    let length = |(_, witness): (&str, &str)| {
        Session::new().eval(&format!("size({witness})")).unwrap().text().parse().unwrap()
    };
    Some((cost.seconds, printed.split_once("only: ").map(length)))
}

/// By problem; `None` if libmata is not installed.
fn libmata(problems: &[String]) -> Option<Vec<Option<Solved>>> {
    let printed =
        python_output(include_str!("libmata.py"), &Vec::from_iter(problems.iter().map(String::as_str)))?;
    let parse = |(seconds, answer): (&str, &str)| (seconds.parse().unwrap(), answer.parse().ok());
    Some(printed.lines().map(|line| line.split_once(' ').map(parse)).collect())
}

fn summary(solved: &[Option<Solved>]) -> String {
    let mut times = Vec::from_iter(solved.iter().flatten().map(|&(seconds, _)| seconds));
    times.sort_by(f64::total_cmp);
    let [median, most] =
        [times.len() / 2, times.len() - 1].map(|rank| Cost { seconds: times[rank], mebibytes: None });
    format!("{} undecided in 10 s; median {median}, most {most}", solved.len() - times.len())
}

pub fn inclusions() -> Vec<Row> {
    let row = |what: &str, ours: String, target, met| Row {
        what: what.into(),
        ours,
        peer: String::new(),
        target,
        met,
    };
    let Some(problems) = problems() else {
        return vec![row(WHAT, "`POMSH_NFA_FOLDER` is not set".into(), "all decided", None)];
    };
    let ours = Vec::from_iter(problems.iter().map(|problem| solve(problem)));
    let what = format!("{WHAT}, on {} problems from model checking", problems.len());
    let decided = row(&what, summary(&ours), "all decided", Some(ours.iter().all(Option::is_some)));
    let Some(theirs) = libmata(&problems) else {
        return vec![decided, row("the same, beside libmata", String::new(), "a fifth of its time", None)];
    };
    let both = Vec::from_iter(ours.iter().zip(&theirs).filter_map(|(ours, theirs)| ours.zip(*theirs)));
    for &((_, ours), (_, theirs)) in &both {
        assert!(ours.is_some() == theirs.is_some() && ours <= theirs, "witnesses of {ours:?} and {theirs:?}");
    }
    let ratios = both.iter().map(|(ours, theirs)| ours.0 / theirs.0);
    let mean = (ratios.clone().map(f64::ln).sum::<f64>() / both.len() as f64).exp();
    let is_never_slow = both.iter().all(|(ours, theirs)| ours.0 <= 2.0 * theirs.0 + 0.01);
    vec![
        Row { peer: format!("libmata: {}", summary(&theirs)), ..decided },
        row(
            "the same, problem by problem",
            format!(
                "{} of libmata's time by geometric mean, {} at worst",
                two_digits(mean),
                two_digits(ratios.fold(0.0, f64::max))
            ),
            "0.2; none over twice its time plus 10 ms",
            Some(mean <= 0.2 && is_never_slow),
        ),
    ]
}

/// A whole run of `canonical` on a file, and the states that it gives, ⊤ aside.
fn minimised(path: &str) -> (Cost, usize) {
    let (cost, printed) =
        run(POMSH, &["-e", &format!("size(states(canonical(import(\"{path}\"))))")], &[]).unwrap();
    (cost, printed.trim().parse().unwrap())
}

/// Nine states, and letters that hardly ever behave alike.
fn random_automaton(letters: usize) -> tempfile::NamedTempFile {
    let (mut rng, mut text) =
        (fastrand::Rng::with_seed(1), String::from("@NFA-explicit\n%Initial q0\n%Final q8\n"));
    for letter in 0..letters {
        for source in (0..9).chain(0..9) {
            text += &format!("q{source} {letter} q{}\n", rng.u8(..9));
        }
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

pub fn minimal_automata() -> Vec<Row> {
    let files = [256, 2048].map(random_automaton);
    let [few, many] = files.each_ref().map(|file| file.path().to_str().unwrap().to_owned());
    let [(small, _), (large, _)] = [&few, &many].map(|path| minimised(path));
    let mut rows = vec![Row {
        what: "`canonical` of a random NFA of 9 states, with 256 and then 2048 letters".into(),
        ours: format!("{small}; {large}: {} times the time", two_digits(large.seconds / small.seconds)),
        peer: String::new(),
        target: "linear: at most 12 times",
        met: Some(large.seconds <= 12.0 * small.seconds),
    }];
    let mut samples = Vec::new();
    for entry in std::env::var_os("POMSH_MATA_FOLDER")
        .into_iter()
        .flat_map(|folder| std::fs::read_dir(folder).unwrap())
    {
        let (name, path) =
            entry.map(|entry| (entry.file_name().into_string().unwrap(), entry.path())).unwrap();
        // Python's libmata reads no bits.
        if name.starts_with("presburger")
            && std::fs::read_to_string(&path).unwrap().starts_with("@NFA-explicit")
        {
            samples.push((format!("the same of `{name}`"), path.to_str().unwrap().to_owned()));
        }
    }
    samples.sort();
    if samples.is_empty() {
        let (what, ours) = ("the same of Presburger automata".into(), "`POMSH_MATA_FOLDER` has none".into());
        rows.push(Row { what, ours, peer: String::new(), target: "no slower", met: None });
    }
    for (what, path) in [("the same with 256 letters".into(), few)].into_iter().chain(samples) {
        let (ours, states) = minimised(&path);
        let theirs = python_output(include_str!("libmata_minimal.py"), &[&path]).map(|printed| {
            let (seconds, their_states) = printed.trim().split_once(' ').unwrap();
            assert!(
                (states..=states + 1).contains(&their_states.parse().unwrap()),
                "{path}: {states}, {printed}"
            );
            Cost { seconds: seconds.parse().unwrap(), mebibytes: None }
        });
        rows.push(Row::against(&what, ours, ("libmata", theirs), 1.0, "no slower"));
    }
    rows
}
