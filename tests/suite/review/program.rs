//! Revisions of a Python program, in which it is known what became of every line.

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Same,
    /// These three keep the line's meaning, or change it only as a note can say.
    Respaced,
    Requoted,
    Indented,
    /// A space entered its string, and it was re-spaced as well.
    StringSplit,
    Edited,
    Inserted,
    Deleted,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub text: String,
    pub fate: Fate,
    /// The function that it lies in.
    pub owner: Option<String>,
}

#[derive(Default)]
pub struct Revision {
    pub old: Vec<Line>,
    pub new: Vec<Line>,
}

pub fn text(lines: &[Line]) -> String {
    lines.iter().flat_map(|line| [&line.text, "\n"]).collect()
}

/// Long enough that no two are the same.
fn name(rng: &mut Rng) -> String {
    (0..10).map(|_| rng.lowercase()).collect()
}

impl Revision {
    /// Of so many `parts`, each a function or some settings between two functions.
    pub fn new(seed: u64, parts: usize) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let mut revision = Revision::default();
        for _ in 0..parts {
            let owner = (rng.usize(..3) > 0).then(|| name(rng));
            if let Some(name) = &owner {
                revision.add(Fate::Same, &None, [(); 2].map(|()| format!("def {name}():")));
            }
            for _ in 0..rng.usize(1..4) {
                revision.add_run(rng, &owner);
            }
            revision.add(Fate::Same, &None, [String::new(), String::new()]);
        }
        revision
    }

    /// Some lines that share a fate, with now and then one among them that does not.
    fn add_run(&mut self, rng: &mut Rng, owner: &Option<String>) {
        let usual = rng.choice([Fate::Same, Fate::Same, Fate::Respaced, Fate::Requoted, Fate::Indented]).unwrap();
        let margin = if owner.is_some() { "    " } else { "" };
        let deeper = if usual == Fate::Indented { format!("{margin}    ") } else { margin.to_owned() };
        self.add_statement(rng, owner, Fate::Same, [margin; 2]);
        if usual == Fate::Indented {
            self.add(Fate::Inserted, owner, [String::new(), format!("{margin}if {}:", name(rng))]);
        }
        for _ in 0..rng.usize(1..12) {
            let rare = rng.choice([Fate::StringSplit, Fate::Edited, Fate::Inserted, Fate::Deleted]).unwrap();
            let fate = if rng.usize(..8) == 0 { rare } else { usual };
            self.add_statement(rng, owner, fate, [margin, &deeper]);
        }
        self.add_statement(rng, owner, Fate::Same, [margin; 2]);
    }

    fn add_statement(&mut self, rng: &mut Rng, owner: &Option<String>, fate: Fate, margins: [&str; 2]) {
        let [variable, function, folder, file] = [(); 4].map(|()| name(rng));
        let old = format!("{variable} = {function}('{folder}/{file}', 7)");
        let new = match fate {
            Fate::Respaced => old.replace(" = ", "   = "),
            Fate::Requoted => old.replace('\'', "\""),
            Fate::StringSplit => old.replace(" = ", "   = ").replace('/', "/ "),
            Fate::Edited => old.replace('7', &rng.u32(100..).to_string()),
            // It has no shape in common with a line that is deleted beside it.
            Fate::Inserted => format!("del {variable}"),
            _ => old.clone(),
        };
        self.add(fate, owner, [format!("{}{old}", margins[0]), format!("{}{new}", margins[1])]);
    }

    fn add(&mut self, fate: Fate, owner: &Option<String>, [old, new]: [String; 2]) {
        if fate != Fate::Inserted {
            self.old.push(Line { text: old, fate, owner: owner.clone() });
        }
        if fate != Fate::Deleted {
            self.new.push(Line { text: new, fate, owner: owner.clone() });
        }
    }
}
