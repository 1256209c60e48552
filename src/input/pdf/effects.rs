//! Writes raised, lowered and struck-out text as the text of a Word file has it: `10⁵`, `V~max~`, `~~void~~`.

#[derive(Clone, Copy)]
pub(super) enum Effect {
    Raised,
    Lowered,
    Struck,
}

pub(super) fn with_effect(effect: Effect, text: &str) -> String {
    const ON_THE_LINE: &str = "0123456789+-−=()";
    let (forms, sign) = match effect {
        Effect::Raised => ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾", "^"),
        Effect::Lowered => ("₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎", "~"),
        Effect::Struck => ("", "~~"),
    };
    let form = |character: char| forms.chars().nth(ON_THE_LINE.chars().position(|known| known == character)?);
    text.chars().map(form).collect::<Option<String>>().unwrap_or_else(|| format!("{sign}{text}{sign}"))
}
