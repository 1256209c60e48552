//! Equations on one line, such as `x=(-b±√(b^2-4ac))/(2a)`, so that a change of structure shows too.

use super::alphabets::in_alphabet;
use super::xml::{self, Node};

/// From Word's equation markup, without the elements that `is_gone`.
pub(super) fn of_word(node: Node, is_gone: &dyn Fn(Node) -> bool) -> String {
    if is_gone(node) {
        return String::new();
    }
    let of_word = |node| of_word(node, is_gone);
    let child = |name: &str| xml::elements(node).find(|child| child.tag_name().name() == name);
    let part = |name: &str| child(name).map(of_word).unwrap_or_default();
    let parts = |name: &str, between: &str| {
        let named = xml::elements(node).filter(|child| child.tag_name().name() == name);
        named.map(of_word).collect::<Vec<_>>().join(between)
    };
    let name = node.tag_name().name();
    let setting = |setting: &str, default: &'static str| {
        let found =
            child(&format!("{name}Pr")).and_then(|all| all.children().find(|it| it.tag_name().name() == setting));
        found.and_then(|found| xml::attribute(found, "val")).unwrap_or(default).to_owned()
    };
    let scripts = || script('_', &part("sub")) + &script('^', &part("sup"));
    match name {
        "t" | "delText" => xml::texts(node).collect(),
        "r" => in_alphabet(&xml::elements(node).map(of_word).collect::<String>(), &alphabet_of_word(node)),
        // A binomial, with the sign that Word's own linear form has.
        "f" if setting("type", "bar") == "noBar" => format!("{}¦{}", grouped(&part("num")), grouped(&part("den"))),
        "f" => fraction(&part("num"), &part("den")),
        "sSub" | "sSup" | "sSubSup" => part("e") + &scripts(),
        "sPre" => scripts() + &part("e"),
        "rad" => root(&part("deg"), &part("e")),
        "nary" => format!("{}{} {}", setting("chr", "∫"), scripts(), part("e")),
        "d" => setting("begChr", "(") + &parts("e", &setting("sepChr", "|")) + &setting("endChr", ")"),
        "func" => format!("{} {}", part("fName"), part("e")),
        "limLow" => part("e") + &script('_', &part("lim")),
        "limUpp" => part("e") + &script('^', &part("lim")),
        "acc" => grouped(&part("e")) + &setting("chr", "\u{302}"),
        "bar" => grouped(&part("e")) + if setting("pos", "bot") == "top" { "\u{305}" } else { "\u{332}" },
        "groupChr" => grouped(&part("e")) + &setting("chr", "⏟"),
        "m" => parts("mr", "; "),
        "mr" => parts("e", ", "),
        "eqArr" => parts("e", "; "),
        "oMathPara" => parts("oMath", "\n"),
        _ => xml::elements(node).map(of_word).collect(),
    }
}

/// From MathML, which OpenDocument uses.
pub(super) fn of_math_ml(node: Node) -> String {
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
fn alphabet_of_word(run: Node) -> String {
    let setting = |name| {
        let mut properties = run.descendants().filter(|it| it.tag_name().name() == "rPr");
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
