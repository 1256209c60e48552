//! Random papers and revisions of them.

use blockdiff::render::latex::Marking;
use fastrand::Rng;

use super::{body_of, document, mark};

pub const PREAMBLE: &str =
    "\\usepackage{amsmath,booktabs,graphicx,hyperref}\n\\newcommand{\\aside}[1]{\\footnote{#1}}\n";

/// Parts of a paper, in which each `@` stands for some words.
const BLOCKS: &[&str] = &[
    "@ @.",
    "@ \\emph{@} $x_{@}$, {\\bf @} \\aside{@}. @",
    "\\section{@}\n@.",
    "\\paragraph{@} @ \\protect\\ref{none} \\verb|@ %|.",
    "@ % a remark {\n@",
    "\\begin{itemize}\n\\item @\n\\item[@] @\n\\end{itemize}",
    "\\begin{enumerate}\\item @\\end{enumerate}",
    "@\n\\begin{equation}\\left(\\frac{@}{2}\\right)^{@}\\end{equation}\n@",
    "\\begin{align}a &= @ \\\\ &+ \\text{@} \\nonumber\\\\[1ex] @ &= c\\end{align}",
    "\\begin{tabular}{lp{3cm}r}\\toprule\n\\multicolumn{2}{c}{@} & @ \\\\ \\cmidrule(lr){1-2}\n@ & @ & \\\\\n\\bottomrule\\end{tabular}",
    "\\begin{table}[h]\\caption{@ $@$}\\begin{tabular}{ll}@ & @ \\\\ \\hline @ & @\\end{tabular}\\end{table}",
    "\\begin{tabular}{l}@ \\\\ @ \\\\ @\\end{tabular}",
    "\\begin{verbatim}\n@ }\n\\end{verbatim}",
    "\\begin{tabbing}@ \\= @ \\\\ \\> @\\end{tabbing}",
    "\\begin{picture}(9,9)\\put(0,0){@}\\end{picture}",
    "\\begin{quote}@ \\href{a%b}{@}\\end{quote}",
];

/// A block, and the words for its gaps.
type Part = (&'static str, Vec<String>);

/// No word is made twice, so each tells where it belongs.
struct Author {
    rng: Rng,
    words: usize,
}

impl Author {
    fn phrase(&mut self) -> String {
        let word = |_| {
            self.words += 1;
            format!("w{}q", self.words)
        };
        (0..self.rng.usize(1..5)).map(word).collect::<Vec<_>>().join(" ")
    }

    fn part(&mut self) -> Part {
        let block = BLOCKS[self.rng.usize(..BLOCKS.len())];
        (block, block.matches('@').map(|_| self.phrase()).collect())
    }

    fn revise(&mut self, parts: &mut Vec<Part>) {
        let (at, to) = (self.rng.usize(..parts.len()), self.rng.usize(..parts.len()));
        match self.rng.u8(..6) {
            0 if parts.len() > 1 => drop(parts.remove(at)),
            1 => parts.insert(at, self.part()),
            2 => parts.swap(at, to),
            3 => {
                // The words stay, in a block of another kind.
                let (block, mut phrases) = self.part();
                phrases.iter_mut().zip(&parts[at].1).for_each(|(new, old)| new.clone_from(old));
                parts[at] = (block, phrases);
            }
            _ => {
                let gap = self.rng.usize(..parts[at].1.len());
                parts[at].1[gap] = self.phrase();
            }
        }
    }
}

/// The bodies of two versions.
pub fn revision(seed: u64) -> [String; 2] {
    let mut author = Author { rng: Rng::with_seed(seed), words: 0 };
    let old: Vec<Part> = (0..6).map(|_| author.part()).collect();
    let mut new = old.clone();
    for _ in 0..author.rng.usize(1..6) {
        author.revise(&mut new);
    }
    let fill =
        |(block, phrases): &Part| phrases.iter().fold(block.to_string(), |text, phrase| text.replacen('@', phrase, 1));
    [old, new].map(|parts| parts.iter().map(fill).collect::<Vec<_>>().join("\n\n"))
}

fn words(text: &str) -> Vec<&str> {
    let pieces = text.split(|letter: char| !letter.is_ascii_alphanumeric());
    pieces.filter(|piece| piece.starts_with('w') && piece.ends_with('q')).collect()
}

/// The words of a marked body that are plain, new and struck out. Those of labels are left out.
fn read(mut rest: &str) -> [Vec<&str>; 3] {
    let [mut plain, mut added, mut struck] = [const { Vec::new() }; 3];
    let mut is_coloured = false;
    loop {
        let (text, command) = rest.split_once("\\BD").unwrap_or((rest, ""));
        if is_coloured { &mut added } else { &mut plain }.extend(words(text));
        if command.is_empty() {
            assert!(!is_coloured);
            return [plain, added, struck];
        }
        rest = command.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
        let name = &command[..command.len() - rest.len()];
        let arguments = match name {
            "add" | "addblock" | "frame" | "end" | "endframe" => {
                assert_eq!(is_coloured, name.starts_with("end"), "{command}");
                is_coloured = !is_coloured;
                0
            }
            "del" => 1,
            "moved" => 2,
            "stub" => 3,
            _ => 0,
        };
        for _ in 0..arguments {
            let mut depth = 0;
            let closes = |letter| {
                depth += i32::from(letter == '{') - i32::from(letter == '}');
                depth == 0
            };
            let (argument, after) = rest.split_at(rest.find(closes).unwrap() + 1);
            struck.extend(words(argument).into_iter().filter(|_| name == "del"));
            rest = after;
        }
    }
}

#[test]
fn every_changed_word_is_marked_and_the_new_text_is_kept() {
    for seed in 0..300 {
        let [old, new] = revision(seed);
        let marked = body_of(&mark(&document(PREAMBLE, &old), &document(PREAMBLE, &new), &Marking::default()).unwrap());
        let [plain, added, struck] = read(&marked);
        let (old_words, new_words) = (words(&old), words(&new));
        assert!(plain.iter().all(|word| old_words.contains(word)), "{seed}: a new word is plain in\n{marked}");
        assert!(
            old_words.iter().all(|word| plain.contains(word) != struck.contains(word)),
            "{seed}:\n{old}\n\n{marked}"
        );
        assert_eq!(plain.len() + added.len(), new_words.len(), "{seed}");
        let mut rest = marked.chars();
        assert!(new.chars().all(|letter| rest.any(|other| other == letter)), "{seed}: new text is lost in\n{marked}");
    }
}

#[test]
fn a_paper_against_itself_has_no_mark() {
    for seed in 0..50 {
        let [body, _] = revision(seed);
        let text = document(PREAMBLE, &body);
        let paper = mark(&text, &text, &Marking::default()).unwrap();
        assert_eq!((body_of(&paper), paper.unshown().len()), (body, 0));
    }
}
