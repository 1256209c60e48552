//! Equations on one line, such as `x=(-b±√(b^2-4ac))/(2a)`, so that a change of structure shows too.

use super::alphabets::in_alphabet;
use super::xml::{self, XmlNode};

/// From Word's equation markup, without the elements that `is_gone`.
pub(super) fn of_word(node: XmlNode, is_gone: &dyn Fn(XmlNode) -> bool) -> String {
    MathElement { node, is_gone }.text()
}

/// An element of a Word equation.
#[derive(Clone, Copy)]
struct MathElement<'a> {
    node: XmlNode<'a>,
    is_gone: &'a dyn Fn(XmlNode) -> bool,
}

impl<'a> MathElement<'a> {
    fn text(self) -> String {
        if (self.is_gone)(self.node) {
            return String::new();
        }
        // Word calls the base of a structure `e`, such as what stands under a root.
        let base = || self.part("e");
        match self.node.tag_name().name() {
            "t" | "delText" => xml::texts(self.node).collect(),
            "r" => in_alphabet(&self.all_parts(), &alphabet_of_word(self.node)),
            // A binomial, with the sign that Word's own linear form has.
            "f" if self.setting("type", "bar") == "noBar" => {
                format!("{}¦{}", grouped(&self.part("num")), grouped(&self.part("den")))
            }
            "f" => fraction(&self.part("num"), &self.part("den")),
            "sSub" | "sSup" | "sSubSup" => base() + &self.scripts(),
            "sPre" => self.scripts() + &base(),
            "rad" => root(&self.part("deg"), &base()),
            "nary" => format!("{}{} {}", self.setting("chr", "∫"), self.scripts(), base()),
            "d" => {
                let inside = self.parts("e", self.setting("sepChr", "|"));
                [self.setting("begChr", "("), &inside, self.setting("endChr", ")")].concat()
            }
            "func" => format!("{} {}", self.part("fName"), base()),
            "limLow" => base() + &script('_', &self.part("lim")),
            "limUpp" => base() + &script('^', &self.part("lim")),
            "acc" => grouped(&base()) + self.setting("chr", "\u{302}"),
            "bar" => grouped(&base()) + if self.setting("pos", "bot") == "top" { "\u{305}" } else { "\u{332}" },
            "groupChr" => grouped(&base()) + self.setting("chr", "⏟"),
            "m" => self.parts("mr", "; "),
            "mr" => self.parts("e", ", "),
            "eqArr" => self.parts("e", "; "),
            "oMathPara" => self.parts("oMath", "\n"),
            _ => self.all_parts(),
        }
    }

    fn part(self, name: &str) -> String {
        xml::child(self.node, name).map(|child| of_word(child, self.is_gone)).unwrap_or_default()
    }

    fn parts(self, name: &str, between: &str) -> String {
        let named = xml::elements(self.node).filter(|child| child.tag_name().name() == name);
        named.map(|child| of_word(child, self.is_gone)).collect::<Vec<_>>().join(between)
    }

    fn all_parts(self) -> String {
        xml::elements(self.node).map(|child| of_word(child, self.is_gone)).collect()
    }

    fn scripts(self) -> String {
        script('_', &self.part("sub")) + &script('^', &self.part("sup"))
    }

    /// One of its properties, which for a fraction, `f`, are in the child `fPr`.
    fn setting(self, name: &str, default: &'a str) -> &'a str {
        let properties = xml::child(self.node, &format!("{}Pr", self.node.tag_name().name()));
        properties.and_then(|properties| xml::attribute(xml::child(properties, name)?, "val")).unwrap_or(default)
    }
}

/// From MathML, which OpenDocument uses.
pub(super) fn of_math_ml(node: XmlNode) -> String {
    let parts: Vec<String> = xml::elements(node).map(of_math_ml).collect();
    match (node.tag_name().name(), &parts[..]) {
        ("annotation" | "annotation-xml", _) => String::new(),
        ("mi" | "mn" | "mo" | "ms" | "mtext", _) => {
            let mut variants = node.ancestors().filter_map(|outer| xml::attribute(outer, "mathvariant"));
            in_alphabet(xml::texts(node).collect::<String>().trim(), variants.next().unwrap_or_default())
        }
        ("mfrac", [above, below]) => fraction(above, below),
        ("msub" | "munder", [base, below]) => format!("{base}{}", script('_', below)),
        ("msup" | "mover", [base, above]) => format!("{base}{}", script('^', above)),
        ("msubsup" | "munderover", [base, below, above]) => {
            format!("{base}{}{}", script('_', below), script('^', above))
        }
        ("msqrt", _) => root("", &parts.concat()),
        ("mroot", [base, degree]) => root(degree, base),
        ("mfenced", _) => {
            let fence = |name, default| xml::attribute(node, name).unwrap_or(default);
            format!("{}{}{}", fence("open", "("), parts.join(","), fence("close", ")"))
        }
        ("mtable", _) => parts.join("; "),
        ("mtr", _) => parts.join(", "),
        _ => parts.concat(),
    }
}

/// The alphabet of a run, by its name in MathML.
fn alphabet_of_word(run: XmlNode) -> String {
    let setting = |name| {
        let mut properties = run.descendants().filter(|element| element.tag_name().name() == "rPr");
        properties.find_map(|properties| xml::attribute(xml::child(properties, name)?, "val"))
    };
    let script = setting("scr").filter(|&script| script != "roman");
    match (matches!(setting("sty"), Some("b" | "bi")), script) {
        (true, Some(script)) => format!("bold-{script}"),
        (true, None) => "bold".into(),
        (false, script) => script.unwrap_or_default().into(),
    }
}

fn grouped(text: &str) -> String {
    let is_one_term = text.chars().count() == 1 || text.bytes().all(|byte| byte.is_ascii_digit());
    if is_one_term { text.to_owned() } else { format!("({text})") }
}

fn script(sign: char, text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("{sign}{}", grouped(text)) }
}

fn fraction(above: &str, below: &str) -> String {
    format!("{}/{}", grouped(above), grouped(below))
}

fn root(degree: &str, base: &str) -> String {
    if degree.is_empty() { format!("√{}", grouped(base)) } else { format!("√[{degree}]{}", grouped(base)) }
}
