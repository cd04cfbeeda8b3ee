//! Matches the names in a specification with those that the user declared.

/// `read_all` as `ReadAll`. Anything but letters and digits separates words.
pub fn upper_camel_case(name: &str) -> String {
    let mut camel = String::new();
    for word in name.split(|c| c == '_' || !unicode_ident::is_xid_continue(c)) {
        let mut characters = word.chars();
        let Some(first) = characters.next() else { continue };
        camel.extend(first.to_uppercase());
        if word.contains(char::is_lowercase) {
            camel += characters.as_str();
        } else {
            camel += &characters.as_str().to_lowercase();
        }
    }
    camel
}

/// The declared name that `name` stands for: itself, or else the variant that it spells.
pub fn find_declared(name: &str, declared: &[String]) -> Option<usize> {
    if declared.is_empty() {
        return None;
    }
    if let Some(position) = declared.iter().position(|known| known == name) {
        return Some(position);
    }
    let variant = upper_camel_case(name);
    if let Some(position) = declared.iter().position(|known| *known == variant) {
        return Some(position);
    }
    if !name.starts_with(char::is_lowercase) {
        return None;
    }
    // Variants such as `HTTPGet` keep capitals that `http_get` cannot show.
    let is_alike = |known: &String| {
        known.starts_with(char::is_uppercase) && known.eq_ignore_ascii_case(&variant)
    };
    let first = declared.iter().position(is_alike)?;
    if declared[first + 1..].iter().any(is_alike) { None } else { Some(first) }
}
