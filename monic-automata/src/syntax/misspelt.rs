//! Tells a misspelt operator from a call, since `alwyas(p)` could be either.

use super::words::{Word, classify};

/// The operators that are words.
const WORDS: [&str; 7] =
    ["always", "eventually", "previously", "historically", "next", "once", "not"];
/// What other tools call them.
const FOREIGN: [(&str, &str); 5] =
    [("globally", "G"), ("finally", "F"), ("future", "F"), ("never", "G !"), ("yesterday", "Y")];

/// The help for a `word` that stands where a prefix operator could, if it is likely meant as one.
pub(super) fn operator_help(word: &str) -> Option<String> {
    // JavaMOP's spelling, which is not `O`.
    if word == "o" {
        return Some("if `o` stands for \"next\", write `X`".to_owned());
    }
    let capitals = word.to_uppercase();
    // Longer words of these letters, such as `off` and `foo`, are names.
    if word.len() <= 2 && classify(&capitals) == Word::Letters {
        return Some(format!("operator letters are capitals: `{capitals}`"));
    }
    let word = word.to_lowercase();
    let mut spellings = WORDS.into_iter().map(|word| (word, word)).chain(FOREIGN);
    let (_, operator) = spellings.find(|(spelling, _)| is_slip_for(&word, spelling))?;
    Some(format!("did you mean `{operator}`?"))
}

fn is_slip_for(word: &str, spelling: &str) -> bool {
    if word.len().abs_diff(spelling.len()) > 3 {
        return false;
    }
    let distance = strsim::osa_distance(word, spelling);
    if spelling.len() > 5 {
        return distance <= spelling.len() / 4;
    }
    // With another letter, a short word is another word: `hot`, `text`, `nonce`.
    let has_same_letters =
        word.len() == spelling.len() && spelling.chars().all(|c| word.contains(c));
    distance <= 1 && has_same_letters
}
